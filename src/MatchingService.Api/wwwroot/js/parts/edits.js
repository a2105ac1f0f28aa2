// The forms that each add one pending change: to a person, to a team, or a new person.
import { h } from '../dom.js';
import { count, number } from '../format.js';
import { checkbox, field, openDialog, quiet, select } from './controls.js';

/** @import { Change } from '../pending.js' */

/**
 * @typedef {object} Round
 * @property {Api<'MatchingResult'>} result
 * @property {Map<string, Change>} pending
 * @property {(about: string, change: Change) => void} add
 */

/** @type {Map<Api<'Reply'>, string>} */
export const replyWords = new Map([
  ['accept', 'Accepts'],
  ['accept-and-wait', 'Accepts, and waits for better'],
  ['decline-and-wait', 'Declines, and waits for better'],
  ['decline', 'Declines'],
]);

/** @type {(person: Api<'Assignment'>) => Map<Api<'Reply'>, string>} */
const repliesOpenTo = (person) => (person.team === null ? new Map([['decline', 'Stops waiting']]) : replyWords);

/** @param {string} id A bare number would not read as a name in a sentence. */
const isNumber = (id) => /^\d+$/.test(id);

/** @param {Api<'TeamResult'>} team */
export const teamName = (team) => team.name || (isNumber(team.id) ? `Team ${team.id}` : team.id);

/** @param {Api<'Assignment'>} person */
export const personName = (person) =>
  person.name || (isNumber(person.participant) ? `Participant ${person.participant}` : person.participant);

/** @type {(one: Api<'TeamResult'>, other: Api<'TeamResult'>) => boolean} */
const clash = (one, other) =>
  (one.subject ?? one.id) === (other.subject ?? other.id) || Boolean(one.times?.some((time) => other.times?.includes(time)));

/** @param {Api<'MatchingResult'>} result */
const teamOptions = (result) =>
  new Map([['', 'Choose a team…'], ...result.teams.map((team) => /** @type {const} */ ([team.id, teamName(team)]))]);

/** @type {(round: Round, team: Api<'TeamResult'>) => number} */
const quotaOf = ({ pending }, team) => pending.get(`quota ${team.id}`)?.edit.teams?.[0].quota ?? team.seats;

/** @type {(round: Round, team: Api<'TeamResult'>, quota: number) => void} */
const setQuota = (round, team, quota) =>
  round.add(`quota ${team.id}`, {
    words: `${teamName(team)}: ${count(quota, 'seat')}, from ${number(team.seats)}`,
    edit: { teams: [{ id: team.id, quota }] },
  });

/**
 * A form in a dialog: submitting it closes that.
 * @param {() => void} submit
 * @param {import('../dom.js').Child[]} content
 */
const form = (submit, ...content) => h('form', { method: 'dialog', class: 'stack screen-only', onsubmit: submit }, ...content);

/** @type {(label: string, action: () => void) => HTMLElement} */
const closingButton = (label, action) =>
  h(
    'button',
    {
      type: 'button',
      onclick: (event) => {
        action();
        event.target.closest('dialog').close();
      },
    },
    label,
  );

/**
 * @param {Round} round
 * @param {Api<'Assignment'>} person
 */
export function personEdits(round, person) {
  const [id, name] = [person.participant, personName(person)];
  const picker = Object.assign(
    select(teamOptions(round.result), '', () => {}),
    { required: true },
  );
  const places = round.result.summary.places && round.result.assignments.filter((row) => row.participant === id);
  const hers = round.result.teams.filter((team) => places?.some((row) => row.team === team.id));
  let addsSeat = true;

  function pin() {
    const team = /** @type {Api<'TeamResult'>} */ (round.result.teams.find((other) => other.id === picker.value));
    if (addsSeat && !team.members.includes(id) && team.members.length >= team.seats) setQuota(round, team, quotaOf(round, team) + 1);

    // Of several places, she keeps those that fit beside it.
    const fitting = hers.filter((own) => !clash(own, team));
    const most = round.result.shortfalls?.find((her) => her.participant === id)?.places ?? hers.length;
    const kept = fitting.slice(0, most - 1);
    const lost = hers.filter((own) => own !== team && !kept.includes(own)).map(teamName);
    round.add(`person ${id}`, {
      words: `Pin ${name} to ${teamName(team)}${lost.length > 0 ? `, in place of ${lost.join(' and ')}` : ''}`,
      edit: { participants: [{ id, pinned: places ? [...kept, team].map((own) => own.id) : team.id }] },
    });
  }

  return form(
    pin,
    h('h3', {}, 'Change this in the next round'),
    !places &&
      h(
        'div',
        { class: 'row', role: 'group', 'aria-label': 'Reply' },
        quiet('Reply:'),
        [...repliesOpenTo(person)].map(([reply, words]) =>
          closingButton(words, () =>
            round.add(`person ${id}`, { words: `${name}: ${words.toLowerCase()}`, edit: { replies: { [id]: reply } } }),
          ),
        ),
      ),
    field('Pin to a team', picker, undefined, h('button', {}, 'Pin')),
    checkbox('If that team is full, give it one more seat', true, (checked) => (addsSeat = checked)),
    h(
      'div',
      { class: 'row' },
      closingButton('Withdraw', () => round.add(`person ${id}`, { words: `Withdraw ${name}`, edit: { withdraw: [id] } })),
      person.basis === 'pinned' &&
        closingButton('Unpin', () => round.add(`person ${id}`, { words: `Unpin ${name}`, edit: { participants: [{ id, pinned: null }] } })),
    ),
  );
}

