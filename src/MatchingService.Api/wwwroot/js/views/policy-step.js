// Lets the teams rank by a policy: its steps, made from the facts that were read, and what they give at one team.
import { api } from '../api.js';
import { fill, h, keepingPlace, save } from '../dom.js';
import { draft, requestToCheck } from '../draft.js';
import { count, number } from '../format.js';
import { inWords } from '../parts/admissions.js';
import { card, errorNotice, field, fileButton, quiet, select, showWhenReady, warningsNotice } from '../parts/controls.js';
import { smallButton, stepControls, stepTitles } from '../parts/step-editor.js';
import { factsIn, kindOf, movingUp, newStep, replacing } from '../policy.js';
import { readJson, teamNamesIn } from '../request-file.js';

/** @import { Loaded } from '../draft.js' */
/** @import { Kind, Policy, Step } from '../policy.js' */

const lotteries = new Map([
  ['single', 'One lottery for all teams'],
  ['per-team', 'A lottery for each team: usually fewer first choices'],
]);

/**
 * Null when there is nothing to rank by.
 * @param {Loaded} loaded
 * @param {() => void} checked Called when the policy has been checked, and the loaded validation is of it.
 * @param {AbortSignal} signal
 */
export function policyStep(loaded, checked, signal) {
  const given = factsIn(loaded.request);
  if (given.length === 0 && !draft.policy.criteria?.length && !draft.policy.lottery && !loaded.warnings.some(isAboutPolicy)) return null;

  const [facts, teams] = [[...new Set([...given, 'choice'])], teamNamesIn(loaded.request)];
  const [editor, preview, errors] = Array.from({ length: 3 }, () => h('div', { class: 'stack' }));
  let [team] = teams.keys();
  let checking = new AbortController();

  /** @param {Policy} policy */
  function change(policy) {
    draft.policy = { ...draft.policy, ...policy };

    // A box reports its change before the focus has reached the next one.
    setTimeout(() => keepingPlace(editor, draw));
    check();
  }

  function check() {
    checking.abort();
    checking = new AbortController();
    const current = AbortSignal.any([signal, checking.signal]);
    const rank = async () => {
      loaded.validation = await api.validate(requestToCheck(loaded.request), current, team);
      checked();
      return outcome(loaded.validation);
    };
    showWhenReady(preview, 'Ranking…', rank, current);
  }

  /** @type {(step: Step, index: number, steps: Step[]) => HTMLElement} */
  function stepBox(step, index, steps) {
    const name = `Step ${index + 1}`;
    const set = (/** @type {Step[]} */ ...changed) => change({ criteria: replacing(steps, index, ...changed) });
    const onchange = (/** @type {any} */ event) => set({ ...step, name: event.target.value || undefined });
    return h(
      'div',
      { class: 'file stack tight policy' },
      h(
        'div',
        { class: 'row' },
        h('strong', {}, `${index + 1}. ${stepTitles.get(kindOf(step) ?? '') ?? ''}`),
        h('input', {
          type: 'text',
          value: step.name ?? '',
          placeholder: 'Its name in letters',
          'aria-label': `${name}, its name`,
          onchange,
        }),
        index > 0 && smallButton('Move up', name, () => change({ criteria: movingUp(steps, index) })),
        smallButton('Remove', name, () => set()),
      ),
      stepControls(name, step, facts, set),
    );
  }

  function draw() {
    const steps = draft.policy.criteria ?? [];
    const add = (/** @type {Kind} */ kind) => change({ criteria: [...steps, newStep(kind, facts)] });
    const buttons = [...stepTitles].map(([kind, title]) =>
      h('button', { type: 'button', onclick: () => add(/** @type {Kind} */ (kind)) }, title),
    );
    const setLottery = (/** @type {string} */ lottery) => change({ lottery: lottery === 'per-team' ? lottery : undefined });
    fill(
      editor,
      steps.map(stepBox),
      h('div', { class: 'row' }, 'Add a step:', buttons),
      field('Ties that remain go by', select(lotteries, draft.policy.lottery ?? 'single', setLottery)),
    );
  }

  /** @param {File} file */
  async function use(file) {
    const { criteria, lottery } = (await readJson(file)) ?? {};
    const isOne = Array.isArray(criteria) && criteria.every((step) => step && kindOf(step) && Array.isArray(step.first ?? []));
    fill(errors, !isOne && errorNotice(new Error(`“${file.name}” is not a policy. Choose a file that “Save this policy” made.`)));
    if (isOne) change({ criteria, lottery });
  }

  const download = () =>
    save(new Blob([JSON.stringify({ ...draft.policy, criteria: draft.policy.criteria ?? [] }, null, 2)]), 'policy.json');
  draw();
  check();
  return card(
    'Rank by a policy',
    quiet('Each step breaks the ties that those before it left. A fact with no bounds must say yes. A team’s own list comes first.'),
    editor,
    h(
      'div',
      { class: 'row' },
      h('button', { type: 'button', onclick: download }, 'Save this policy'),
      fileButton('Use a saved policy', use),
    ),
    errors,
    field(
      'See what it gives at',
      select(teams, team, (id) => {
        team = id;
        check();
      }),
    ),
    preview,
  );
}

/** @param {Api<'Validation'>} validation */
function outcome({ ranking, warnings }) {
  /** @param {Api<'RankedApplicant'>} applicant */
  const line = ({ rank, participant, steps }) =>
    h('li', {}, h('strong', {}, `${number(rank)}. ${participant}`), steps.length > 0 && `: ${steps.map(inWords).join('; ')}`);
  const between = ranking ? ranking.applicants - ranking.first.length - ranking.last.length : 0;
  return [
    ranking
      ? h(
          'ul',
          { class: 'plain lists' },
          ranking.applicants === 0 && h('li', {}, 'It accepts no applicant.'),
          ranking.first.map(line),
          between > 0 && h('li', { class: 'quiet' }, `… ${count(between, 'more applicant')} …`),
          ranking.last.map(line),
        )
      : quiet('This team has no criteria.'),
    warningsNotice(warnings.filter(isAboutPolicy)),
  ];
}

/** @param {Api<'DataWarning'>} warning */
export const isAboutPolicy = ({ code }) => /^(fact|location|criteria)-/.test(code);
