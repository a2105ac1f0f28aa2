// Gathers changes to a result, and runs them as a revision.
import { api, retryKeys } from '../api.js';
import { announce, fill, h } from '../dom.js';
import { actionButton, card, checkbox, field, quiet, radioGroup } from '../parts/controls.js';
import { openNewPerson } from '../parts/edits.js';
import { openReplies, repliesTally } from '../parts/replies.js';
import { answersIn, pendingFor, toRevision } from '../pending.js';
import { mechanismTitle, runName } from './past-runs.js';

const pinning = 'Every place is pinned, for good. Only those who are short of places get more.';
const ways = [
  { value: 'keep', label: 'Nobody loses a place', hint: 'Everyone keeps the seat that they have, or moves to one that they prefer.' },
  { value: 'again', label: 'Match everyone again', hint: 'For a result that has not been announced. Anyone may lose a seat.' },
];

/**
 * @param {Api<'RunInfo'>} run
 * @param {Api<'MatchingResult'>} result
 * @param {import('../api.js').Catalogue} catalogue
 */
export function nextRound(run, result, catalogue) {
  const pending = pendingFor(run.id);
  const [list, errors] = [h('ul', { class: 'plain' }), h('div', { class: 'stack' })];
  const isTimetable = Boolean(result.summary.places);
  const choices = { way: 'keep', releases: Boolean(run.parent) };
  const note = h('input', { type: 'text', maxlength: 2000, autocomplete: 'off' });
  const label = h('input', { type: 'text', maxlength: 200, autocomplete: 'off', value: nextName(runName(run)) });
  const release = checkbox(
    'Also release the places that were held before this run',
    choices.releases,
    (checked) => (choices.releases = checked),
  );
  const takesRules = catalogue.mechanisms.find((known) => known.mechanism === run.mechanism)?.rules.includes('current');
  const way = radioGroup('How to run them', isTimetable ? [{ ...ways[0], hint: pinning }, ways[1]] : ways, choices.way, (chosen) => {
    choices.way = chosen;
    render();
  });
  const keyFor = retryKeys();
  const keepsPlaces = () => choices.way === 'keep' || Object.keys(answersIn(pending)).length > 0;

  /** @type {import('../parts/edits.js').Round} */
  const round = {
    result,
    pending,
    add(about, change) {
      pending.set(about, change);
      render();
      announce(`Pending: ${change.words}`);

      // After the dialog that made the change has given its focus back.
      setTimeout(() => element.focus());
    },
  };

  const tally = repliesTally(run.id, round);

  function render() {
    /** @param {string} about */
    function undo(about) {
      pending.delete(about);
      render();
      element.focus();
    }

    fill(
      list,
      [...pending].map(([about, { words }]) =>
        h(
          'li',
          { class: 'file row spread' },
          h('span', {}, words),
          h('button', { type: 'button', class: 'link', 'aria-label': `Remove: ${words}`, onclick: () => undo(about) }, 'Remove'),
        ),
      ),
    );
    fill(errors);
    form.hidden = pending.size === 0;
    tally.update();

    // Replies and offers of empty seats are about places that are kept.
    way.hidden = Object.keys(answersIn(pending)).length > 0;
    release.hidden = keepsPlaces() || isTimetable || !result.teams[0].reserves;
  }

  async function submit() {
    const keepPlaces = keepsPlaces();
    const revision = {
      ...toRevision([...pending.values()]),
      ...answersIn(pending),
      note: note.value.trim() || undefined,
      keepPlaces,
      releasePlaces: !keepPlaces && choices.releases,
      options: takesRules ? undefined : { mechanism: null },
    };
    const { id } = await api.revise(run.id, revision, label.value.trim(), keyFor(revision));
    pending.clear();
    location.hash = `#/runs/${id}/changes`;
  }

  const form = h(
    'div',
    { class: 'stack' },
    h('div', { class: 'stack tight' }, h('h3', {}, 'Pending changes'), list),
    tally.element,
    way,
    release,
    !takesRules && quiet(`${mechanismTitle(run, catalogue)} cannot hold places, so the next round uses the recommended mechanism.`),
    h(
      'div',
      { class: 'columns' },
      field('Why', note, 'Kept with the run.'),
      field('Name of the new run', label, 'This run stays as it is.'),
    ),
    errors,
    h('div', {}, actionButton('Run the next round', 'primary', errors, submit)),
  );
  const offerEmptySeats = () =>
    round.add('offer', {
      words: 'Give the seats that stay empty to the unplaced, whatever the lists say',
      edit: { offerEmptySeats: true },
    });
  const element = card(
    'Next round',
    quiet(`Choose a person below to ${isTimetable ? '' : 'enter a reply, '}pin or withdraw, or a team to change its quota or close it.`),
    h(
      'div',
      { class: 'row' },
      !isTimetable &&
        h('button', { type: 'button', 'aria-haspopup': 'dialog', onclick: () => openReplies(run.id, round) }, 'Add a sheet of replies'),
      !isTimetable &&
        result.summary.unplaced > 0 &&
        h('button', { type: 'button', onclick: offerEmptySeats }, 'Offer the empty seats to the unplaced'),
      h('button', { type: 'button', 'aria-haspopup': 'dialog', onclick: () => openNewPerson(round) }, 'Add a person'),
    ),
    form,
  );
  element.classList.add('screen-only');
  element.tabIndex = -1;
  render();
  return { element, round };
}

/** @param {string} name */
function nextName(name) {
  const [, stem, round] = /^(.*?)(?:, round (\d{1,6}))?$/s.exec(name) ?? [];
  return `${stem.slice(0, 180).toWellFormed()}, round ${Number(round ?? 1) + 1}`;
}
