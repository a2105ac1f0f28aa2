// Every bar has its number beside it, so the drawing itself is hidden from screen readers.
import { h, svg } from '../dom.js';
import { number, ordinal, percent } from '../format.js';

const mostRanksShown = 8;

/** @param {[label: string, value: number, note?: string][]} items */
export function figures(items) {
  return h(
    'dl',
    { class: 'figures' },
    items.map(([label, value, note]) =>
      h('div', {}, h('dt', {}, label), h('dd', { class: 'value' }, number(value)), note ? h('dd', { class: 'quiet' }, note) : null),
    ),
  );
}

/**
 * @param {[style: string, amount: number][]} parts
 * @param {number} whole
 * @param {string} [style]
 */
export function bar(parts, whole, style = '') {
  return h(
    'span',
    { class: `bar ${style}`, 'aria-hidden': 'true' },
    parts
      .filter(([, amount]) => amount > 0)
      .map(([shade, amount]) => {
        const part = h('span', { class: shade });
        part.style.setProperty('--share', `${Math.min(100, (100 * amount) / (whole || 1))}%`);
        return part;
      }),
  );
}

/** @param {number[]} amounts */
export const sum = (amounts) => amounts.reduce((total, amount) => total + amount, 0);

/** @param {Api<'Summary'>} summary With several places, ranks count those and not people. */
export const inPlaces = ({ placed, unplaced, places }) =>
  places ? { placed: places.filled, unplaced: places.wanted - places.filled } : { placed, unplaced };

/** @param {Api<'Summary'>} summary */
export function rankChart(summary) {
  const [{ rankCounts }, { placed, unplaced }] = [summary, inPlaces(summary)];
  const shown = rankCounts.length > mostRanksShown + 1 ? mostRanksShown : rankCounts.length;
  const rest = [
    { label: `${ordinal(shown + 1)} or lower`, amount: sum(rankCounts.slice(shown)), shade: 'rank-1' },
    { label: 'Not on their list', amount: placed - sum(rankCounts), shade: 'unplaced' },
    { label: summary.places ? 'Not filled' : 'Unplaced', amount: unplaced, shade: 'unplaced' },
  ];
  const rows = [
    ...rankCounts.slice(0, shown).map((amount, index) => ({ label: `${ordinal(index + 1)} choice`, amount, shade: 'rank-1' })),
    ...rest.filter(({ amount }) => amount > 0),
  ];
  const longest = Math.max(...rows.map(({ amount }) => amount));
  return h(
    'ul',
    { class: 'bars plain' },
    rows.map(({ label, amount, shade }) =>
      h(
        'li',
        {},
        h('span', {}, label),
        bar([[shade, amount]], longest),
        h('span', { class: 'amount' }, `${number(amount)} `, h('span', { class: 'quiet' }, percent(amount, placed + unplaced))),
      ),
    ),
  );
}

/** @param {{ title: string, summary: Api<'Summary'> }[]} outcomes */
export function comparisonChart(outcomes) {
  const legend = [
    ['rank-1', '1st choice'],
    ['rank-2', '2nd'],
    ['rank-3', '3rd or lower'],
    ['unplaced', outcomes[0].summary.places ? 'Not filled' : 'Unplaced'],
  ];
  return [
    h(
      'ul',
      { class: 'bars long-labels plain' },
      outcomes.map(({ title, summary }) => {
        const [{ rankCounts }, { placed, unplaced }] = [summary, inPlaces(summary)];
        const amounts = [rankCounts[0] ?? 0, rankCounts[1] ?? 0, sum(rankCounts.slice(2)), unplaced];
        return h(
          'li',
          {},
          h('span', {}, title),
          bar(
            legend.map(([shade], index) => [shade, amounts[index]]),
            placed + unplaced,
          ),
          h('span', { class: 'amount' }, `${percent(amounts[0], placed + unplaced)} 1st`),
        );
      }),
    ),
    h(
      'p',
      { class: 'row quiet' },
      'From left to right:',
      legend.map(([shade, label]) => h('span', {}, h('span', { class: `swatch ${shade}` }), label)),
    ),
  ];
}

/**
 * A grid with a dot wherever the row's team envies the column's.
 * @param {string[]} teams
 * @param {Api<'TeamEnvy'>[]} pairs
 * @param {(id: string) => string} nameOf
 */
export function envyGrid(teams, pairs, nameOf) {
  const step = teams.length > 16 ? 15 : 26;
  const labels = teams.map(nameOf).map((name) => (name.length > 22 ? `${name.slice(0, 21)}…` : name));
  const margin = 14 + 6.6 * Math.max(...labels.map((label) => label.length));
  const size = margin + step * teams.length;
  const centre = (/** @type {number} */ index) => margin + step * (index + 0.5);
  const squares = teams.flatMap((_, row) =>
    teams.map((__, column) =>
      row === column ? '' : `M${margin + step * column + 1} ${margin + step * row + 1}h${step - 2}v${step - 2}h${2 - step}z`,
    ),
  );
  return h(
    'div',
    { class: 'scroller', role: 'region', 'aria-label': 'Grid of envy', tabindex: 0 },
    svg(
      'svg',
      { class: 'envy', width: size, height: size, role: 'img', 'aria-label': 'Which teams envy which. The same pairs are listed below.' },
      svg('path', { class: 'calm', d: squares.join('') }),
      labels.flatMap((label, index) => [
        svg('text', { x: margin - 6, y: centre(index) + 4, 'text-anchor': 'end' }, label),
        svg('text', { transform: `translate(${centre(index) + 4} ${margin - 6}) rotate(-90)` }, label),
      ]),
      pairs
        .filter(({ team, envies }) => teams.includes(team) && teams.includes(envies))
        .map(({ team, envies }) =>
          svg(
            'circle',
            { class: 'envious', cx: centre(teams.indexOf(envies)), cy: centre(teams.indexOf(team)), r: step * 0.3 },
            svg('title', {}, `${nameOf(team)} envies ${nameOf(envies)}`),
          ),
        ),
    ),
  );
}
