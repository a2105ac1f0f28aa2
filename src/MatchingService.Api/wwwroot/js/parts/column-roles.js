// A sheet's first rows, with a role above each column that can be changed.
import { h } from '../dom.js';
import { ordinal } from '../format.js';
import { argumentOf, kindOf, partOfId, rolesOf, withRole } from '../mapping.js';
import { badge, select } from './controls.js';

/** @import { ShownSheet } from '../draft.js' */

const mostDataRows = 4;

const labels = new Map([
  ['', 'Not used'],
  ['id', 'Id'],
  [partOfId, 'Part of the id'],
  ['name', 'Name'],
  ['time', 'Time sent'],
  ['choiceat:', 'A choice for one time'],
  ['option', 'Rank, score or word'],
  ['ranking', 'Whole ranking'],
  ['listed', 'What is listed'],
  ['value', 'Its rank or score'],
  ['quota', 'Quota'],
  ['seatsat:', 'Seats at one time'],
  ['times', 'Times'],
  ['subject', 'Subject'],
  ['places', 'Number of places'],
  ['minimum', 'Minimum size'],
  ['optional', 'May close'],
  ['cap', 'Shared cap'],
  ['reserve:', 'Reserved seats'],
  ['tag', 'Tags'],
  ['tag:', 'Has one tag'],
  ['pinned', 'Pinned to'],
  ['current', 'Current place'],
  ['late', 'Late'],
  ['link', 'Wants one team with'],
  ['apart', 'Kept apart: a label'],
  ['apartfrom', 'Kept apart from: names'],
  ['together', 'Kept together: a label'],
  ['togetherwith', 'Kept together with: names'],
  ['atleast:', 'Fewest with one tag'],
  ['atmost:', 'Most with one tag'],
  ['mostteams', 'Most teams that run'],
  ['fact:', 'Fact: number, yes or no'],
  ['yesat:', 'Fact: names of teams'],
  ['latitude', 'Latitude'],
  ['longitude', 'Longitude'],
  ['x', 'Metres east'],
  ['y', 'Metres north'],
  ['lotterykey', 'Lottery key'],
  ['tickets', 'Lottery tickets'],
  ['skip', 'Marks previews'],
  ['unfinished', 'Marks unfinished'],
]);

const anySheet = ['', 'id', partOfId, 'name', 'time'];
const lists = ['choice', 'option', 'ranking', 'listed', 'value'];
const location = ['latitude', 'longitude', 'x', 'y'];
const forCriteria = ['fact:', 'yesat:', ...location, 'lotterykey', 'tickets'];
const ofTeams = ['quota', 'seatsat:', 'times', 'subject', 'minimum', 'optional', 'cap', 'reserve:', 'atleast:', 'atmost:', ...location];
const company = ['link', 'apart', 'apartfrom', 'together', 'togetherwith'];

/** @type {Record<string, string[]>} */
const offered = {
  participants: [...anySheet, ...lists, 'choiceat:', 'places', 'tag', 'tag:', 'pinned', 'current', 'late', ...company, ...forCriteria],
  linked: ['', partOfId, 'choice', 'value'],
  teams: [...anySheet, ...lists, ...ofTeams, 'fact:'],
  quotas: [...anySheet, ...ofTeams],
  caps: [...anySheet, ...lists, 'quota', 'minimum', 'mostteams'],
  allocation: ['', 'id', partOfId, 'listed'],
};

/**
 * @param {ShownSheet} sheet
 * @param {(mapping: Api<'SheetMapping'>, settledColumn: number) => void} change
 */
