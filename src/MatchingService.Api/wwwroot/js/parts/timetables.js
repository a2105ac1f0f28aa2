// What several places add to a result: everyone's timetable, and how full each subject is at each time.
import { h } from '../dom.js';
import { number, ordinal, percent } from '../format.js';
import { figures } from './charts.js';
import { badge, card, quiet } from './controls.js';
import { load } from './rules.js';
import { searchableTable, table } from './table.js';

/** @import { Child } from '../dom.js' */

const noTime = 'No set time';

/** @type {(times: readonly string[] | undefined) => readonly string[]} */
const timesOr = (times) => (times?.length ? times : [noTime]);

/** @param {readonly Api<'TeamResult'>[]} teams */
const timesOf = (teams) =>
  [...new Set(teams.flatMap((team) => timesOr(team.times)))].sort((a, b) => Number(a === noTime) - Number(b === noTime));

/**
 * @template Row
 * @param {readonly Row[]} rows
 * @param {(row: Row) => string} keyOf
 */
export function grouped(rows, keyOf) {
  /** @type {Map<string, Row[]>} */
  const groups = new Map();
  rows.forEach((row) => groups.get(keyOf(row))?.push(row) ?? groups.set(keyOf(row), [row]));
  return groups;
}

/**
 * @param {Api<'MatchingResult'>} result
 * @param {Api<'PlaceCounts'>} places
 */
export function placesHeadline({ summary }, { wanted, filled, offList, peopleShort }) {
  return figures([
    ['Places filled', filled, `${percent(filled, wanted)} of ${number(wanted)}`],
    ['Not asked for', offList, 'places that were on no list'],
    ['People short of places', peopleShort, `of ${number(summary.placed + summary.unplaced)}; ${number(summary.unplaced)} with none`],
    ['Empty seats', summary.emptySeats],
  ]);
}

/**
 * @param {Api<'MatchingResult'>} result
 * @param {(person: Api<'Assignment'>) => Child} person
 * @param {(id: string) => string} nameOf
 * @param {AbortSignal} signal
 */
export function timetablesCard({ assignments, teams, shortfalls }, person, nameOf, signal) {
  const byId = new Map(teams.map((team) => [team.id, team]));
  const short = new Map(shortfalls?.map((her) => [her.participant, her.message]));

  /** @type {(places: Api<'Assignment'>[], time: string) => Child} */
  const placesAt = (places, time) =>
    places.flatMap(({ team, rank, basis }) =>
      team !== null && timesOr(byId.get(team)?.times).includes(time)
        ? h(
            'div',
            {},
            nameOf(team),
            h('span', { class: 'quiet' }, basis === 'pinned' ? 'pinned' : rank === null ? 'not accepted' : `${ordinal(rank)} choice`),
          )
        : [],
    );
  return card(
    'Timetables',
    h('p', { class: 'quiet screen-only' }, 'Choose a person to see the reason for each better choice that they did not get.'),
    searchableTable({
      noun: 'participant',
      rows: [...grouped(assignments, (row) => row.participant).values()],
      wordsOf: ([first, ...others]) => [
        first.participant,
        first.name,
        short.has(first.participant) ? 'short' : '',
        ...[first, ...others].map(({ team }) => team && nameOf(team)),
      ],
      signal,
      columns: [
        { heading: 'Participant', cell: ([first]) => person(first) },
        ...timesOf(teams).map((time) => ({ heading: time, cell: (/** @type {Api<'Assignment'>[]} */ places) => placesAt(places, time) })),
        ...(short.size > 0
          ? [
              {
                heading: 'Short of places',
                cell: (/** @type {Api<'Assignment'>[]} */ [first]) =>
                  short.has(first.participant) && [badge('caution', 'Short'), h('span', { class: 'quiet' }, short.get(first.participant))],
              },
            ]
          : []),
      ],
    }),
  );
}

/**
 * @param {Api<'MatchingResult'>} result
 * @param {AbortSignal} signal
 */
export function fullnessCard({ teams }, signal) {
  /** @type {(sections: Api<'TeamResult'>[], time: string) => Child} */
  const sectionsAt = (sections, time) =>
    sections
      .filter((team) => timesOr(team.times).includes(time))
      .map((team) => h('div', {}, team.closed ? badge('neutral', 'Closed') : load(team.members.length, team.seats)));
  const nameOf = (/** @type {Api<'TeamResult'>[]} */ [first]) => first.subject ?? (first.name || first.id);
  return (
    teams.some((team) => team.times?.length) &&
    card(
      'How full each subject is',
      quiet('Seats filled, at each time at which it runs.'),
      searchableTable({
        noun: 'subject',
        rows: [...grouped(teams, (team) => team.subject ?? team.id).values()],
        wordsOf: (sections) => [nameOf(sections)],
        signal,
        columns: [
          { heading: 'Subject', cell: nameOf },
          ...timesOf(teams).map((time) => ({
            heading: time,
            cell: (/** @type {Api<'TeamResult'>[]} */ sections) => sectionsAt(sections, time),
          })),
        ],
      }),
    )
  );
}

/**
 * One person's, for her letter.
 * @param {readonly Api<'TimetablePlace'>[]} places
 * @param {readonly Api<'TeamResult'>[]} teams They give the order of the times.
 */
export function ownTimetable(places, teams) {
  const rows = timesOf(teams).flatMap((time) =>
    places.filter((place) => timesOr(place.times).includes(time)).map((place) => ({ time, place })),
  );
  return table(
    'Your timetable',
    [
      { heading: 'When', cell: ({ time }) => time },
      { heading: 'Where', cell: ({ place }) => place.teamName || place.team },
    ],
    rows,
  );
}
