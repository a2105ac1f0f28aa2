// The preferences as they were understood, so that a person who knows the data can spot a misreading.
import { h } from '../dom.js';
import { count, number, ordinal } from '../format.js';
import { bar } from './charts.js';
import { quiet } from './controls.js';

const mostLists = 5;
const mostShown = 6;
const mostTeams = 10;
const alternatives = new Intl.ListFormat('en', { type: 'disjunction' });

/** @typedef {Api<'ParticipantInput'> | Api<'TeamInput'>} Party */

/** @type {(party: Party) => string[][]} */
const tiersOf = (party) =>
  (party.preferences ?? []).map((tier) =>
    [tier]
      .flat()
      .filter((id) => id !== null)
      .map(String),
  );

/** @param {Party} party */
const nameOf = (party) => party.name ?? String(party.id);

/** @param {Api<'MatchRequest'>} request */
export function understood({ participants: everyone, teams, linked }) {
  const inLinks = new Set(linked?.flatMap((link) => link.participants));
  const participants = everyone.filter((person) => !inLinks.has(String(person.id)));
  const ranking = teams.filter((team) => team.preferences);
  return h(
    'div',
    { class: 'columns' },
    h(
      'div',
      { class: 'stack tight' },
      h('h3', {}, 'Some lists, as they were understood'),
      listsInWords(participants.slice(0, mostLists), teams),
      linked?.length ? linksInWords(linked.slice(0, 2), everyone, teams) : null,
      ranking.length > 0 ? listsInWords(ranking.slice(0, 2), everyone) : quiet('The teams have no lists of their own.'),
    ),
    participants.some((person) => person.preferences) &&
      h('div', { class: 'stack tight' }, h('h3', {}, 'How often each team was chosen'), ...popularity(participants, teams)),
  );
}

/**
 * @param {Party[]} owners
 * @param {Party[]} options
 */
function listsInWords(owners, options) {
  const names = new Map(options.map((party) => [String(party.id), nameOf(party)]));

  /** @type {(parts: string[], more: (rest: number) => string) => string[]} */
  const cut = (parts, more) => (parts.length > mostShown ? [...parts.slice(0, mostShown - 1), more(parts.length - mostShown + 1)] : parts);

  /** @param {Party} party */
  function inWords(party) {
    const tiers = tiersOf(party).map(
      (ids, index) =>
        `${ordinal(index + 1)} ${alternatives.format(
          cut(
            ids.map((id) => names.get(id) ?? id),
            (rest) => `${number(rest)} others`,
          ),
        )}`,
    );
    return party.preferences ? cut(tiers, (rest) => `and ${number(rest)} more`).join(', ') || 'chose nothing' : 'accepts any';
  }

  return h(
    'ul',
    { class: 'plain lists' },
    owners.map((party) => h('li', {}, h('strong', {}, `${nameOf(party)}: `), inWords(party))),
  );
}

/**
 * @param {Api<'LinkInput'>[]} links
 * @param {Party[]} participants
 * @param {Party[]} teams
 */
function linksInWords(links, participants, teams) {
  /** @type {(ids: (string | null)[], among: Party[]) => string} */
  const named = (ids, among) => ids.map((id) => among.filter((party) => party.id === id).map(nameOf)[0] ?? id ?? 'no place').join(' and ');
  const inWords = (/** @type {Api<'LinkInput'>} */ { choices }) =>
    [
      ...choices.slice(0, 3).map((choice, index) => `${ordinal(index + 1)} ${named(choice, teams)}`),
      `${count(choices.length, 'choice')} in all`,
    ].join(', ');
  return h(
    'ul',
    { class: 'plain lists' },
    links.map((link) => h('li', {}, h('strong', {}, `${named(link.participants, participants)}: `), inWords(link))),
  );
}

/**
 * @param {Party[]} participants
 * @param {Api<'TeamInput'>[]} teams
 */
function popularity(participants, teams) {
  // A subject's sections share one tally.
  const bySubject = new Map(
    teams.map((team) => [String(team.subject ?? team.id), { name: String(team.subject ?? nameOf(team)), first: 0, listed: 0 }]),
  );
  const tallies = new Map([
    ...bySubject,
    ...teams.map((team) => /** @type {const} */ ([String(team.id), bySubject.get(String(team.subject ?? team.id))])),
  ]);
  for (const person of participants) {
    tiersOf(person).forEach((ids, index) => {
      for (const tally of ids.flatMap((id) => tallies.get(id) ?? [])) {
        tally.listed += 1;
        tally.first += index === 0 ? 1 : 0;
      }
    });
  }

  // A misspelt or invented team is among the least chosen, so both ends are shown.
  const ranked = [...bySubject.values()].sort((one, other) => other.listed - one.listed || other.first - one.first);
  const shown = ranked.length > mostTeams ? [...ranked.slice(0, mostTeams / 2), ...ranked.slice(-mostTeams / 2)] : ranked;
  return [
    h(
      'ul',
      { class: 'bars plain long-labels' },
      shown.map(({ name, first, listed }) =>
        h(
          'li',
          {},
          h('span', {}, name),
          bar(
            [
              ['rank-1', first],
              ['rank-3', listed - first],
            ],
            ranked[0].listed,
          ),
          h('span', { class: 'amount' }, `${number(first)} first, ${number(listed)} in all`),
        ),
      ),
    ),
    shown.length < ranked.length && quiet(`The most and the least chosen of ${count(ranked.length, 'team')}.`),
  ];
}
