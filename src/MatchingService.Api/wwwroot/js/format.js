const numbers = new Intl.NumberFormat('en');
const ordinals = new Intl.PluralRules('en', { type: 'ordinal' });
const times = new Intl.DateTimeFormat('en-GB', {
  day: 'numeric',
  month: 'short',
  year: 'numeric',
  hour: '2-digit',
  minute: '2-digit',
  timeZoneName: 'short',
});

/** @param {number} value */
export const number = (value) => numbers.format(value);

/** @param {string} moment In ISO 8601. */
export const time = (moment) => times.format(new Date(moment));

/** @param {string} text */
export const capitalize = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/**
 * @param {number} amount
 * @param {string} one
 * @param {string} [many]
 */
export const count = (amount, one, many = `${one}s`) => `${number(amount)} ${amount === 1 ? one : many}`;

/** @param {number} rank */
export function ordinal(rank) {
  /** @type {Partial<Record<Intl.LDMLPluralRule, string>>} */
  const endings = { one: 'st', two: 'nd', few: 'rd' };
  return `${number(rank)}${endings[ordinals.select(rank)] ?? 'th'}`;
}

/**
 * Never rounds to "0%" or "100%" when that would hide someone.
 * @param {number} part
 * @param {number} whole
 */
export function percent(part, whole) {
  const rounded = Math.round((100 * part) / (whole || 1));
  if (rounded === 0 && part > 0) return '<1%';
  return rounded === 100 && part < whole ? '>99%' : `${rounded}%`;
}

/** @param {string} text For searching: without case or accents. */
export const fold = (text) => text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();

/** @param {number} groups */
export const randomDigits = (groups) => crypto.getRandomValues(new Uint32Array(groups)).join('-');
