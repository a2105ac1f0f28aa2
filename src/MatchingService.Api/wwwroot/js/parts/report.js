// A result in full. A run and an audit both show this.
import { h } from '../dom.js';
import { number, ordinal, percent } from '../format.js';
import { admissionsCard } from './admissions.js';
import { optimalityNotice } from './best-fit.js';
import { certificateCard } from './certificate.js';
import { figures, rankChart } from './charts.js';
import { badge, card, quiet, warningsNotice } from './controls.js';
import { openPerson } from './person.js';
import { basisOf, capsCard, linksCard, load, reservesCard, standing, unmetMinimumsNotice } from './rules.js';
import { searchableTable } from './table.js';
import { fullnessCard, placesHeadline, timetablesCard } from './timetables.js';

/** @import { Child } from '../dom.js' */

/** @typedef {{ panel: HTMLElement, personEdits: (person: Api<'Assignment'>) => HTMLElement, openTeam: (team: Api<'TeamResult'>) => void }} Editing */

/**
 * @param {object} options
 * @param {Api<'MatchingResult'>} options.result
 * @param {import('../api.js').Catalogue} options.catalogue
 * @param {(participant: string) => Promise<Api<'Explanation'>>} options.explain
 * @param {[string, Child][]} options.facts Rows for the record, beside the seed and the hashes.
 * @param {AbortSignal} options.signal
 * @param {Editing} [options.editing] For a stored run, which can be revised.
 */
export function report({ result, catalogue, explain, facts, signal, editing }) {
  const names = new Map(result.teams.map((team) => [team.id, team.name || team.id]));
  const nameOf = (/** @type {string} */ id) => names.get(id) ?? id;
  const { places } = result.summary;
  const person = (/** @type {Api<'Assignment'>} */ row) => [
    opener(row.name || row.participant, () => openPerson(row, () => explain(row.participant), result.teams, editing?.personEdits(row))),
    idBelow(row.name, row.participant),
  ];
  return h(
    'div',
    { class: 'stack' },
    unmetMinimumsNotice(result),
    places ? placesHeadline(result, places) : headline(result),
    optimalityNotice(result),
    warningsNotice(result.warnings.filter(({ code }) => code !== 'minimum-not-met')),
    h(
      'div',
      { class: 'columns' },
      card('Who got which choice', rankChart(result.summary), quiet('Teams that someone ranked equally count as one choice.')),
      recordCard(result, facts),
    ),
    certificateCard(result, catalogue.properties),
    editing?.panel,
    (places ? timetablesCard : assignmentsCard)(result, person, nameOf, signal),
    fullnessCard(result, signal),
    teamsCard(result, signal, editing?.openTeam),
    admissionsCard(result, signal),
    linksCard(result, nameOf, signal),
    reservesCard(result, signal),
    capsCard(result, nameOf, signal),
  );
}

/** @param {Api<'MatchingResult'>} result */
function headline({ summary, assignments, teams }) {
  const share = (/** @type {number} */ part) => `${percent(part, assignments.length)} of ${number(assignments.length)}`;
  const first = summary.rankCounts[0] ?? 0;
  const closed = teams.filter((team) => team.closed).length;
  return figures([
    ['Placed', summary.placed, share(summary.placed)],
    ['Got a first choice', first, share(first)],
    ['Unplaced', summary.unplaced, share(summary.unplaced)],
    [
      'Empty seats',
      summary.emptySeats,
      `in ${number(teams.filter((team) => team.vacancy).length)} of ${number(teams.length)} teams${closed > 0 ? `, ${number(closed)} of them closed` : ''}`,
    ],
  ]);
}

/**
 * @param {Api<'MatchingResult'>} result
 * @param {[string, Child][]} facts
 */
