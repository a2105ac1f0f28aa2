// Families' answers to their places: a whole sheet of them, and how many are in.
import { api } from '../api.js';
import { fill, h } from '../dom.js';
import { count, number } from '../format.js';
import { answersIn } from '../pending.js';
import { dropzone, errorNotice, field, openDialog, quiet, select, warningsNotice } from './controls.js';
import { replyWords } from './edits.js';

/** @import { Round } from './edits.js' */

/**
 * @param {string} run
 * @param {Round} round
 */
export function openReplies(run, round) {
  const messages = h('div', { class: 'stack' });

  /** @param {File[]} files */
  async function take([file]) {
    const form = new FormData();
    form.set('replies', file);
    fill(messages, quiet('Reading the replies…'));
    try {
      const { replies, warnings } = await api.importReplies(run, form);
      round.add('replies', { words: `${count(Object.keys(replies).length, 'reply', 'replies')} from ${file.name}`, edit: { replies } });
      fill(messages, warningsNotice(warnings));
      if (warnings.length === 0) messages.closest('dialog')?.close();
    } catch (error) {
      fill(messages, errorNotice(error));
    }
  }

  openDialog(
    'Add a sheet of replies',
    'wide',
    dropzone('Replies', 'A column of participant ids, and one with accept, accept-and-wait, decline or decline-and-wait.', false, take),
    quiet('A sheet to fill in is under Letters and lists. A second sheet replaces the first.'),
    messages,
  );
}

/**
 * Shows how many have answered, and asks what no answer means.
 * @param {string} run
 * @param {Round} round
 */
export function repliesTally(run, round) {
  const words = h('p', { role: 'status' });
  const picker = select(replyWords, 'accept-and-wait', (value) => {
    const unanswered = /** @type {Api<'Reply'>} */ (value);
    round.add('unanswered', { words: `Whoever has not answered: ${replyWords.get(unanswered)?.toLowerCase()}`, edit: { unanswered } });
  });
  const element = h('div', { class: 'stack tight' }, words, field('Whoever has not answered', picker));

  /** @type {Promise<string[]> | undefined} */
  let offers;

  async function update() {
    const { replies, unanswered } = answersIn(round.pending);
    picker.value = unanswered ?? 'accept-and-wait';
    element.hidden = !replies && !unanswered;
    if (element.hidden) return;
    try {
      const ids = await (offers ??= api.offers(run));
      const given = answersIn(round.pending).replies ?? {};
      const answered = ids.filter((id) => Object.hasOwn(given, id)).length;
      words.textContent = `Answered: ${number(answered)} of ${count(ids.length, 'person', 'people')} with a new place.`;
    } catch {
      offers = undefined;
      words.textContent = 'How many have answered could not be fetched.';
    }
  }

  return { element, update };
}
