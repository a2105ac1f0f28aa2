// What a mapping says of a sheet besides its columns.
import { h } from '../dom.js';
import { kindOf } from '../mapping.js';
import { checkbox, field, select } from './controls.js';

/** @import { ShownSheet } from '../draft.js' */
/** @typedef {Api<'SheetMapping'>} SheetMapping */

const layouts = new Map([
  ['', 'Recognise it'],
  ['choices', 'Choices in columns'],
  ['choices-no-header', 'Choices, with no header row'],
  ['choices-down-columns', 'Choices down the columns'],
  ['matrix-rows', 'A grid, one list to a row'],
  ['matrix-columns', 'A grid, one list to a column'],
  ['ranking-cell', 'The ranking in one cell'],
  ['choices-by-time', 'Choices for each time'],
  ['tiers', 'Equal choices in each cell'],
  ['long', 'A row for each pair'],
  ['common-ranking', 'One ranking for all'],
  ['ids-only', 'Only ids'],
]);

const meanings = new Map([
  ['', 'Choose…'],
  ['ranks', 'Ranks: 1 is the best'],
  ['ranks-zero-unacceptable', 'Ranks, and 0 means never'],
  ['ranks-from-zero', 'Ranks: 0 is the best'],
  ['scores', 'Scores: higher is better'],
  ['scores-zero-unacceptable', 'Scores, and 0 means never'],
  ['words', 'Words or ticks'],
]);

const decimalSeparators = new Map([
  ['', 'Not set'],
  ['point', 'A point'],
  ['comma', 'A comma'],
]);

const sharings = new Map([
  ['by-ranking', 'By one ranking of the participants'],
  ['by-turns', 'By turns among the teams'],
]);

/** @type {(values: string[]) => Map<string, string>} */
const asOptions = (values) => new Map(values.map((value) => [value, value]));

/** @type {(value: string | number, take: (text: string) => void) => HTMLElement} */
const textBox = (value, take) => h('input', { type: 'text', value, onchange: (event) => take(event.target.value) });

/** @type {(text: string, mark: string) => string[]} */
const wordsIn = (text, mark) =>
  text
    .split(mark)
    .map((word) => word.trim())
    .filter(Boolean);

/**
 * What decides the meaning of the cells, and so is always in sight.
 * @param {ShownSheet} sheet
 * @param {(mapping: SheetMapping) => void} change
 */
export function cellSettings({ preview, mapping }, change) {
  const kinds = Object.values(mapping.columns ?? {}).map((role) => kindOf(String(role)));
  const hasValues = kinds.includes('option') || kinds.includes('value');
  const set = (/** @type {SheetMapping} */ keys) => change({ ...mapping, ...keys });
  const setMeaning = (/** @type {string} */ meaning) =>
    set(meaning === 'words' ? { cells: undefined, scale: [] } : { cells: meaning || undefined, scale: undefined, never: undefined });
  return [
    hasValues && field(`The ${preview.role}’ cells hold`, select(meanings, mapping.scale ? 'words' : (mapping.cells ?? ''), setMeaning)),
    ...(hasValues && mapping.scale
      ? [
          field(
            'Words from best to worst',
            textBox(mapping.scale.join(' > '), (text) => set({ scale: wordsIn(text, '>') })),
            'As in: Keen > Fine = OK',
          ),
          field(
            'Words that mean never',
            textBox(mapping.never?.join('; ') ?? '', (text) => set({ never: wordsIn(text, ';') })),
            'With ; between them.',
          ),
        ]
      : []),
    preview.role === 'caps' &&
      field(
        'A cap’s seats are shared',
        select(sharings, mapping.sharing ?? 'by-ranking', (sharing) => set({ sharing: /** @type {Api<'CapSharing'>} */ (sharing) })),
      ),
  ];
}

/**
 * Where the table is, and which way it runs.
 * @param {ShownSheet} sheet
 * @param {(mapping: SheetMapping) => void} change
 * @param {Map<string, string>} hints
 * @param {(name: string, value: string) => void} detectAgain
 */
export function shapeSettings({ preview, mapping }, change, hints, detectAgain) {
  const noun = preview.role.replace(/s$/, '');

  // These count in the old shape.
  const reshape = (/** @type {SheetMapping} */ keys) =>
    change({ ...mapping, headings: undefined, firstRow: undefined, skipRows: undefined, footerRows: undefined, ...keys });
  const rows = new Map([['0', 'None'], ...asOptions(preview.rows.map((row) => String(row.number)))]);
  return [
    preview.sheets.length > 1 &&
      field(
        'Sheet',
        select(asOptions(preview.sheets), mapping.sheet ?? '', (name) => detectAgain(`${noun}Sheet`, name)),
      ),
    ['participant', 'team'].includes(noun) &&
      field(
        'Layout',
        select(layouts, hints.get(`${noun}Layout`) ?? '', (layout) => detectAgain(`${noun}Layout`, layout)),
      ),
    field(
      'Header row',
      select(rows, String(mapping.headerRow), (row) => reshape({ headerRow: Number(row) })),
    ),
    preview.sheets.length === 0 &&
      field(
        'Between the cells',
        select(asOptions(['comma', 'semicolon', 'tab', 'bar', 'space']), mapping.delimiter ?? 'comma', (delimiter) =>
          reshape({ delimiter }),
        ),
      ),
    Object.values(mapping.columns ?? {}).includes('ranking') &&
      field(
        'Between the choices',
        textBox(mapping.separator ?? '', (text) => change({ ...mapping, separator: text || undefined })),
        'Blank for ; or >',
      ),
    Object.values(mapping.columns ?? {}).some((role) => ['choice', 'ranking'].includes(kindOf(String(role)))) &&
      field(
        'Between equal choices',
        textBox(mapping.tieSeparator ?? '', (text) => change({ ...mapping, tieSeparator: text || undefined })),
        'Blank for =',
      ),
    preview.sheets.length === 0 &&
      field(
        'Before decimals',
        select(decimalSeparators, mapping.decimalSeparator ?? '', (mark) => change({ ...mapping, decimalSeparator: mark || undefined })),
      ),
    checkbox('Exchange rows and columns', Boolean(mapping.transposed), (transposed) =>
      reshape({ transposed, columns: { A: 'id', 'B-': mapping.cells || mapping.scale ? 'option' : 'choice' } }),
    ),
  ];
}
