import { api } from '../api.js';
import { fill, h } from '../dom.js';
import { count, number } from '../format.js';
import { comparisonChart, envyGrid, inPlaces, sum } from '../parts/charts.js';
import { badge, card, checkbox, field, notice, quiet, select, showWhenReady } from '../parts/controls.js';
import { table } from '../parts/table.js';
import { teamNamesIn } from '../request-file.js';
import { mechanismTitle } from './past-runs.js';

/** @import { Catalogue } from '../api.js' */
/** @typedef {Api<'MechanismOutcome'> & { title: string }} Outcome */

const mostTeamsDrawn = 48;

/** @param {Outcome} outcome */
const areClaimsJudged = ({ certificate }) => certificate.properties.participantJustifiedEnvyFree?.holds !== null;

/**
 * @param {() => Promise<Api<'MatchRequest'>>} getRequest
 * @param {Catalogue} catalogue
 * @param {AbortSignal} signal
 */
export function compareSection(getRequest, catalogue, signal) {
  const [chooser, place] = [h('div', { class: 'stack screen-only' }), h('div', { class: 'stack' })];

  /** @param {string[]} [compare] The usual ones unless given. */
  async function run(compare) {
    const request = await getRequest();
    const { results } = await api.compare({ ...request, options: { ...request.options, compare } }, signal);
    const outcomes = results.map((result) => ({ ...result, title: mechanismTitle(result, catalogue) }));
    if (!compare) {
      const chosen = new Set(results.map((result) => result.mechanism));
      const others = (await api.validate(request, signal)).mechanisms.slice(1);
      const again = () => showWhenReady(place, 'Running the mechanisms…', () => run(others.filter((other) => chosen.has(other))), signal);
      const box = (/** @type {string} */ mechanism) =>
        checkbox(mechanismTitle({ mechanism }, catalogue), chosen.has(mechanism), (checked) =>
          checked ? chosen.add(mechanism) : chosen.delete(mechanism),
        );
      fill(
        chooser,
        others.length > 0 &&
          card(
            `Beside ${outcomes[0].title}`,
            h('div', { class: 'options' }, others.map(box)),
            h('div', {}, h('button', { type: 'button', onclick: again }, 'Compare these')),
          ),
      );
    }
    const names = teamNamesIn(request);
    return [
      card(
        'Who gets which choice',
        quiet('Every mechanism ran on the same preferences, with the same order for ties.'),
        comparisonChart(outcomes),
      ),
      card(
        'Side by side',
        h('p', { class: 'quiet narrow-only' }, 'Scroll the table sideways to see every mechanism.'),
        sideBySide(outcomes, catalogue),
        quiet(`Better and worse off are by people’s own lists, against ${outcomes[0].title}. A promise holds on any data.`),
        outcomes.map(({ title, optimality }) => optimality && quiet(`${title}: ${optimality.message}`)),
      ),
      areClaimsJudged(outcomes[0]) && envyCard(outcomes, (id) => names.get(id) ?? id),
    ];
  }

  showWhenReady(place, 'Running the mechanisms…', run, signal);
  return h('div', { class: 'stack' }, chooser, place);
}

/**
 * @param {Outcome[]} outcomes
 * @param {Catalogue} catalogue
 */
function sideBySide(outcomes, { properties }) {
  /** @type {[string, (outcome: Outcome) => number][]} */
  const amounts = [
    [outcomes[0].summary.places ? 'Places filled' : 'Placed', ({ summary }) => inPlaces(summary).placed],
    ['First choice', ({ summary }) => summary.rankCounts[0] ?? 0],
    ['Second choice', ({ summary }) => summary.rankCounts[1] ?? 0],
    ['Third or lower', ({ summary }) => sum(summary.rankCounts.slice(2))],
    [outcomes[0].summary.places ? 'Not filled' : 'Unplaced', ({ summary }) => inPlaces(summary).unplaced],
    ['Better off', ({ betterOff }) => betterOff.count],
    ['Worse off', ({ worseOff }) => worseOff.count],
  ];
  if (areClaimsJudged(outcomes[0])) {
    amounts.push(
      ['People with a claim', ({ summary }) => summary.wrongedParticipants],
      ['Envious pairs of teams', ({ summary }) => summary.enviousTeamPairs],
    );
  }

  /** @param {Api<'Verdict'>} verdict */
  const standing = ({ holds, guaranteed }) =>
    holds ? badge('good', guaranteed ? '✓ Promised' : '✓ Holds') : badge('neutral', holds === null ? '– Not judged' : '– Not met');
  const rows = [
    ...amounts.map(([title, amountOf]) => ({ title, cells: outcomes.map((outcome) => number(amountOf(outcome))) })),
    ...properties
      .filter(({ property }) => property in outcomes[0].certificate.properties)
      .map(({ property, title }) => ({ title, cells: outcomes.map(({ certificate }) => standing(certificate.properties[property])) })),
  ];
  return table(
    'The mechanisms side by side',
    [
      { heading: 'Measure', cell: (row) => row.title },
      ...outcomes.map(({ title }, index) => ({
        heading: title,
        style: 'number',
        cell: (/** @type {(typeof rows)[number]} */ row) => row.cells[index],
      })),
    ],
    rows,
    'comparison',
  );
}

/**
 * @param {Outcome[]} outcomes
 * @param {(id: string) => string} nameOf
 */
function envyCard(outcomes, nameOf) {
  const place = h('div', { class: 'stack' });
  const first = Math.max(
    0,
    outcomes.findIndex(({ teamEnvy }) => teamEnvy.length > 0),
  );
  const options = new Map(
    outcomes.map(({ title, summary }, index) => [String(index), `${title}: ${count(summary.enviousTeamPairs, 'pair')}`]),
  );
  const show = (/** @type {string | number} */ index) => fill(place, envyPicture(outcomes[Number(index)], nameOf));
  show(first);
  return card(
    'Which teams envy which',
    quiet(
      'A team envies another when that one’s intake is better in its own eyes by more than one person, counting only people who would as gladly have joined it.',
    ),
    field('Under this mechanism', select(options, String(first), show)),
    place,
  );
}

/**
 * @param {Outcome} outcome
 * @param {(id: string) => string} nameOf
 */
function envyPicture({ title, teamEnvy, summary }, nameOf) {
  if (teamEnvy.length === 0) {
    return notice('good', `No team envies another under ${title}`);
  }

  /** @type {Map<string, number>} */
  const involvement = new Map();
  teamEnvy.flatMap(({ team, envies }) => [team, envies]).forEach((id) => involvement.set(id, (involvement.get(id) ?? 0) + 1));
  const drawn = [...involvement]
    .sort(([, one], [, other]) => other - one)
    .slice(0, mostTeamsDrawn)
    .map(([id]) => id);
  drawn.sort((one, other) => nameOf(one).localeCompare(nameOf(other), 'en', { numeric: true }));
  return [
    quiet(
      `A dot means that the team of its row envies the team of its column.${involvement.size > drawn.length ? ` Only the ${drawn.length} teams most involved are drawn.` : ''}`,
    ),
    envyGrid(drawn, teamEnvy, nameOf),
    h(
      'details',
      {},
      h('summary', {}, `List ${teamEnvy.length < summary.enviousTeamPairs ? 'the first' : 'the'} ${count(teamEnvy.length, 'pair')}`),
      h(
        'ul',
        { class: 'witnesses' },
        teamEnvy.map(({ team, envies }) => h('li', {}, `${nameOf(team)} envies ${nameOf(envies)}`)),
      ),
    ),
  ];
}
