// Reads and changes the roles in one sheet's mapping. Nothing here touches the page.

/** @typedef {Api<'SheetMapping'>} SheetMapping */

const listKinds = ['choice', 'choiceat', 'option', 'ranking', 'listed'];
const singleKinds = [
  'id',
  'time',
  'ranking',
  'listed',
  'value',
  'quota',
  'minimum',
  'optional',
  'mostteams',
  'current',
  'late',
  'link',
  'places',
  'subject',
  'latitude',
  'longitude',
  'x',
  'y',
  'lotterykey',
  'tickets',
];

/** Stands for one more id column, where plain "id" replaces the others. */
export const partOfId = 'id:more';

/** @param {string} role */
export const kindOf = (role) => role.split(':')[0].trim().toLowerCase();

/** @param {string} role */
export const argumentOf = (role) => role.split(':').slice(1).join(':').trim();

/** @type {(index: number) => string} */
const letterOf = (index) => (index >= 26 ? letterOf(Math.floor(index / 26) - 1) : '') + String.fromCharCode(65 + (index % 26));

/** @param {string} letters */
const indexOf = (letters) => [...letters.trim()].reduce((sum, letter) => 26 * sum + (letter.charCodeAt(0) & 31), 0) - 1;

/**
 * @param {SheetMapping} mapping
 * @param {number} width
 * @returns {string[]} A role for each column, or '' for none. Every choice has its number.
 */
export function rolesOf(mapping, width) {
  const roles = Array.from({ length: width }, () => '');
  for (const [range, role] of Object.entries(mapping.columns ?? {})) {
    const [first, last = first] = range.split('-');
    roles.fill(String(role), indexOf(first), last.trim() ? indexOf(last) + 1 : width);
  }
  let counted = 0;
  return roles.map((role) => (role === 'choice' ? `choice:${++counted}` : role));
}

/**
 * Gives one column a role, and makes the others fit: there is one quota, one kind of list, and one first choice.
 * @param {SheetMapping} mapping
 * @param {number} width
 * @param {number} column
 * @param {string} role
 * @returns {SheetMapping}
 */
export function withRole(mapping, width, column, role) {
  const kind = kindOf(role);
  const before = rolesOf(mapping, width);
  const roles = before.map((other) => {
    const otherKind = kindOf(other);
    if (role === partOfId) return otherKind === 'id' ? 'id' : other;
    if (otherKind === kind) return singleKinds.includes(kind) ? '' : other;
    if ([kind, otherKind].includes('seatsat') && [kind, otherKind].some((either) => either === 'quota' || either === 'times')) return '';
    if (!listKinds.includes(kind) || ![...listKinds, 'value'].includes(otherKind)) return other;
    if (otherKind === 'value') return kind === 'listed' || before.some((either) => kindOf(either) === kind) ? other : '';
    return [kind, otherKind].every((either) => either === 'choice' || either === 'option') ? kind : '';
  });
  roles[column] = role === partOfId ? 'id' : role;

  const numberOf = (/** @type {number} */ index) => Number(argumentOf(roles[index]) || index);
  const choices = [...roles.keys()]
    .filter((index) => index !== column && kindOf(roles[index]) === 'choice')
    .sort((a, b) => numberOf(a) - numberOf(b));
  if (kind === 'choice') choices.splice(Number(argumentOf(role)) - 1, 0, column);
  const runLeftToRight = choices.every((index, place) => place === 0 || choices[place - 1] < index);
  choices.forEach((index, place) => (roles[index] = runLeftToRight ? 'choice' : `choice:${place + 1}`));

  const headings = Object.entries(mapping.headings ?? {}).filter(([letter]) => roles[indexOf(letter)]);
  return { ...mapping, columns: toRanges(roles), headings: Object.fromEntries(headings) };
}

/**
 * Choices or options that reach the last column are left open, so that more can follow next year.
 * @param {string[]} roles
 */
function toRanges(roles) {
  /** @type {Record<string, string>} */
  const ranges = {};
  let first = 0;
  roles.forEach((role, last) => {
    if (role === roles[last + 1]) return;
    const isOpen = last === roles.length - 1 && (role === 'choice' || role === 'option');
    if (role) ranges[letterOf(first) + (isOpen ? '-' : last > first ? `-${letterOf(last)}` : '')] = role;
    first = last + 1;
  });
  return ranges;
}
