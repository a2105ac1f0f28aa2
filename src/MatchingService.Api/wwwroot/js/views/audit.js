// Judges an allocation that was made elsewhere, against the preferences at hand.
import { api } from '../api.js';
import { h } from '../dom.js';
import { isJson } from '../draft.js';
import { count } from '../format.js';
import { faultsOf } from '../parts/certificate.js';
import { dropzone, notice, quiet, showWhenReady } from '../parts/controls.js';
import { report } from '../parts/report.js';
import { grouped } from '../parts/timetables.js';
import { readJson } from '../request-file.js';

/**
 * @param {() => Promise<Api<'MatchRequest'>>} getRequest
 * @param {import('../api.js').Catalogue} catalogue
 * @param {AbortSignal} signal
 * @param {Allocation} [loaded] One that came with the files, which is judged at once.
 */
export function auditSection(getRequest, catalogue, signal, loaded) {
  const place = h('div', { class: 'stack' });
  let judging = new AbortController();

  /** @param {File | { allocation: Allocation }} source */
  function judge(source) {
    judging.abort();
    judging = new AbortController();
    const current = AbortSignal.any([signal, judging.signal]);
    showWhenReady(
      place,
      'Checking the allocation…',
      async () => {
        const request = await getRequest();
        const { allocation, warnings } =
          source instanceof File ? await readAllocation(source, request, current) : { ...source, warnings: [] };
        const result = await api.verify({ ...request, allocation }, current);

        /** @param {string} participant */
        const explain = async (participant) =>
          (await api.verify({ ...request, allocation, options: { ...request.options, explain: [participant] } })).explanations[0];
        return [
          verdict(result, faultsOf(result, catalogue.properties)),
          report({
            result: { ...result, warnings: [...warnings, ...result.warnings] },
            catalogue,
            explain,
            facts: [['Allocation', source instanceof File ? source.name : 'Loaded with the preferences']],
            signal: current,
          }),
        ];
      },
      current,
    );
  }

  if (loaded) judge({ allocation: loaded });
  return h(
    'div',
    { class: 'stack' },
    h(
      'section',
      { class: 'card screen-only' },
      h('h2', {}, 'Audit an allocation'),
      quiet(
        'See whether last year’s result, another tool’s, or one that was edited by hand is fair under these preferences. Nothing is stored.',
      ),
      dropzone('Drop the allocation here', 'A spreadsheet with the columns “participant” and “team”, or JSON.', false, ([file]) =>
        judge(file),
      ),
    ),
    place,
  );
}

/**
 * @param {Api<'MatchingResult'>} result
 * @param {string[]} faults
 */
function verdict({ summary }, faults) {
  return faults.length === 0
    ? notice('good', 'This allocation passes every check of fairness and efficiency')
    : notice(
        'bad',
        `This allocation fails ${count(faults.length, 'check')}`,
        h(
          'p',
          {},
          summary.wrongedParticipants > 0 && `${count(summary.wrongedParticipants, 'participant is', 'participants are')} wronged. `,
          summary.enviousTeamPairs > 0 && `There is justified envy in ${count(summary.enviousTeamPairs, 'pair')} of teams. `,
          'The certificate below has examples.',
        ),
      );
}

/**
 * @param {File} file
 * @param {Api<'MatchRequest'>} request
 * @param {AbortSignal} signal
 * @returns {Promise<{ allocation: Allocation, warnings: Api<'DataWarning'>[] }>}
 */
async function readAllocation(file, request, signal) {
  if (!isJson(file)) {
    const form = new FormData();
    form.append('instance', new Blob([JSON.stringify(request)]), 'instance.json');
    form.append('allocation', file);
    return api.importAllocation(form, signal);
  }

  const json = await readJson(file);
  if (!json) {
    throw new Error(`${file.name} is not a JSON object. Give one such as {"ana": "north", "cy": null}.`);
  }

  /** @type {Api<'Assignment'>[] | undefined} */
  const assignments = Array.isArray(json.assignments) ? json.assignments : undefined;
  const timetables = [...grouped(assignments ?? [], (row) => row.participant)].map(([id, rows]) => [
    id,
    rows.flatMap((row) => row.team ?? []),
  ]);
  return {
    allocation: assignments ? Object.fromEntries(timetables) : (json.allocation ?? json),
    warnings: [],
  };
}