export function columnRoles({ preview, mapping }, change) {
  const roles = rolesOf(mapping, preview.width);
  const [choices, ids] = ['choice', 'id'].map((kind) => roles.filter((role) => kindOf(role) === kind).length);
  const header = preview.rows.find((row) => row.number === mapping.headerRow);

  /** @param {string} role */
  function entryFor(role) {
    const kind = kindOf(role);
    if (kind === 'choice') return role;
    if (kind === 'id' && ids > 1) return partOfId;
    if (labels.has(`${kind}:`) && role.includes(':')) return `${kind}:`;
    return kind === 'ignore' ? '' : kind;
  }

  /** @type {(entry: string) => string} */
  const labelOf = (entry) =>
    preview.role === 'linked' && entry === partOfId
      ? 'One of the people'
      : kindOf(entry) === 'choice'
        ? `${ordinal(Number(argumentOf(entry)))} ${preview.role === 'linked' ? 'one’s team' : 'choice'}`
        : (labels.get(entry) ?? entry);

  /**
   * @param {Api<'PreviewColumn'>} column
   * @param {number} index
   */
  function roleCell({ letter, isAssumed, suggestedRole }, index) {
    const [role, heading] = [roles[index], header?.cells[index] ?? ''];
    const give = (/** @type {string} */ given) => change(withRole(mapping, preview.width, index, given), index);

    /** @param {string} suggested Half a location is of no use, so the other half comes along. */
    function accept(suggested) {
      const partner = location.includes(suggested) ? location[location.indexOf(suggested) ^ 1] : undefined;
      const other = preview.columns.findIndex((column) => column.suggestedRole === partner);
      const paired = partner && other >= 0 ? withRole(mapping, preview.width, other, partner) : mapping;
      change(withRole(paired, preview.width, index, suggested), index);
    }

    const numbered = Array.from(
      { length: Math.min(30, choices + (kindOf(role) === 'choice' ? 0 : 1)) },
      (_, place) => `choice:${place + 1}`,
    );
    const entries = [...offered[preview.role].flatMap((entry) => (entry === 'choice' ? numbered : [entry])), entryFor(role)];
    const needsName = (/** @type {string} */ entry) => entry.endsWith(':') || (entry === 'option' && !mapping.headerRow);
    const picker = select(new Map(entries.map((entry) => [entry, labelOf(entry)])), entryFor(role), (entry) =>
      give(needsName(entry) ? `${kindOf(entry)}:${heading || letter}` : entry),
    );
    picker.ariaLabel = `Column ${letter} of the ${preview.role}`;
    picker.classList.toggle('unused', entryFor(role) === '');
    return h(
      'th',
      { scope: 'col' },
      h(
        'div',
        { class: 'stack tight' },
        picker,
        needsName(entryFor(role)) &&
          h('input', {
            type: 'text',
            value: argumentOf(role),
            'aria-label': `Name for column ${letter} of the ${preview.role}`,
            onchange: (event) => give(`${kindOf(role)}:${event.target.value}`),
          }),
        isAssumed && h('span', {}, badge('caution', 'Assumed')),
        suggestedRole &&
          entryFor(role) === '' &&
          h(
            'button',
            { type: 'button', class: 'link', 'data-focus-after': picker.ariaLabel, onclick: () => accept(suggestedRole) },
            forCriteria.includes(entryFor(suggestedRole))
              ? `Use for criteria: ${heading}`
              : `Use as a rule: ${labelOf(entryFor(suggestedRole))}`,
          ),
      ),
    );
  }

  const lastShown = preview.rows.filter((row) => row.isData)[mostDataRows - 1]?.number ?? Infinity;
  return h(
    'div',
    { class: 'scroller', role: 'region', 'aria-label': `First rows of the ${preview.role}`, tabindex: 0 },
    h(
      'table',
      { class: 'sheet' },
      h('thead', {}, h('tr', {}, h('th', { scope: 'col' }, h('span', { class: 'visually-hidden' }, 'Row')), preview.columns.map(roleCell))),
      h(
        'tbody',
        {},
        preview.rows
          .filter((row) => row.number <= lastShown)
          .map((row) =>
            h(
              'tr',
              { class: row === header ? 'headings' : row.isData ? null : 'skipped' },
              h('th', { scope: 'row' }, row.number, !row.isData && row !== header && h('span', { class: 'visually-hidden' }, ', skipped')),
              preview.columns.map((_, index) => h('td', { class: entryFor(roles[index]) === '' && 'unused' }, row.cells[index])),
            ),
          ),
      ),
    ),
  );
}
