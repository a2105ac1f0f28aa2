// What best fit can be asked for: its goal, a mix in every team, and who is kept apart or together.
import { fill, h, keepingPlace } from '../dom.js';
import { replacing } from '../policy.js';
import { field, notice, quiet, select } from './controls.js';
import { numberBox, smallButton } from './step-editor.js';

/** @typedef {Pick<Api<'MatchOptions'>, 'goal' | 'effort' | 'mix'> & Pick<Api<'MatchRequest'>, 'apart' | 'together'>} Wishes */

/** @typedef {NonNullable<Wishes['mix']>[number]} Mix */

const goals = new Map([
  ['rank-sum', 'The best ranks in total'],
  ['most-first-choices', 'The most first choices'],
  ['fewest-last-choices', 'The fewest last choices'],
]);

/**
 * @param {Api<'MatchRequest'>} request
 * @param {Wishes} wishes It is changed in place.
 */
export function bestFitEditor(request, wishes) {
  const tags = [...new Set(request.participants.flatMap((person) => person.tags ?? []).map(String))].sort();
  const mixes = h('div', { class: 'stack tight' });

  /** @param {Mix[]} mix */
  function setMix(mix) {
    wishes.mix = mix;

    // A box reports its change before the focus has reached the next one.
    setTimeout(() => keepingPlace(mixes, drawMix));
  }

  /** @type {(limit: Mix, index: number, all: readonly Mix[]) => HTMLElement} */
  function mixRow(limit, index, all) {
    const name = `Mix ${index + 1}`;
    const set = (/** @type {Mix[]} */ ...changed) => setMix(replacing([...all], index, ...changed));
    const picker = select(new Map([...tags, limit.tag].map((tag) => [tag, tag])), limit.tag, (tag) => set({ ...limit, tag }));
    picker.ariaLabel = `${name}, tag`;
    return h(
      'div',
      { class: 'row policy' },
      picker,
      numberBox(name, 'at least', limit.atLeast, (atLeast) => set({ ...limit, atLeast })),
      numberBox(name, 'at most', limit.atMost, (atMost) => set({ ...limit, atMost })),
      smallButton('Remove', name, () => set()),
    );
  }

  function drawMix() {
    const mix = wishes.mix ?? request.options?.mix ?? [];
    const tag = tags.find((one) => !mix.some((limit) => limit.tag === one));
    fill(
      mixes,
      mix.map(mixRow),
      tag !== undefined && h('div', {}, h('button', { type: 'button', onclick: () => setMix([...mix, { tag, atLeast: 1 }]) }, 'Add a mix')),
      tags.length === 0 && quiet('To balance teams, as by gender, give a column of the participants the role “Tags”.'),
    );
  }

  /** @type {(label: string, rule: 'apart' | 'together') => HTMLElement} */
  function groups(label, rule) {
    const box = h('textarea', { rows: 3, spellcheck: 'false' });
    box.value = (wishes[rule] ?? request[rule] ?? []).map((group) => group.join('; ')).join('\n');
    box.oninput = () => (wishes[rule] = groupsIn(box.value));
    return field(label, box, 'A line for each group, with semicolons between its ids.');
  }

  const setGoal = (/** @type {string} */ goal) => (wishes.goal = /** @type {Wishes['goal']} */ (goal));
  const effort = h('input', { type: 'number', min: 1, placeholder: 30, value: wishes.effort ?? request.options?.effort ?? '' });
  effort.oninput = () => (wishes.effort = effort.valueAsNumber || undefined);
  drawMix();
  return h(
    'div',
    { class: 'file stack' },
    h(
      'div',
      { class: 'columns' },
      field(
        'Goal',
        select(goals, wishes.goal ?? request.options?.goal ?? 'rank-sum', setGoal),
        'It counts once all the places that can be are filled.',
      ),
      field('Effort', effort, 'How long it may search, in units of about a second.'),
    ),
    h('h3', {}, 'Mix of every team that has members'),
    mixes,
    h('div', { class: 'columns' }, groups('Keep apart', 'apart'), groups('Keep together', 'together')),
  );
}

/** @param {Wishes} wishes */
export const unusedWishesNotice = ({ mix, apart, together }) =>
  [mix, apart, together].some((rule) => rule?.length) &&
  notice('caution', 'This mechanism does not keep the mix or the groups that you set for best fit');

/** @param {Api<'MatchingResult'>} result */
export const optimalityNotice = ({ optimality }) =>
  optimality &&
  notice(
    optimality.proved ? 'good' : 'caution',
    optimality.proved ? 'The best there is' : 'Perhaps not the best there is',
    h('p', {}, `${optimality.message} That is the solver’s word, and no part of the certificate.`),
  );

/** @param {string} text */
const groupsIn = (text) =>
  text
    .split('\n')
    .map((line) =>
      line
        .split(';')
        .map((id) => id.trim())
        .filter(Boolean),
    )
    .filter((group) => group.length > 0);
