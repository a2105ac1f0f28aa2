// One stored run: its progress while it is solved, and then its result.
import { api, ApiError } from '../api.js';
import { h } from '../dom.js';
import { count, time } from '../format.js';
import { actionButton, card, exportButton, notice, showWhenReady } from '../parts/controls.js';
import { personEdits, teamEdits } from '../parts/edits.js';
import { honestyUnder, placeMoreCard } from '../parts/mechanisms.js';
import { report } from '../parts/report.js';
import { openTeam } from '../parts/team.js';
import { readJson, toRequest } from '../request-file.js';
import { auditSection } from './audit.js';
import { changesSection } from './changes.js';
import { compareSection } from './compare.js';
import { lettersSection } from './letters.js';
import { nextRound } from './next-round.js';
import { confirmDeletion, mechanismTitle, runName } from './past-runs.js';

/** @import { Catalogue } from '../api.js' */

const stages = new Map([
  ['read', 'Reading the preferences…'],
  ['solve', 'Placing the participants…'],
  ['certify', 'Checking that the result is fair…'],
]);
const tabs = [
  ['', 'Result'],
  ['changes', 'Changes'],
  ['letters', 'Letters and lists'],
  ['compare', 'Compare'],
  ['audit', 'Audit'],
];

/**
 * @param {string} id
 * @param {string} tab
 * @param {Catalogue} catalogue
 * @param {AbortSignal} signal
 */
export async function runView(id, tab, catalogue, signal) {
  const run = await api.run(id, signal);
  const errors = h('div', { class: 'stack' });
  const request = async () => toRequest((await readJson(await api.instance(id, signal))) ?? {}).request;
  const parent = run.parent ? await api.run(run.parent, signal).catch(unlessGone) : undefined;

  /** @type {Record<string, () => HTMLElement | Promise<HTMLElement>>} */
  const sections = {
    '': () => resultSection(run, request, catalogue, signal),
    changes: () => changesSection(run, parent, signal),
    letters: () => lettersSection(run, signal),
    compare: () => compareSection(request, catalogue, signal),
    audit: () => auditSection(request, catalogue, signal),
  };
  const hasSucceeded = run.status === 'succeeded';

  /** @type {(format: string, label: string) => HTMLElement} */
  const download = (format, label) =>
    exportButton(label, errors, () => api.download(`runs/${id}/export?format=${format}`, `${runName(run)}.${format}`));
  const erase = async () => (await confirmDeletion(run)) && (location.hash = '#/runs');
  return h(
    'div',
    { class: 'stack' },
    h(
      'div',
      { class: 'row spread' },
      h(
        'div',
        { class: 'stack tight' },
        h('h1', {}, runName(run)),
        h(
          'p',
          { class: 'quiet' },
          [mechanismTitle(run, catalogue), count(run.participants, 'participant'), count(run.teams, 'team'), time(run.createdAt)].join(
            ' · ',
          ),
        ),
        origin(run, parent),
      ),
      h(
        'div',
        { class: 'row screen-only' },
        hasSucceeded &&
          tab === '' && [
            download('xlsx', 'Download Excel'),
            download('csv', 'Download CSV'),
            h('button', { type: 'button', onclick: () => print() }, 'Print'),
          ],
        actionButton('Delete', '', errors, erase),
      ),
    ),
    errors,
    hasSucceeded &&
      h(
        'nav',
        { class: 'tabs', 'aria-label': 'This run' },
        tabs.map(([name, title]) => h('a', { href: `#/runs/${id}${name && `/${name}`}`, 'aria-current': name === tab && 'page' }, title)),
      ),
    hasSucceeded ? await sections[tab]() : unfinishedSection(run, errors, signal),
  );
}

/** @param {unknown} error */
function unlessGone(error) {
  if (error instanceof ApiError && error.problem.status === 404) return undefined;
  throw error;
}

