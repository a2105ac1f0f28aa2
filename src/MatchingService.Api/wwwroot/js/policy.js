// Reads and changes a policy's steps. Nothing here touches the page.

/** @typedef {Pick<Api<'MatchOptions'>, 'criteria' | 'lottery'>} Policy */
/** @typedef {Api<'CriterionInput'>} Step */
/** @typedef {'first' | 'require' | 'highest' | 'lowest'} Kind */
/** @typedef {string | Api<'BoundsInput'>} Part */

/** @type {Kind[]} */
const kinds = ['first', 'require', 'highest', 'lowest'];

/** @param {Step} step */
export const kindOf = (step) => kinds.find((kind) => step[kind] !== undefined && step[kind] !== null);

/**
 * @param {Kind} kind
 * @param {string[]} facts
 * @returns {Step}
 */
export const newStep = (kind, facts) => ({
  [kind]: kind === 'first' ? [facts[0]] : kind === 'lowest' && facts.includes('distance') ? 'distance' : facts[0],
});

/**
 * All of these must hold.
 * @param {unknown} condition
 */
export const partsOf = (condition) => /** @type {Part[]} */ ([condition].flat(4));

/** @param {Part[]} parts */
export const conditionOf = (parts) => (parts.length === 1 ? parts[0] : parts);

/**
 * With no bound, the fact must say yes.
 * @param {string} fact
 * @param {number | null | undefined} atLeast
 * @param {number | null | undefined} atMost
 * @returns {Part}
 */
export const partOf = (fact, atLeast, atMost) => (typeof (atLeast ?? atMost) === 'number' ? { fact, atLeast, atMost } : fact);

/**
 * What criteria could ask about, apart from her choice of the team.
 * @param {Api<'MatchRequest'>} request
 */
export function factsIn({ participants }) {
  /** @type {Set<string>} */
  const names = new Set();
  for (const { facts, tags, location } of participants) {
    [...Object.keys(facts ?? {}), ...(tags ?? []), ...(location ? ['distance'] : [])].forEach((name) => names.add(String(name)));
  }
  return [...names];
}

/**
 * @template Item
 * @param {readonly Item[]} items
 * @param {number} index
 * @param {Item[]} others In its place; none to remove it.
 */
export const replacing = (items, index, ...others) => [...items.slice(0, index), ...others, ...items.slice(index + 1)];

/**
 * @template Item
 * @param {readonly Item[]} items
 * @param {number} index
 */
export const movingUp = (items, index) => [...items.slice(0, index - 1), items[index], items[index - 1], ...items.slice(index + 1)];