/**
 * @param {Round} round
 * @param {Api<'TeamResult'>} team
 */
export function teamEdits(round, team) {
  const [quota, minimum] = [quotaOf(round, team), team.minimum ?? 0].map((value) =>
    h('input', { type: 'number', min: 0, value, required: true }),
  );

  function change() {
    if (quota.valueAsNumber !== quotaOf(round, team)) setQuota(round, team, quota.valueAsNumber);
    if (minimum.valueAsNumber !== (team.minimum ?? 0)) {
      const patch = minimum.valueAsNumber > 0 ? { minimum: minimum.valueAsNumber } : { minimum: null, optional: null };
      round.add(`minimum ${team.id}`, {
        words: `${teamName(team)}: at least ${count(minimum.valueAsNumber, 'member')}`,
        edit: { teams: [{ id: team.id, ...patch }] },
      });
    }
  }

  const close = () =>
    round.add(`close ${team.id}`, {
      words: `Close ${teamName(team)}, whose ${count(team.members.length, 'member')} must find another place`,
      edit: { removeTeams: [team.id] },
    });
  return form(
    change,
    h('h3', {}, 'Change this in the next round'),
    h('div', { class: 'row' }, field('Quota', quota), field('Minimum', minimum)),
    h('div', { class: 'row' }, h('button', {}, 'Change'), closingButton('Close this team', close)),
  );
}

/** @param {Round} round */
export function openNewPerson(round) {
  const { result } = round;
  const name = h('input', { type: 'text', autocomplete: 'off' });
  const id = h('input', { type: 'text', required: true, autocomplete: 'off' });
  id.oninput = () => {
    const isTaken = round.pending.has(`person ${id.value.trim()}`) || result.assignments.some((row) => row.participant === id.value.trim());
    id.setCustomValidity(isTaken ? 'Someone has this id already.' : '');
  };

  /** @type {HTMLSelectElement[]} */
  const pickers = [];
  const choices = h('div', { class: 'options' });
  function addPicker() {
    const picker = select(teamOptions(result), '', () => picker === pickers.at(-1) && addPicker());
    pickers.push(picker);
    choices.append(field(`Choice ${pickers.length}`, picker));
  }

  const given = { late: true, isAccepted: true };
  function add() {
    const [key, preferences] = [id.value.trim(), [...new Set(pickers.map((picker) => picker.value).filter(Boolean))]];
    const accepting = !given.isAccepted ? [] : preferences.length > 0 ? preferences : result.teams.map((team) => team.id);
    const list = preferences.map((team) => teamOptions(result).get(team)).join(', ') || 'any team';
    round.add(`person ${key}`, {
      words: `Add ${name.value.trim() || key}${given.late ? ', late,' : ''} who wants ${list}`,
      edit: {
        participants: [
          {
            id: key,
            name: name.value.trim() || undefined,
            preferences: preferences.length > 0 ? preferences : undefined,
            late: given.late || undefined,
          },
        ],
        teams: accepting.map((team) => ({ id: team, alsoAccepts: [key] })),
      },
    });
  }

  addPicker();
  openDialog(
    'Add a person',
    'wide',
    form(
      add,
      h('div', { class: 'options' }, field('Id', id), field('Name', name)),
      choices,
      quiet('With no choice, any team will do.'),
      checkbox('Late: comes after everyone who answered on time', true, (checked) => (given.late = checked)),
      checkbox('Those teams accept this person, at the end of their lists', true, (checked) => (given.isAccepted = checked)),
      h('div', {}, h('button', { class: 'primary' }, 'Add')),
    ),
  );
}
