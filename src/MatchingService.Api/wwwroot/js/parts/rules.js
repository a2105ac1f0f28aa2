// What a request's rules add to the page, before and after the run.
import { h } from '../dom.js';
import { number, ordinal } from '../format.js';
import { bar, figures } from './charts.js';
import { badge, card, notice, quiet } from './controls.js';
import { searchableTable } from './table.js';

/** @type {Record<Api<'Basis'>, string>} */
const bases = {
  open: 'Open seat',
  reserve: 'Reserved',
  pinned: 'Pinned',
  current: 'Held already',
  minimum: 'Needed for the minimum',
  'empty-seat': 'Offered an empty seat',
};

const mostTeamsNamed = 10;

/** @param {Api<'RuleCounts'>} rules */
export function ruleCounts({ pinned, current, late, reservedSeats, caps, minimums, optional, links }) {
  /** @type {[string, number, string?][]} */
  const counts = [
    ['Pinned', pinned],
    ['Hold a place', current],
    ['Late', late],
    ['Reserved seats', reservedSeats],
    ['Shared caps', caps],
    ['Couples and other links', links],
    ['Minimums', minimums, optional > 0 ? `${number(optional)} may close` : undefined],
  ];
  const used = counts.filter(([, amount]) => amount > 0);
  return used.length === 0 ? [] : [h('h3', {}, 'Rules'), figures(used)];
}

/** @param {Api<'Assignment'>} row */
export const basisOf = ({ basis, tag }) => (basis ? bases[basis] + (tag === undefined ? '' : `: ${tag}`) : '');

/** @param {Api<'MatchingResult'>} result */
export function unmetMinimumsNotice({ warnings, certificate }) {
  const unmet = warnings.find(({ code }) => code === 'minimum-not-met');
  return (
    unmet &&
    notice(
      'bad',
      unmet.count === 1 ? 'A team is under its minimum' : `${number(unmet.count)} teams are under their minimum`,
      h(
        'ul',
        {},
        certificate.properties.minimumsMet?.witnesses.slice(0, mostTeamsNamed).map(({ message }) => h('li', {}, message)),
      ),
      h('p', {}, 'Lower the minimum, let the team close, or ask more people to accept it.'),
    )
  );
}

/**
 * @param {number} taken
 * @param {number} seats
 */
export const load = (taken, seats) => [
  `${number(taken)} of ${number(seats)} `,
  taken > seats && badge('caution', 'Over'),
  bar([['rank-1', taken]], seats, 'thin'),
];

/**
 * @param {Api<'Cutoff'>} cutoff
 * @param {Api<'MatchingResult'>} result
 */
export const standing = ({ rank, order }, { lotterySeed }) => [
  `Rank ${number(rank)}`,
  h('span', { class: 'quiet' }, `${lotterySeed === undefined ? 'order' : 'lottery number'} ${number(order)}`),
];

/**
 * @param {Api<'MatchingResult'>} result
 * @param {AbortSignal} signal
 */
export function reservesCard(result, signal) {
  const rows = result.teams.flatMap((team) => (team.reserves ?? []).map((reserve) => ({ team, ...reserve })));
  return (
    rows.length > 0 &&
    card(
      'Reserved seats',
      quiet('Each reserve has a cutoff of its own. Seats that no holder of the tag took were open to all.'),
      searchableTable({
        noun: 'reserve',
        rows,
        wordsOf: ({ team, tag }) => [team.id, team.name, tag],
        signal,
        columns: [
          { heading: 'Team', cell: ({ team }) => team.name || team.id },
          { heading: 'For', cell: ({ tag }) => tag },
          { heading: 'Filled', cell: ({ filled, seats }) => load(filled, seats) },
          { heading: 'Cutoff', cell: ({ cutoff }) => (cutoff ? standing(cutoff, result) : 'None') },
        ],
      }),
    )
  );
}

/**
 * @param {Api<'MatchingResult'>} result
 * @param {(id: string) => string} nameOf
 * @param {AbortSignal} signal
 */
export function capsCard({ caps }, nameOf, signal) {
  /** @param {string[]} teams */
  const some = (teams) =>
    teams.slice(0, mostTeamsNamed).map(nameOf).join(', ') +
    (teams.length > mostTeamsNamed ? ` and ${number(teams.length - mostTeamsNamed)} more` : '');
  return (
    caps &&
    card(
      'Shared caps',
      searchableTable({
        noun: 'cap',
        rows: caps,
        wordsOf: (cap) => [cap.id, cap.name, ...cap.teams.map(nameOf)],
        signal,
        columns: [
          { heading: 'Cap', cell: (cap) => cap.name || cap.id },
          { heading: 'Places taken', cell: ({ placed, quota }) => load(placed, quota) },
          { heading: 'Its teams', cell: ({ teams }) => some(teams) },
        ],
      }),
    )
  );
}

/**
 * @param {Api<'MatchingResult'>} result
 * @param {(id: string) => string} nameOf
 * @param {AbortSignal} signal
 */
export function linksCard({ linked, assignments }, nameOf, signal) {
  if (!linked) return null;
  const people = new Map(assignments.map((row) => [row.participant, row]));
  const rows = linked.map(({ participants, choice }) => ({ choice, members: participants.flatMap((id) => people.get(id) ?? []) }));
  const placeOf = (/** @type {Api<'Assignment'>} */ row) => (row.team === null ? 'no place' : nameOf(row.team));
  return card(
    'Linked people',
    searchableTable({
      noun: 'link',
      rows,
      wordsOf: ({ members }) => members.flatMap((row) => [row.participant, row.name, placeOf(row)]),
      signal,
      columns: [
        { heading: 'Who', cell: ({ members }) => members.map((row) => h('div', {}, row.name || row.participant)) },
        { heading: 'Where', cell: ({ members }) => members.map((row) => h('div', {}, placeOf(row))) },
        { heading: 'Joint choice', style: 'number', cell: ({ choice }) => (choice === null ? badge('caution', 'None') : ordinal(choice)) },
      ],
    }),
  );
}