/**
 * The note may name anyone, so it stays off a printed letter.
 * @param {Api<'RunInfo'>} run
 * @param {Api<'RunInfo'> | undefined} parent
 */
const origin = (run, parent) =>
  run.parent &&
  h(
    'p',
    { class: 'quiet screen-only' },
    parent
      ? ['To undo this round, go back to ', h('a', { href: `#/runs/${parent.id}` }, runName(parent))]
      : 'The run that this revises has been deleted',
    `. Revised by ${run.createdBy}${run.note ? `: ${run.note}` : '.'}`,
  );

/**
 * @param {Api<'RunInfo'>} run
 * @param {() => Promise<Api<'MatchRequest'>>} request
 * @param {Catalogue} catalogue
 * @param {AbortSignal} signal
 */
function resultSection(run, request, catalogue, signal) {
  const place = h('div', { class: 'stack' });
  showWhenReady(
    place,
    'Fetching the result…',
    async () => {
      const result = await api.result(run.id, signal);
      const promised = Object.values(result.certificate.properties).filter((verdict) => verdict.guaranteed);
      const { element, round } = nextRound(run, result, catalogue);
      const panel = h('div', { class: 'stack' }, placeMoreCard(result, request, catalogue, signal), element);
      return [
        notice('good', `Certified: all ${promised.length} guarantees of this mechanism were checked, and hold`),
        report({
          result,
          catalogue,
          explain: (participant) => api.explain(run.id, participant),
          editing: {
            panel,
            personEdits: (person) => personEdits(round, person),
            openTeam: (team) => openTeam(run.id, result, team, teamEdits(round, team)),
          },
          facts: [
            ['Mechanism', `${mechanismTitle(run, catalogue)}, version ${run.engineVersion}`],
            [
              'Can anyone gain by misreporting?',
              honestyUnder(
                catalogue.mechanisms.find((known) => known.mechanism === run.mechanism)?.strategyproofness ?? '',
                result.warnings,
              ),
            ],
            ['Run', h('code', {}, run.id)],
          ],
          signal,
        }),
      ];
    },
    signal,
  );
  return place;
}

/**
 * @param {Api<'RunInfo'>} run
 * @param {HTMLElement} errors
 * @param {AbortSignal} signal
 */
function unfinishedSection(run, errors, signal) {
  const startAgain = h('p', {}, h('a', { href: '#/' }, 'Start a new match'));
  if (run.status === 'failed') return notice('bad', 'This run failed', h('p', {}, run.error), startAgain);
  if (run.status === 'cancelled') return notice('neutral', 'This run was cancelled', startAgain);

  const progress = h('progress', { max: 1, 'aria-label': 'Progress' });
  const words = h('p', { role: 'status' });

  /** @param {Api<'RunInfo'>} now */
  function show(now) {
    progress.value = now.progress;
    const text = stages.get(now.stage ?? '') ?? 'Waiting for its turn…';
    if (words.textContent !== text) words.textContent = text;
  }

  async function poll() {
    try {
      const now = await api.run(run.id, signal);
      if (now.status === 'queued' || now.status === 'running') {
        show(now);
        setTimeout(poll, 400);
        return;
      }
    } catch (error) {
      if (error instanceof ApiError && error.isPassing) {
        words.textContent = 'The server is not answering just now. The run is safe; still trying…';
        setTimeout(poll, 3000);
        return;
      }
    }

    // It has finished, or cannot be read. Showing the view afresh covers both.
    if (!signal.aborted) dispatchEvent(new HashChangeEvent('hashchange'));
  }

  show(run);
  setTimeout(poll, 200);
  return card(
    'The match is under way',
    progress,
    words,
    h(
      'div',
      { class: 'row spread' },
      h('p', { class: 'quiet' }, 'You can leave this page. The run is stored, and will be under Past runs.'),
      actionButton('Cancel the run', '', errors, () => api.cancel(run.id)),
    ),
  );
}
