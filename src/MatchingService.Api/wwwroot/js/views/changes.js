// What differs between a run and another, by default its parent.
import { api } from '../api.js';
import { h } from '../dom.js';
import { capitalize, count, number, time } from '../format.js';
import { figures } from '../parts/charts.js';
import { badge, card, field, quiet, select, showWhenReady, warningsNotice } from '../parts/controls.js';
import { teamName } from '../parts/edits.js';
import { searchableTable } from '../parts/table.js';
import { runName } from './past-runs.js';

const mostNamed = 5;

/** @type {Record<Api<'Effect'>, [import('../parts/controls.js').Tone, string]>} */
const effects = {
  better: ['good', 'Better'],
  worse: ['bad', 'Worse'],
  equal: ['neutral', 'As good'],
  added: ['info', 'New'],
  removed: ['neutral', 'Left'],
};

const fields = new Map([
  ['added', 'Added'],
  ['removed', 'Removed'],
  ['current', 'Held place'],
  ['pinned', 'Pinned place'],
  ['preferences', 'List'],
  ['acceptsUnlisted', 'Accepts the unlisted'],
  ['order', 'Order of the rows'],
  ['lotterySeed', 'Lottery seed'],
]);

/**
 * @param {Api<'RunInfo'>} run
 * @param {Api<'RunInfo'> | undefined} parent
 * @param {AbortSignal} signal
 */
export async function changesSection(run, parent, signal) {
  const recent = (await api.runs(1, signal)).items.filter((other) => other.id !== run.id && other.status === 'succeeded');
  const others = new Map(
    [...(parent ? [parent] : []), ...recent].map((other) => [other.id, `${runName(other)} · ${time(other.createdAt)}`]),
  );
  const place = h(
    'div',
    { class: 'stack' },
    quiet(others.size > 0 ? 'Choose a run, to see who moved and what changed in the data.' : 'There is no other run to compare with.'),
  );
  let comparing = new AbortController();

  /** @param {string} from */
  function show(from) {
    comparing.abort();
    comparing = new AbortController();
    const current = AbortSignal.any([signal, comparing.signal]);
    const fetchAll = () => Promise.all([api.changes(run.id, from, current), api.result(from, current), api.result(run.id, current)]);
    showWhenReady(place, 'Comparing the two runs…', async () => describe(...(await fetchAll()), current), current);
  }

  if (parent) show(parent.id);
  const picker = select(parent ? others : new Map([['', 'Choose a run…'], ...others]), parent?.id ?? '', (from) => from && show(from));
  return h('div', { class: 'stack' }, warningsNotice(run.warnings ?? []), others.size > 0 && field('Compared with', picker), place);
}

/**
 * @param {Api<'RunChanges'>} difference
 * @param {Api<'MatchingResult'>} before
 * @param {Api<'MatchingResult'>} after
 * @param {AbortSignal} signal
 */
function describe({ counts, changes, data }, before, after, signal) {
  const teams = new Map([...before.teams, ...after.teams].map((team) => [team.id, teamName(team)]));
  const people = new Map([...before.assignments, ...after.assignments].map((row) => [row.participant, row.name || row.participant]));
  const placeOf = (/** @type {string | null} */ id) => (id === null ? 'No place' : (teams.get(id) ?? id));

  /** @param {Api<'DataChange'>} change */
  function dataLine({ part, field: name, count: total, items }) {
    const valueOf = (/** @type {string | null} */ value) =>
      value === null ? 'none' : value === 'true' ? 'yes' : ['current', 'pinned'].includes(name) ? placeOf(value) : value;
    const named = items.slice(0, mostNamed).map(({ id, from, to }) => {
      const who = id === null ? '' : ((part === 'participants' ? people : part === 'teams' ? teams : undefined)?.get(id) ?? id);
      return from === to ? who : `${who} (${valueOf(from)} → ${valueOf(to)})`.trim();
    });
    const what = `${fields.get(name) ?? capitalize(name)}${part === 'options' ? '' : `, ${count(total, part.slice(0, -1))}`}: `;
    return h('li', {}, h('strong', {}, what), named.join(', '), total > mostNamed && ` and ${number(total - mostNamed)} more`);
  }

  return [
    figures([
      ['Placed', after.summary.placed, `${number(before.summary.placed)} before`],
      ['Better off', counts.better],
      ['Worse off', counts.worse],
      ['Unchanged', counts.unchanged, counts.equal > 0 ? `and ${number(counts.equal)} moved to one as good` : undefined],
    ]),
    card(
      'Who moved',
      changes.length === 0
        ? quiet('Nobody.')
        : searchableTable({
            noun: 'change',
            rows: changes,
            wordsOf: (row) => [row.participant, row.name, placeOf(row.from), placeOf(row.to), effects[row.effect][1]],
            signal,
            columns: [
              { heading: 'Participant', cell: (row) => row.name || row.participant },
              { heading: 'Before', cell: (row) => (row.effect === 'added' ? '–' : placeOf(row.from)) },
              { heading: 'Now', cell: (row) => (row.effect === 'removed' ? '–' : placeOf(row.to)) },
              { heading: 'Effect', cell: (row) => badge(...effects[row.effect]) },
            ],
          }),
    ),
    card('What changed in the data', data.length === 0 ? quiet('Nothing.') : h('ul', { class: 'plain lists' }, data.map(dataLine))),
  ];
}
