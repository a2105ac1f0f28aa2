// Helps to choose a mechanism by what it is for, before a run and after it.
import { api } from '../api.js';
import { h, newId } from '../dom.js';
import { count, number } from '../format.js';
import { card, quiet, radioGroup, showWhenReady } from './controls.js';

const placingMore = ['largest-stable', 'most-placed'];

/** @param {readonly Api<'DataWarning'>[]} warnings */
const rewardsMisreports = (warnings) => warnings.some(({ code }) => code === 'criteria-use-choice');

/**
 * What a mechanism promises about honest lists, unless the criteria undo that.
 * @param {string} promise
 * @param {readonly Api<'DataWarning'>[]} warnings
 */
export const honestyUnder = (promise, warnings) =>
  rewardsMisreports(warnings) ? 'A participant can gain by misreporting, because the criteria go by her choices.' : promise;

/**
 * @param {Api<'MechanismInfo'>[]} mechanisms
 * @param {Api<'Validation'>} validation
 * @param {string} chosen
 * @param {(mechanism: string) => void} choose
 */
export function mechanismChoice(mechanisms, { mechanisms: able, rules, places, warnings }, chosen, choose) {
  const isFairOnly = rules?.links || rules?.minimums || rewardsMisreports(warnings);
  const aims = new Map([
    [
      able[0],
      places
        ? 'Everyone gets a first place before anyone gets a second (recommended)'
        : isFairOnly
          ? 'The rules are kept fairly (recommended)'
          : 'Honest lists are safe (recommended)',
    ],
    ['most-placed', 'As many as possible are placed'],
    ['largest-stable', 'Nobody is passed over, and many are placed'],
    [
      'best-fit',
      able.length === 1 ? 'The best total: nothing else takes these rules' : 'The best total, with a mix, or people kept apart or together',
    ],
  ]);
  const options = mechanisms.map(({ mechanism, title, description, strategyproofness }) => ({
    value: mechanism,
    label: aims.get(mechanism) ?? title,
    hint: `${aims.has(mechanism) ? `${title}. ` : ''}${able.includes(mechanism) ? `${description} ${honestyUnder(strategyproofness, warnings)}` : 'It cannot take these quotas or rules.'}`,
    disabled: !able.includes(mechanism),
  }));
  const name = newId();
  return [
    radioGroup(
      'What matters most?',
      options.filter(({ value }) => aims.has(value)),
      chosen,
      choose,
      name,
    ),
    h(
      'details',
      { open: !aims.has(chosen) },
      h('summary', {}, 'Other mechanisms'),
      radioGroup(
        'To match as you do today, or to study',
        options.filter(({ value }) => !aims.has(value)),
        chosen,
        choose,
        name,
      ),
    ),
  ];
}

/**
 * For a result that leaves people out: how many another mechanism would place, and what that gives up.
 * @param {Api<'MatchingResult'>} result
 * @param {() => Promise<Api<'MatchRequest'>>} getRequest
 * @param {import('../api.js').Catalogue} catalogue
 * @param {AbortSignal} signal
 */
export function placeMoreCard({ summary, mechanism }, getRequest, { mechanisms }, signal) {
  if (summary.unplaced === 0 || summary.emptySeats === 0 || ['most-placed', 'best-fit'].includes(mechanism ?? '')) return null;

  /** @param {Api<'MechanismOutcome'>} outcome */
  function describe({ mechanism: name, summary: other, worseOff }) {
    const known = mechanisms.find((one) => one.mechanism === name);
    const gain = other.placed - summary.placed;
    const costs = `${count(other.wrongedParticipants, 'person', 'people')} would have a claim, and ${number(worseOff.count)} would be worse off than under the default.`;
    return h(
      'li',
      {},
      h('strong', {}, `${known?.title} would place ${number(other.placed)}, ${gain > 0 ? `${number(gain)} more` : 'no more'}. `),
      `${costs} ${known?.strategyproofness}`,
    );
  }

  async function compare() {
    const request = await getRequest();
    const able = (await api.validate(request, signal)).mechanisms;
    const others = placingMore.filter((other) => able.includes(other) && other !== mechanism);
    if (others.length === 0) return quiet('No other mechanism takes these rules.');
    const { results } = await api.compare({ ...request, options: { ...request.options, compare: others } }, signal);
    return h('ul', { class: 'plain lists' }, results.slice(1).map(describe));
  }

  const ask = () => showWhenReady(place, 'Trying other mechanisms…', compare, signal);
  /** @type {HTMLElement} */
  const place = h('div', {}, h('button', { type: 'button', onclick: ask }, 'Could more be placed?'));
  const element = card(`${number(summary.unplaced)} unplaced, beside ${count(summary.emptySeats, 'empty seat')}`, place);
  element.classList.add('screen-only');
  return element;
}
