// One team of a stored run: its members, and who waits for it.
import { api } from '../api.js';
import { h } from '../dom.js';
import { count, number } from '../format.js';
import { openDialog, quiet, showWhenReady } from './controls.js';
import { personName, teamName } from './edits.js';
import { grouped } from './timetables.js';

const mostShown = 200;

/**
 * @param {string} run
 * @param {Api<'MatchingResult'>} result
 * @param {Api<'TeamResult'>} team
 * @param {HTMLElement} edits
 */
export function openTeam(run, result, team, edits) {
  const people = grouped(result.assignments, (row) => row.participant);
  const teams = new Map(result.teams.map((other) => [other.id, teamName(other)]));

  /** @type {(title: string, ids: string[], showsPlace: boolean) => HTMLElement} */
  function list(title, ids, showsPlace) {
    const rows = ids.slice(0, mostShown).map((id) => people.get(id) ?? []);
    const placeOf = (/** @type {Api<'Assignment'>[]} */ hers) =>
      hers[0].team === null ? 'unplaced' : `in ${hers.map((row) => teams.get(row.team ?? '')).join(', ')}`;
    return h(
      'div',
      { class: 'stack tight' },
      h('h3', {}, `${title} (${number(ids.length)})`),
      ids.length === 0
        ? quiet('Nobody.')
        : h(
            'ol',
            { class: 'people', tabindex: 0, 'aria-label': title },
            rows.map((hers) => h('li', {}, personName(hers[0]), showsPlace && h('span', { class: 'quiet' }, ` · ${placeOf(hers)}`))),
          ),
      ids.length > mostShown && quiet(`The first ${mostShown}. All are in the files under Letters and lists.`),
    );
  }

  const waiting = h('div', { class: 'stack' });
  openDialog(
    teamName(team),
    'wide',
    quiet(team.closure?.message ?? team.vacancy?.message ?? `It has ${count(team.seats, 'seat')}, and none is free.`),
    h('div', { class: 'options' }, list('Members', team.members, false), waiting),
    edits,
  );
  showWhenReady(waiting, 'Fetching the waiting list…', async () => {
    const lists = await api.waitingList(run, team.id);
    return [
      list('Waiting list', lists.waiting, true),
      ...(lists.reserves ?? []).map((reserve) => list(`Waiting for “${reserve.tag}”`, reserve.waiting, true)),
    ];
  });
}
