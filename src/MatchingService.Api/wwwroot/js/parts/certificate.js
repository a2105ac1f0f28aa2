import { fill, h } from '../dom.js';
import { count } from '../format.js';
import { badge, card, mark, quiet } from './controls.js';

/** @import { Tone } from './controls.js' */

// Some envy is ordinary wherever a team is popular, so these two are never a fault in an audit either.
const ordinaryEnvy = ['participantEnvyFree', 'teamSdEf1'];

/**
 * @param {Api<'MatchingResult'>} result
 * @param {Api<'PropertyInfo'>[]} properties
 */
export function certificateCard(result, properties) {
  const isAudit = result.mechanism === undefined;
  const items = itemsOf(result, properties);
  const isMain = (/** @type {(typeof items)[number]} */ item) => (isAudit ? !ordinaryEnvy.includes(item.property) : item.guaranteed);
  const others = items.filter((item) => !isMain(item));
  const list = (/** @type {typeof items} */ some) =>
    h(
      'ul',
      { class: 'checklist plain' },
      some.map((item) => checklistItem(item, isAudit)),
    );
  return card(
    'Certificate',
    quiet(
      'Each line was checked on this very allocation, by code that is independent of the mechanism. It cannot detect mistakes in the data that went in.',
    ),
    result.summary.places
      ? quiet(
          'With several places, the lines on fairness speak of each pick: of the seats that were left for it, and of the teams that fitted.',
        )
      : result.teams.some((team) => team.reserves !== undefined) &&
          quiet(
            'Under rules, these lines speak of the seats that no rule has fixed. A reserved or held seat can go to someone ranked lower.',
          ),
    list(items.filter(isMain)),
    others.length > 0 && [
      h(
        'div',
        { class: 'stack tight' },
        h('h3', {}, isAudit ? 'Stricter ideals' : 'Beyond what is promised'),
        quiet(
          isAudit
            ? 'These are often impossible to meet, and missing them wrongs nobody.'
            : 'This mechanism does not aim for these, so missing one is not an error.',
        ),
      ),
      list(others),
    ],
  );
}

/**
 * The titles of what an audit found wrong.
 * @param {Api<'MatchingResult'>} result
 * @param {Api<'PropertyInfo'>[]} properties
 */
export function faultsOf(result, properties) {
  return itemsOf(result, properties)
    .filter((item) => item.holds === false && !ordinaryEnvy.includes(item.property))
    .map((item) => item.title);
}

/**
 * @param {Api<'MatchingResult'>} result
 * @param {Api<'PropertyInfo'>[]} properties
 */
function itemsOf({ certificate }, properties) {
  return properties
    .filter(({ property }) => property in certificate.properties)
    .map((info) => ({ ...info, ...certificate.properties[info.property] }));
}

/**
 * @param {Api<'PropertyInfo'> & Api<'Verdict'>} item
 * @param {boolean} isAudit
 * @returns {[Tone, string]}
 */
function standing({ property, holds, guaranteed }, isAudit) {
  if (holds === null) return ['neutral', 'Not judged'];
  if (holds) return ['good', guaranteed ? 'Guaranteed, and checked' : isAudit ? 'Holds' : 'Not promised, but holds'];
  if (!isAudit) return ['neutral', 'Not met: not promised by this mechanism'];
  return ordinaryEnvy.includes(property) ? ['neutral', 'Not met'] : ['bad', 'Fails'];
}

/**
 * @param {Api<'PropertyInfo'> & Api<'Verdict'>} item
 * @param {boolean} isAudit
 */
function checklistItem(item, isAudit) {
  const [tone, words] = standing(item, isAudit);
  return h(
    'li',
    {},
    mark(tone),
    h(
      'div',
      { class: 'stack tight' },
      h('div', { class: 'row spread' }, h('strong', {}, item.title), badge(tone, words)),
      quiet(item.reason ?? item.meaning),
      item.witnesses.length > 0 &&
        h(
          'details',
          {},
          h('summary', {}, `Show ${count(item.witnesses.length, 'example')}`),
          h(
            'ul',
            { class: 'witnesses' },
            item.witnesses.map((witness) => h('li', {}, witness.message, allMoves(witness.moves ?? []))),
          ),
        ),
    ),
  );
}

/** @param {Api<'Move'>[]} moves The sentence spells out only the first few. */
function allMoves(moves) {
  const list = h('ol');
  const unfold = () =>
    fill(
      list,
      moves.map(({ participant, from, to }) => h('li', {}, `${participant}: from ${from ?? 'no team'} to ${to ?? 'no team'}`)),
    );
  return moves.length > 6 && h('details', { ontoggle: unfold }, h('summary', {}, `Show all ${count(moves.length, 'move')}`), list);
}
