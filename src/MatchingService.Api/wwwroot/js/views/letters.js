// What is handed out after a match: the files, and one letter at a time to read or print.
import { api } from '../api.js';
import { h } from '../dom.js';
import { fold } from '../format.js';
import { card, exportButton, field, quiet, showWhenReady } from '../parts/controls.js';
import { personName } from '../parts/edits.js';
import { letter } from '../parts/person.js';
import { runName } from './past-runs.js';

const contents = [
  ['letters', 'Letters', 'A row for each person, ready for a mail merge.'],
  ['rosters', 'Rosters', 'Each team’s members.'],
  ['waiting-lists', 'Waiting lists', 'For each team and reserve, in order.'],
];
const offers = ['offers', 'Replies sheet', 'A row for each new place. Fill in the replies, and add it under Next round.'];
const timetable = ['timetable', 'Timetable', 'A row for each person, and a column for each time.'];
const rankings = ['rankings', 'Rankings', 'Each team’s list as its criteria gave it, with the facts beside each name.'];

/**
 * @param {Api<'RunInfo'>} run
 * @param {AbortSignal} signal
 */
export async function lettersSection(run, signal) {
  const result = await api.result(run.id, signal);
  const [errors, preview] = [h('div', { class: 'stack' }), h('div', { class: 'stack' })];
  let showing = new AbortController();

  /** @param {string} text */
  function show(text) {
    const wanted = fold(text).trim();
    const person =
      result.assignments.find((row) => row.participant === text.trim()) ??
      result.assignments.find((row) => fold(`${row.participant} ${row.name ?? ''}`).includes(wanted));
    showing.abort();
    showing = new AbortController();
    const write = async () =>
      person
        ? [h('h2', {}, `To ${personName(person)}`), ...letter(await api.explain(run.id, person.participant), result.teams)]
        : quiet('Nobody matches that search.');
    showWhenReady(preview, 'Writing the letter…', write, showing.signal);
  }

  /** @type {(content: string, title: string, format: string, label: string) => HTMLElement} */
  function download(content, title, format, label) {
    const button = exportButton(label, errors, () =>
      api.download(`runs/${run.id}/export?format=${format}&content=${content}`, `${runName(run)} ${content}.${format}`),
    );
    button.ariaLabel = `${title} as ${label}`;
    return button;
  }

  const files = card(
    'Files',
    h(
      'ul',
      { class: 'plain' },
      [...contents, result.summary.places ? timetable : offers, ...(result.teams.some((team) => team.categories) ? [rankings] : [])].map(
        ([content, title, hint]) =>
          h(
            'li',
            { class: 'file row spread' },
            h('div', {}, h('strong', {}, title), quiet(hint)),
            h('div', { class: 'row' }, download(content, title, 'xlsx', 'Excel'), download(content, title, 'csv', 'CSV')),
          ),
      ),
    ),
    errors,
  );
  const search = field(
    'Whose letter',
    h('input', { type: 'search', placeholder: 'An id or a name', oninput: (event) => show(event.target.value) }),
  );
  [files, search].forEach((part) => part.classList.add('screen-only'));
  show('');
  return h('div', { class: 'stack' }, files, h('section', { class: 'card letter' }, search, preview));
}
