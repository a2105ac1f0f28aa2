// Answers "why?" for one participant. It shows nothing about anyone else, so it can be printed and handed over.
import { h } from '../dom.js';
import { number, ordinal } from '../format.js';
import { badge, notice, openDialog, quiet, showWhenReady } from './controls.js';
import { teamName } from './edits.js';
import { ownTimetable } from './timetables.js';

/** @type {Record<Api<'PassedOverReason'>, string>} */
const reasons = {
  'not-accepted-by-team': 'Not on its list',
  'no-seats': 'No seats',
  'filled-by-higher-ranked': 'Filled by higher ranks',
  'lost-tie-break': 'Lost a tie-break',
  'justified-claim': 'Has a claim',
  'cap-full': 'Its cap is full',
  'team-closed': 'Does not run',
  'needed-for-minimum': 'Needed elsewhere',
  pinned: 'Placed beforehand',
  late: 'Answered late',
  'seats-reserved': 'Other seats were reserved',
  'partner-not-placed': 'Not possible together',
  'seats-held': 'Other seats were held',
  'filled-in-earlier-round': 'Filled in an earlier round',
  'others-wait-ahead': 'Others wait for that seat',
  declined: 'Given up',
  'mix-full': 'Its mix is full',
  'kept-apart': 'Kept apart',
  'kept-together': 'Kept together',
  'most-teams': 'Does not run',
  'not-chosen': 'Not chosen',
  clash: 'Clashes',
  'other-section': 'Has another section',
  'filled-in-earlier-pick': 'Filled in an earlier pick',
};

const mostTeamsNamed = 30;

/**
 * @param {Api<'Assignment'>} person
 * @param {() => Promise<Api<'Explanation'>>} explain
 * @param {readonly Api<'TeamResult'>[]} teams
 * @param {HTMLElement} [edits]
 */
export function openPerson(person, explain, teams, edits) {
  const place = h('div', { class: 'stack' });
  openDialog(person.name ? `${person.name} (${person.participant})` : `Participant ${person.participant}`, 'wide', place, edits);
  showWhenReady(place, 'Working out the reasons…', async () => letter(await explain(), teams));
}

/**
 * @param {Api<'Explanation'>} explanation
 * @param {readonly Api<'TeamResult'>[]} allTeams
 */
export function letter(explanation, allTeams) {
  const names = new Map(allTeams.map((team) => [team.id, teamName(team)]));
  const nameOf = (/** @type {string} */ id) => names.get(id) ?? id;

  // A team that she has given up is in no tier, and keeps its number.
  const ranks = new Set([
    ...explanation.preferences.flatMap((teams, index) => (teams.length > 0 ? [index + 1] : [])),
    ...explanation.passedOver.map((passed) => passed.rank),
  ]);
  const waiting = explanation.waitingLists ?? [];
  return [
    notice('info', explanation.message),
    ...(explanation.timetable?.length ? [h('h3', {}, 'Your timetable'), ownTimetable(explanation.timetable, allTeams)] : []),
    ranks.size > 0 && h('h3', {}, 'Your list, and what happened to each choice'),
    h(
      'ol',
      { class: 'tiers plain' },
      [...ranks].sort((one, other) => one - other).map((rank) => tier(explanation, explanation.preferences[rank - 1] ?? [], rank, nameOf)),
    ),
    waiting.length > 0 && h('h3', {}, 'Waiting lists'),
    ...waiting.map((place) => h('p', {}, place.message)),
    h(
      'div',
      { class: 'row spread' },
      quiet(`Your number in the order that settles ties: ${number(explanation.order)}. ${explanation.note ?? ''}`),
      h('button', { type: 'button', class: 'screen-only', onclick: () => print() }, 'Print this explanation'),
    ),
  ];
}

/** @param {Api<'PassedOver'>} passed */
function verdict({ reason, facts }) {
  if (facts?.decidedBy === 'mechanism') return badge('neutral', 'Decided by the method');
  return badge(reason === 'justified-claim' ? 'bad' : 'neutral', reasons[reason]);
}

/**
 * @param {Api<'Explanation'>} explanation
 * @param {string[]} teams
 * @param {number} rank
 * @param {(id: string) => string} nameOf
 */
function tier(explanation, teams, rank, nameOf) {
  const passedOver = explanation.passedOver.filter((passed) => passed.rank === rank);
  const own = (explanation.timetable ?? [explanation]).flatMap((place) => (place.team !== null && place.rank === rank ? place.team : []));
  const others = passedOver.length > 0 ? [] : teams.filter((team) => !own.includes(team)).map(nameOf);
  const names =
    others.slice(0, mostTeamsNamed).join(', ') +
    (others.length > mostTeamsNamed ? ` and ${number(others.length - mostTeamsNamed)} more` : '');
  return h(
    'li',
    {},
    h('span', { class: 'ordinal' }, ordinal(rank)),
    h(
      'div',
      { class: 'stack tight' },
      passedOver.flatMap((passed) => [
        h('div', { class: 'row' }, h('strong', {}, nameOf(passed.team)), verdict(passed)),
        h('p', {}, passed.message),
      ]),
      own.map((team) => h('div', { class: 'row' }, h('strong', {}, nameOf(team)), badge('good', '✓ Placed here'))),
      others.length > 0 && (own.length === 0 ? h('p', {}, names) : quiet(`Liked equally: ${names}`)),
    ),
  );
}
