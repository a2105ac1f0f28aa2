import { api, retryKeys } from '../api.js';
import { fill, h } from '../dom.js';
import { currentRequest, draft, load } from '../draft.js';
import { randomDigits } from '../format.js';
import { bestFitEditor, unusedWishesNotice } from '../parts/best-fit.js';
import { actionButton, field, showWhenReady } from '../parts/controls.js';
import { mechanismChoice } from '../parts/mechanisms.js';
import { auditSection } from './audit.js';
import { checkStep, findings } from './check-step.js';
import { compareSection } from './compare.js';
import { loadStep } from './load-step.js';
import { policyStep } from './policy-step.js';

/** @import { Catalogue } from '../api.js' */
/** @import { Loaded } from '../draft.js' */

/**
 * @param {Catalogue} catalogue
 * @param {AbortSignal} signal
 */
export function newMatchView(catalogue, signal) {
  const later = h('div', { class: 'stack' });
  const step = loadStep(reload);
  const check = checkStep(reload);
  let loading = new AbortController();

  function update() {
    step.update();
    check.update();
    const { loaded } = draft;
    const run = loaded && runStep(loaded, catalogue);
    fill(later, loaded && run && [policyStep(loaded, run.update, AbortSignal.any([signal, loading.signal])), run.element]);
  }

  function reload() {
    loading.abort();
    loading = new AbortController();
    const current = AbortSignal.any([signal, loading.signal]);
    fill(later);
    check.update();
    if (draft.files.length > 0) {
      showWhenReady(check.outcome, 'Reading your files…', async () => findings(await load(current).finally(update)), current);
    }
  }

  update();
  if (draft.loaded) {
    fill(check.outcome, findings(draft.loaded));
  } else {
    reload();
  }
  return h(
    'div',
    { class: 'stack' },
    h(
      'div',
      { class: 'stack tight' },
      h('h1', {}, 'New match'),
      h(
        'p',
        { class: 'lead' },
        'Place people in schools, hospitals or projects from both sides’ preferences, with a certificate that the result is fair and a reason for every refusal.',
      ),
    ),
    step.element,
    check.element,
    later,
  );
}

/**
 * Compares or audits the loaded data without storing anything.
 * @param {'compare' | 'audit'} kind
 * @param {Catalogue} catalogue
 * @param {AbortSignal} signal
 */
export function draftStudyView(kind, catalogue, signal) {
  const { loaded } = draft;
  if (!loaded) {
    return h(
      'div',
      { class: 'card empty' },
      h('h1', {}, 'Load the preferences first'),
      h('a', { class: 'button primary', href: '#/' }, 'Start a new match'),
    );
  }
  const request = async () => currentRequest(loaded);
  return h(
    'div',
    { class: 'stack' },
    h(
      'div',
      { class: 'stack tight' },
      h('a', { href: '#/', class: 'screen-only' }, '← Back to the new match'),
      h('h1', {}, `${kind === 'compare' ? 'Comparison' : 'Audit'}: ${draft.label}`),
    ),
    kind === 'compare' ? compareSection(request, catalogue, signal) : auditSection(request, catalogue, signal, loaded.allocation),
  );
}

/**
 * @param {Loaded} loaded
 * @param {Catalogue} catalogue
 */
function runStep(loaded, { mechanisms }) {
  const able = loaded.validation.mechanisms;
  if (!able.includes(draft.mechanism)) {
    draft.mechanism = able[0];
  }

  const seed = h('input', { type: 'text', value: draft.seed, autocomplete: 'off', oninput: (event) => (draft.seed = event.target.value) });
  const label = h('input', {
    type: 'text',
    value: draft.label,
    maxlength: 200,
    autocomplete: 'off',
    oninput: (event) => (draft.label = event.target.value),
  });
  const drawSeed = () => (seed.value = draft.seed = randomDigits(2));
  const errors = h('div', { class: 'stack' });

  const keyFor = retryKeys();
  async function submit() {
    const key = keyFor([draft.mechanism, draft.seed, draft.policy, draft.bestFit]);
    location.hash = `#/runs/${(await api.submit(currentRequest(loaded), draft.label.trim(), key)).id}`;
  }

  const wishes = h('div', { class: 'stack' });

  /** @param {string} mechanism */
  function choose(mechanism) {
    draft.mechanism = mechanism;
    fill(wishes, mechanism === 'best-fit' ? bestFitEditor(loaded.request, draft.bestFit) : unusedWishesNotice(draft.bestFit));
  }

  // What is promised depends on the policy.
  const choice = h('div', { class: 'stack' });
  const update = () => fill(choice, mechanismChoice(mechanisms, loaded.validation, draft.mechanism, choose));
  update();
  choose(draft.mechanism);
  const element = h(
    'section',
    { class: 'card' },
    h('h2', { class: 'step', 'data-step': 3 }, 'Run the match'),
    choice,
    wishes,
    h(
      'div',
      { class: 'columns' },
      field(
        'Lottery seed',
        seed,
        'Any text. It draws the order that settles ties, and anyone can recheck the draw from it. Without one, the order of the rows decides.',
        h('button', { type: 'button', onclick: drawSeed }, 'Draw one'),
      ),
      field('Name of this run', label, 'To find it again under Past runs.'),
    ),
    errors,
    h(
      'div',
      { class: 'row' },
      actionButton('Run the match', 'primary', errors, submit),
      h('a', { class: 'button', href: '#/compare' }, 'Compare the mechanisms first'),
      h('a', { class: 'button', href: '#/audit' }, loaded.allocation ? 'Audit the loaded allocation' : 'Audit an existing allocation'),
    ),
  );
  return { element, update };
}
