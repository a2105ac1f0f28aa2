// The controls of one step of a policy. Each has a name of its own, by which it keeps the focus when all are drawn again.
import { h } from '../dom.js';
import { conditionOf, kindOf, movingUp, partOf, partsOf, replacing } from '../policy.js';
import { select } from './controls.js';

/** @import { Part, Step } from '../policy.js' */

export const stepTitles = new Map([
  ['first', 'By category'],
  ['require', 'Only those who meet'],
  ['highest', 'Highest first'],
  ['lowest', 'Lowest first'],
]);

/** @type {(text: string, name: string, press: () => void) => HTMLElement} */
export const smallButton = (text, name, press) =>
  h('button', { type: 'button', class: 'link', 'aria-label': `${text}: ${name}`, onclick: press }, text);

/** @type {(name: string, hint: string, value: number | null | undefined, take: (value: number | undefined) => void) => HTMLElement} */
export const numberBox = (name, hint, value, take) =>
  h('input', {
    type: 'number',
    step: 'any',
    value: value ?? '',
    placeholder: hint,
    'aria-label': `${name}, ${hint}`,
    onchange: (event) => take(event.target.value === '' ? undefined : event.target.valueAsNumber),
  });

/** @type {(name: string, facts: string[], chosen: string, choose: (fact: string) => void) => HTMLElement} */
function factPicker(name, facts, chosen, choose) {
  const picker = select(new Map([...facts, chosen].map((fact) => [fact, fact])), chosen, choose);
  picker.ariaLabel = name;
  return picker;
}

/**
 * @param {string} name Such as "Step 2".
 * @param {Step} step
 * @param {string[]} facts
 * @param {(step: Step) => void} change
 */
export function stepControls(name, step, facts, change) {
  const kind = kindOf(step);
  if (kind === 'require') return conditionRow(name, step.require, facts, (condition) => change({ ...step, require: condition }));
  if (kind === 'first') return categoryRows(name, step.first ?? [], facts, (first) => change({ ...step, first }));
  return kind ? measureRow(name, step[kind] ?? '', facts, (measure) => change({ ...step, [kind]: measure })) : null;
}

/** @type {(name: string, categories: Api<'Condition'>[], facts: string[], change: (categories: Api<'Condition'>[]) => void) => HTMLElement} */
function categoryRows(name, categories, facts, change) {
  const rows = categories.map((condition, index) => {
    const own = `${name}, category ${index + 1}`;
    const row = conditionRow(own, condition, facts, (changed) => change(replacing(categories, index, changed)));
    row.append(...(index > 0 ? [smallButton('Move up', own, () => change(movingUp(categories, index)))] : []));
    row.append(smallButton('Remove', own, () => change(replacing(categories, index))));
    return h('li', {}, row);
  });
  const add = () => change([...categories, facts.find((fact) => !categories.includes(fact)) ?? facts[0]]);
  return h('div', { class: 'stack tight' }, h('ol', { class: 'categories' }, rows), h('div', {}, smallButton('Add a category', name, add)));
}

/** @type {(name: string, condition: unknown, facts: string[], change: (condition: Api<'Condition'>) => void) => HTMLElement} */
function conditionRow(name, condition, facts, change) {
  const parts = partsOf(condition);

  /** @type {(part: Part, index: number) => (HTMLElement | string | false)[]} */
  function controls(part, index) {
    const { fact, atLeast, atMost } = typeof part === 'string' ? { fact: part, atLeast: undefined, atMost: undefined } : part;
    const own = `${name}, fact ${index + 1}`;
    const set = (/** @type {Part[]} */ ...changed) => change(conditionOf(replacing(parts, index, ...changed)));
    return [
      index > 0 && 'and',
      factPicker(own, facts, fact, (chosen) => set(partOf(chosen, atLeast, atMost))),
      '≥',
      numberBox(own, 'at least', atLeast, (least) => set(partOf(fact, least, atMost))),
      '≤',
      numberBox(own, 'at most', atMost, (most) => set(partOf(fact, atLeast, most))),
      parts.length > 1 && smallButton('Drop', own, () => set()),
    ];
  }

  const add = () => change([...parts, facts.find((fact) => !parts.includes(fact)) ?? facts[0]]);
  return h('div', { class: 'row' }, parts.flatMap(controls), smallButton('And…', name, add));
}

/** @type {(name: string, measure: Api<'Measure'>, facts: string[], change: (measure: Api<'Measure'>) => void) => HTMLElement} */
function measureRow(name, measure, facts, change) {
  if (typeof measure === 'string') {
    const addUp = () => change({ [measure]: 1 });
    return h('div', { class: 'row' }, factPicker(`${name}, fact`, facts, measure, change), smallButton('Add up points', name, addUp));
  }

  const terms = Object.entries(measure);
  const free = facts.filter((fact) => !Object.hasOwn(measure, fact));
  const rows = terms.flatMap(([fact, weight], index) => {
    const own = `${name}, fact ${index + 1}`;
    const set = (/** @type {[string, number][]} */ ...changed) => change(Object.fromEntries(replacing(terms, index, ...changed)));
    return [
      index > 0 && 'plus',
      factPicker(own, free, fact, (chosen) => set([chosen, weight])),
      '×',
      numberBox(own, 'times', weight, (times) => set([fact, times ?? 0])),
      terms.length > 1 && smallButton('Drop', own, () => set()),
    ];
  });
  return h('div', { class: 'row' }, rows, free.length > 0 && smallButton('Plus…', name, () => change({ ...measure, [free[0]]: 1 })));
}
