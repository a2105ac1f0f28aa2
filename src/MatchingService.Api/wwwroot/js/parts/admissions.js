// The table that authorities publish: whom each team admitted under its criteria, and where the last one stood.
import { h } from '../dom.js';
import { number } from '../format.js';
import { card, quiet } from './controls.js';
import { searchableTable } from './table.js';

const noCategory = 'None of these';
const exact = new Intl.NumberFormat('en', { maximumFractionDigits: 20 });

/** @param {Api<'StepValue'>} step */
export function inWords({ kind, condition, fact, value, isInMetres }) {
  if (kind === 'first') return condition ?? noCategory;
  if (typeof value !== 'number') return `No ${fact}`;
  return isInMetres ? `${number(value)} m away` : `${fact ?? 'Points'}: ${exact.format(value)}`;
}

/**
 * @param {Api<'MatchingResult'>} result
 * @param {AbortSignal} signal
 */
export function admissionsCard(result, signal) {
  const rows = result.teams.filter((team) => team.categories);
  const lines = (/** @type {string[] | undefined} */ texts) => (texts?.length ? texts.map((text) => h('div', {}, text)) : 'None');
  return (
    rows.length > 0 &&
    card(
      'Admissions by criteria',
      quiet('A small count, or the last one’s facts, can point to one person. Check before you publish it.'),
      searchableTable({
        noun: 'team',
        rows,
        wordsOf: (team) => [team.id, team.name],
        signal,
        columns: [
          { heading: 'Team', cell: (team) => team.name || team.id },
          {
            heading: 'Admitted',
            cell: ({ categories, members }) =>
              categories?.length
                ? lines(categories.map(({ condition, admitted }) => `${condition ?? noCategory}: ${number(admitted)}`))
                : number(members.length),
          },
          { heading: 'Last admitted', cell: ({ lastAdmitted }) => lines(lastAdmitted?.map(inWords)) },
        ],
      }),
    )
  );
}
