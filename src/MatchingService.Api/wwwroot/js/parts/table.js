import { fill, h } from '../dom.js';
import { count, fold, number } from '../format.js';
import { quiet } from './controls.js';

/** @import { Child } from '../dom.js' */

/**
 * The first column heads each row.
 * @template Row
 * @typedef {{ heading: string, cell: (row: Row) => Child, style?: string }} Column
 */

const pageSize = 15;
const mostRowsPrinted = 2000;

/**
 * @template Row
 * @param {string} name
 * @param {Column<Row>[]} columns
 * @param {Row[]} rows
 * @param {string} [style]
 */
export function table(name, columns, rows, style) {
  return h(
    'div',
    { class: 'scroller', role: 'region', 'aria-label': name, tabindex: 0 },
    h(
      'table',
      { class: style },
      h(
        'thead',
        {},
        h(
          'tr',
          {},
          columns.map((column) => h('th', { scope: 'col', class: column.style }, column.heading)),
        ),
      ),
      h(
        'tbody',
        {},
        rows.map((row) =>
          h(
            'tr',
            {},
            columns.map((column, index) =>
              h(index === 0 ? 'th' : 'td', { scope: index === 0 && 'row', class: column.style }, column.cell(row)),
            ),
          ),
        ),
      ),
    ),
  );
}

/**
 * Only one page of rows is ever in the document, which keeps it quick at any size.
 * @template Row
 * @param {{ noun: string, columns: Column<Row>[], rows: Row[], wordsOf: (row: Row) => (string | null | undefined)[], signal: AbortSignal }} options
 */
export function searchableTable({ noun, columns, rows, wordsOf, signal }) {
  const place = h('div');
  const status = h('p', { class: 'quiet', role: 'status' });
  const search = h('input', {
    type: 'search',
    'aria-label': `Search the ${noun}s`,
    placeholder: `Search the ${noun}s`,
    class: 'screen-only',
    oninput: filter,
  });
  const [previous, next] = [-1, 1].map((step) =>
    h('button', { type: 'button', onclick: () => turn(step) }, step < 0 ? 'Previous' : 'Next'),
  );
  const pager = h('div', { class: 'row screen-only' }, previous, next);
  /** @type {string[] | undefined} */
  let texts;
  let found = rows;
  let first = 0;

  function filter() {
    const wanted = fold(search.value).trim();
    const words = wanted.split(/\s+/);
    const index = (texts ??= rows.map((row) => fold(`${wordsOf(row).join('\n')}\n`)));

    // Whoever has exactly that id comes first: p1 before p10.
    const matching = [...rows.keys()].filter((k) => words.every((word) => index[k].includes(word)));
    const isExact = (/** @type {number} */ k) => index[k].startsWith(`${wanted}\n`);
    found = [...matching.filter(isExact), ...matching.filter((k) => !isExact(k))].map((k) => rows[k]);
    first = 0;
    render();
  }

  /** @param {number} step */
  function turn(step) {
    const target = first + step * pageSize;
    first = target >= 0 && target < found.length ? target : first;
    render();
  }

  function render(start = first, size = pageSize) {
    const shown = found.slice(start, start + size);
    fill(
      place,
      shown.length > 0
        ? table(`Table of ${noun}s`, columns, shown)
        : h('div', { class: 'stack empty' }, quiet(`No ${noun} matches that search.`)),
    );
    const range = found.length > shown.length ? `${number(start + 1)}–${number(start + shown.length)} of ` : '';
    status.textContent = range + count(found.length, noun) + (search.value.trim() ? ` matching “${search.value.trim()}”` : '');
    pager.hidden = found.length <= pageSize;
    previous.ariaDisabled = String(first === 0);
    next.ariaDisabled = String(first + pageSize >= found.length);
  }

  function renderForPrint() {
    if (found.length <= mostRowsPrinted) {
      render(0, mostRowsPrinted);
    } else {
      fill(place);
      status.textContent = `${count(found.length, noun)} are too many to print. They are all in the Excel file.`;
    }
  }

  addEventListener('beforeprint', renderForPrint, { signal });
  addEventListener('afterprint', () => render(), { signal });
  render();
  return [search, place, h('div', { class: 'row spread' }, status, pager)];
}
