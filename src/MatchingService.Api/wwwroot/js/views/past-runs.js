import { api } from '../api.js';
import { h } from '../dom.js';
import { capitalize, count, number, time } from '../format.js';
import { actionButton, badge, openDialog, quiet } from '../parts/controls.js';
import { table } from '../parts/table.js';

/** @import { Catalogue } from '../api.js' */

/** @type {Record<Api<'RunStatus'>, import('../parts/controls.js').Tone>} */
const tones = { queued: 'info', running: 'info', succeeded: 'good', failed: 'bad', cancelled: 'neutral' };

/** @param {Api<'RunInfo'>} run */
export const runName = (run) => run.label ?? `Run ${run.id.slice(0, 8)}`;

/**
 * @param {{ mechanism: string }} run
 * @param {Catalogue} catalogue
 */
export const mechanismTitle = ({ mechanism }, { mechanisms }) =>
  mechanisms.find((known) => known.mechanism === mechanism)?.title ?? mechanism;

/**
 * Resolves to whether the run was deleted.
 * @param {Api<'RunInfo'>} run
 */
export async function confirmDeletion(run) {
  const answer = await openDialog(
    'Delete this run?',
    'narrow',
    h(
      'form',
      { method: 'dialog', class: 'stack' },
      h('p', {}, `“${runName(run)}” will be erased, with everyone’s preferences and the result. This cannot be undone.`),
      h(
        'div',
        { class: 'row' },
        h('button', { class: 'danger', value: 'delete' }, 'Delete for good'),
        h('button', { autofocus: true }, 'Keep it'),
      ),
    ),
  );
  return answer === 'delete' && Boolean(await api.erase(run.id));
}

/**
 * @param {number} page
 * @param {Catalogue} catalogue
 * @param {AbortSignal} signal
 */
export async function pastRunsView(page, catalogue, signal) {
  const { items, total, pageSize } = await api.runs(page, signal);
  const errors = h('div', { class: 'stack' });

  /** @param {Api<'RunInfo'>} run */
  function deleteButton(run) {
    const button = actionButton(
      'Delete',
      'link',
      errors,
      async () => (await confirmDeletion(run)) && dispatchEvent(new HashChangeEvent('hashchange')),
    );
    button.ariaLabel = `Delete ${runName(run)}`;
    return button;
  }

  /** @type {(parent: string, note: string | null | undefined) => HTMLElement} */
  function chain(parent, note) {
    const listed = items.find((other) => other.id === parent);
    return h(
      'span',
      { class: 'quiet note' },
      '↳ Revises ',
      h('a', { href: `#/runs/${parent}` }, listed ? runName(listed) : 'an earlier run'),
      note && `: ${note}`,
    );
  }

  const list = h(
    'div',
    { class: 'card' },
    table(
      'Past runs',
      [
        {
          heading: 'Run',
          cell: (run) => [
            h('a', { href: `#/runs/${run.id}` }, runName(run)),
            h('span', { class: 'quiet' }, `${time(run.createdAt)}, by ${run.createdBy}`),
            run.parent && chain(run.parent, run.note),
          ],
        },
        { heading: 'Mechanism', style: 'wide-only', cell: (run) => mechanismTitle(run, catalogue) },
        {
          heading: 'Placed',
          style: 'wide-only',
          cell: (run) => (run.placed === null ? '–' : `${number(run.placed)} of ${number(run.participants)}`),
        },
        { heading: 'Status', cell: (run) => badge(tones[run.status], run.status === 'succeeded' ? 'Certified' : capitalize(run.status)) },
        { heading: 'Action', style: 'number', cell: deleteButton },
      ],
      items,
    ),
    h(
      'div',
      { class: 'row spread' },
      quiet(count(total, 'run')),
      h(
        'div',
        { class: 'row' },
        page > 1 && h('a', { class: 'button', href: `#/runs?page=${page - 1}` }, 'Newer'),
        page * pageSize < total && h('a', { class: 'button', href: `#/runs?page=${page + 1}` }, 'Older'),
      ),
    ),
  );
  return h(
    'div',
    { class: 'stack' },
    h('h1', {}, 'Past runs'),
    errors,
    total > 0
      ? list
      : h(
          'div',
          { class: 'card empty' },
          h('h2', {}, 'No runs yet'),
          quiet('Each match that you run is kept here, with its data and its certificate, until you delete it.'),
          h('a', { class: 'button primary', href: '#/' }, 'Start a new match'),
        ),
  );
}
