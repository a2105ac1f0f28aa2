// Answers "why?" for one participant. It shows nothing about anyone else, so it can be printed and handed over.
import { h } from '../dom.js';
import { number, ordinal } from '../format.js';
import { badge, notice, openDialog, quiet, showWhenReady } from './controls.js';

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
  'partner-not-placed': 'Failed on a partner’s seat',
  'seats-held': 'Other seats were held',
};

const mostTeamsNamed = 30;

/**
 * @param {Api<'Assignment'>} person
 * @param {() => Promise<Api<'Explanation'>>} explain
 * @param {(id: string) => string} nameOf
 * @param {HTMLElement} [edits]
 */
export function openPerson(person, explain, nameOf, edits) {
  const place = h('div', { class: 'stack' });
  openDialog(person.name ? `${person.name} (${person.participant})` : `Participant ${person.participant}`, 'wide', place, edits);
  showWhenReady(place, 'Working out the reasons…', async () => letter(await explain(), nameOf));
}

/**
 * @param {Api<'Explanation'>} explanation
 * @param {(id: string) => string} nameOf
 */
export const letter = (explanation, nameOf) => [
  notice('info', explanation.message),
  explanation.preferences.length > 0 && h('h3', {}, 'Your list, and what happened to each choice'),
  h(
    'ol',
    { class: 'tiers plain' },
    explanation.preferences.map((teams, index) => teams.length > 0 && tier(explanation, teams, index + 1, nameOf)),
  ),
  h(
    'div',
    { class: 'row spread' },
    quiet(`Your number in the order that settles ties: ${number(explanation.order)}`),
    h('button', { type: 'button', class: 'screen-only', onclick: () => print() }, 'Print this explanation'),
  ),
];

/** @param {Api<'PassedOver'>} passed */
const waitingWords = ({ waitingPosition, reservePositions }) =>
  waitingPosition &&
  ` You are number ${number(waitingPosition)} on its waiting list${(reservePositions ?? []).map(({ tag, position }) => `, and number ${number(position)} for “${tag}”`).join('')}.`;

/**
 * @param {Api<'Explanation'>} explanation
 * @param {string[]} teams
 * @param {number} rank
 * @param {(id: string) => string} nameOf
 */
function tier(explanation, teams, rank, nameOf) {
  const passedOver = explanation.passedOver.filter((passed) => passed.rank === rank);
  const own = teams.find((team) => team === explanation.team && rank === explanation.rank);
  const others = passedOver.length > 0 ? [] : teams.filter((team) => team !== own).map(nameOf);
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
      passedOver.flatMap(({ team, reason, message }, index) => [
        h('div', { class: 'row' }, h('strong', {}, nameOf(team)), badge(reason === 'justified-claim' ? 'bad' : 'neutral', reasons[reason])),
        h('p', {}, message, waitingWords(passedOver[index])),
      ]),
      own !== undefined && h('div', { class: 'row' }, h('strong', {}, nameOf(own)), badge('good', '✓ Placed here')),
      others.length > 0 && (own === undefined ? h('p', {}, names) : quiet(`Liked equally: ${names}`)),
    ),
  );
}