function recordCard({ lotterySeed, certificate, optimality }, facts) {
  /** @type {[string, Child][]} */
  const rows = [
    ...facts,
    [
      'Lottery seed',
      lotterySeed === undefined
        ? optimality
          ? 'None: another order of the rows can give another result'
          : 'None: ties go by the order of the rows'
        : h('code', {}, lotterySeed),
    ],
    ['Fingerprint of the data (SHA-256)', h('code', {}, certificate.instanceSha256)],
    ['Fingerprint of the allocation (SHA-256)', h('code', {}, certificate.allocationSha256)],
  ];
  return card(
    'For the record',
    h(
      'dl',
      { class: 'facts' },
      rows.map(([term, value]) => h('div', {}, h('dt', {}, term), h('dd', {}, value))),
    ),
  );
}

/**
 * @param {Api<'MatchingResult'>} result
 * @param {(person: Api<'Assignment'>) => Child} person
 * @param {(id: string) => string} nameOf
 * @param {AbortSignal} signal
 */
function assignmentsCard({ assignments, lotterySeed }, person, nameOf, signal) {
  return card(
    'Assignments',
    h(
      'p',
      { class: 'quiet screen-only' },
      'Choose a person to see their list, and the reason for each better choice that they did not get.',
    ),
    searchableTable({
      noun: 'participant',
      rows: assignments,
      wordsOf: (row) => [row.participant, row.name, row.team ?? 'unplaced', row.team && nameOf(row.team), basisOf(row)],
      signal,
      columns: [
        { heading: 'Participant', cell: person },
        {
          heading: 'Team',
          cell: (row) =>
            row.team === null ? badge('caution', 'Unplaced') : [nameOf(row.team), row.basis && h('span', { class: 'quiet' }, basisOf(row))],
        },
        { heading: 'Choice', style: 'number', cell: (row) => (row.rank === null ? '–' : ordinal(row.rank)) },
        { heading: lotterySeed === undefined ? 'Order' : 'Lottery number', style: 'number wide-only', cell: (row) => number(row.order) },
      ],
    }),
  );
}

/**
 * @param {Api<'MatchingResult'>} result
 * @param {AbortSignal} signal
 * @param {(team: Api<'TeamResult'>) => void} [open]
 */
function teamsCard(result, signal, open) {
  /** @param {Api<'TeamResult'>} team */
  function cutoff({ cutoff: last, vacancy, closure, seats, filledInPick }) {
    if (closure) return [badge('neutral', 'Closed'), h('span', { class: 'quiet' }, closure.message)];
    const why = vacancy && h('span', { class: 'quiet' }, vacancy.message);
    return last
      ? [filledInPick && `Pick ${filledInPick}: `, ...standing(last, result), why]
      : [vacancy ? 'None' : seats === 0 ? 'No seats' : result.optimality ? 'None' : 'No open seats', why];
  }

  /** @param {Api<'TeamResult'>} team */
  const filled = ({ members, seats, minimum }) => [
    ...load(members.length, seats),
    minimum && h('span', { class: 'quiet' }, `minimum ${number(minimum)}`),
  ];
  return card(
    'Teams',
    quiet(
      result.optimality
        ? 'Best fit goes by no cutoffs.'
        : `The cutoff is where a full team’s last member${result.teams[0].reserves ? ' in an open seat' : ''} stands on its list.`,
    ),
    searchableTable({
      noun: 'team',
      rows: result.teams,
      wordsOf: (team) => [team.id, team.name, team.closed ? 'closed' : ''],
      signal,
      columns: [
        {
          heading: 'Team',
          cell: (team) => [open ? opener(team.name || team.id, () => open(team)) : team.name || team.id, idBelow(team.name, team.id)],
        },
        { heading: 'Seats filled', cell: filled },
        { heading: 'Cutoff', cell: cutoff },
      ],
    }),
  );
}

/**
 * @param {string | undefined} name
 * @param {string} id
 */
const idBelow = (name, id) => (name ? h('span', { class: 'quiet' }, id) : null);

/** @type {(label: string, open: () => void) => HTMLElement} */
const opener = (label, open) => h('button', { type: 'button', class: 'link', 'aria-haspopup': 'dialog', onclick: open }, label);
