// The small pieces that every view uses.
import { announce, fill, h, newId } from '../dom.js';
import { count } from '../format.js';

/** @import { Child } from '../dom.js' */
/** @typedef {'good' | 'caution' | 'bad' | 'neutral' | 'info'} Tone */

// Each tone has its own sign, so that nothing is told by colour alone.
const signs = { good: '✓', caution: '!', bad: '✕', neutral: '–', info: 'i' };

/** @param {Tone} tone */
export const mark = (tone) => h('span', { class: `mark ${tone}`, 'aria-hidden': 'true' }, signs[tone]);

/**
 * @param {Tone} tone
 * @param {string} text
 */
export const badge = (tone, text) => h('span', { class: `badge ${tone}` }, text);

/** @param {string} text */
export const quiet = (text) => h('p', { class: 'quiet' }, text);

/**
 * @param {string} title
 * @param {Child[]} content
 */
export const card = (title, ...content) => h('section', { class: 'card' }, h('h2', {}, title), ...content);

/**
 * @param {Tone} tone
 * @param {string} title
 * @param {Child[]} content
 */
export function notice(tone, title, ...content) {
  return h('div', { class: `notice ${tone}`, role: tone === 'bad' ? 'alert' : null }, mark(tone), h('strong', {}, title), ...content);
}

/** @param {Api<'DataWarning'>[]} warnings */
export function warningsNotice(warnings) {
  return (
    warnings.length > 0 &&
    notice(
      'caution',
      `${count(warnings.length, 'thing')} to check in the data`,
      h(
        'ul',
        {},
        warnings.map((warning) => h('li', {}, warning.message)),
      ),
    )
  );
}

/**
 * @param {unknown} error
 * @param {() => void} [retry]
 */
export function errorNotice(error, retry) {
  /** @type {Partial<Api<'Problem'>>} */
  const problem = Object(error).problem ?? {};
  const asked = problem.questions?.map((question) => question.field) ?? [];
  const faults = Object.entries(problem.errors ?? {}).filter(([place]) => !asked.includes(place));
  if (problem.errors) {
    // A spreadsheet's message names its row and column. For JSON, the path does.
    const total = (problem.totalErrors ?? 0) - asked.filter((place) => problem.errors?.[place]).length;
    return (
      faults.length > 0 &&
      notice(
        'bad',
        `${count(total, 'problem')} to mend`,
        h(
          'ul',
          {},
          faults.flatMap(([place, messages]) =>
            messages.map((message) => h('li', {}, /\[\d/.test(place) && [h('code', {}, place), ' '], message)),
          ),
        ),
        total > 100 && quiet('The first 100 are shown.'),
      )
    );
  }
  return notice(
    'bad',
    problem.status === 404 ? 'Not found' : 'That did not work',
    h('p', {}, problem.status === 401 ? 'This service needs a key.' : String(Object(error).message)),
    problem.status === 500 && quiet(`For the operator: trace ${problem.traceId}`),
    retry && problem.status !== 404 && h('div', {}, h('button', { type: 'button', onclick: retry }, 'Try again')),
  );
}

/**
 * Shows that work is under way, and then its outcome or its error.
 * @param {HTMLElement} place
 * @param {string} message
 * @param {() => Promise<Child>} work
 * @param {AbortSignal} [signal] Once it has aborted, the place is no longer this work's to fill.
 */
export async function showWhenReady(place, message, work, signal) {
  fill(place, h('p', { class: 'waiting' }, message));
  announce(message);
  const content = await work().catch((error) => errorNotice(error, () => showWhenReady(place, message, work, signal)));
  if (!signal?.aborted) {
    fill(place, content);
    announce(place.querySelector('h1, h2, legend, strong')?.textContent ?? '');
  }
}

/**
 * A button that cannot be pressed twice at once, and whose failure is shown.
 * @param {string} label
 * @param {string} style
 * @param {HTMLElement} errors
 * @param {() => Promise<unknown>} action
 */
export function actionButton(label, style, errors, action) {
  const button = h('button', { type: 'button', class: style }, label);
  button.onclick = async () => {
    // Not "disabled", which would take the keyboard's focus away.
    if (button.ariaDisabled === 'true') return;
    button.ariaDisabled = 'true';
    fill(errors);
    await action().catch((error) => fill(errors, errorNotice(error)));
    button.ariaDisabled = null;
  };
  return button;
}

/**
 * @param {string} label
 * @param {HTMLElement} messages
 * @param {() => Promise<string | null>} download Gives a warning about the file, if there is one.
 */
export function exportButton(label, messages, download) {
  return actionButton(label, '', messages, async () => {
    const warning = await download();
    if (warning) fill(messages, notice('caution', 'Excel cannot show all of this file', h('p', {}, warning)));
  });
}

/**
 * @param {string} label
 * @param {HTMLElement} control
 * @param {string} [hint]
 * @param {Child} [beside]
 */
export function field(label, control, hint, beside) {
  control.id = newId();
  if (hint) control.setAttribute('aria-describedby', `${control.id}-hint`);
  return h(
    'div',
    { class: 'field' },
    h('label', { for: control.id }, label),
    h('div', { class: 'row' }, control, beside),
    hint && h('p', { class: 'quiet', id: `${control.id}-hint` }, hint),
  );
}

/**
 * @param {string} legend
 * @param {{ value: string, label: string, hint?: string, disabled?: boolean }[]} options
 * @param {string | undefined} chosen
 * @param {(value: string) => void} choose
 * @param {string} [name] Groups with one name share one choice.
 */
export function radioGroup(legend, options, chosen, choose, name = newId()) {
  return h(
    'fieldset',
    {},
    h('legend', {}, legend),
    h(
      'div',
      { class: 'options' },
      options.map(({ value, label, hint, disabled }) =>
        h(
          'label',
          { class: 'option' },
          h('input', { type: 'radio', name, checked: value === chosen, disabled, onchange: () => choose(value) }),
          h('span', {}, hint ? [h('strong', {}, label), h('span', { class: 'quiet' }, hint)] : label),
        ),
      ),
    ),
  );
}

/**
 * @param {string} label
 * @param {boolean} checked
 * @param {(checked: boolean) => void} choose
 */
export const checkbox = (label, checked, choose) =>
  h('label', { class: 'check' }, h('input', { type: 'checkbox', checked, onchange: (event) => choose(event.target.checked) }), label);

/**
 * @param {Map<string, string>} options Values with their labels.
 * @param {string} chosen
 * @param {(value: string) => void} choose
 */
export function select(options, chosen, choose) {
  return h(
    'select',
    { onchange: (event) => choose(event.target.value) },
    [...options].map(([value, label]) => h('option', { value, selected: value === chosen }, label)),
  );
}

/**
 * @param {string} title
 * @param {string} hint
 * @param {boolean} multiple
 * @param {(files: File[]) => void} take
 */
export function dropzone(title, hint, multiple, take) {
  const takeAny = (/** @type {FileList | null | undefined} */ files) => files?.length && take([...files]);
  const input = h('input', { type: 'file', multiple, hidden: true, accept: '.csv,.tsv,.txt,.xlsx,.xls,.ods,.json' });
  input.onchange = () => {
    takeAny(input.files);

    // So that choosing the same file again, after mending it, is noticed.
    input.value = '';
  };
  const zone = h(
    'div',
    { class: 'dropzone' },
    h('strong', {}, title),
    quiet(hint),
    input,
    h('button', { type: 'button', onclick: () => input.click() }, multiple ? 'Choose files' : 'Choose a file'),
  );
  zone.ondragover = () => zone.classList.add('over');
  zone.ondragleave = () => zone.classList.remove('over');
  zone.ondrop = (event) => {
    zone.classList.remove('over');
    takeAny(event.dataTransfer?.files);
  };
  return zone;
}

/**
 * Resolves, when the dialog closes, to the value of the button that closed it.
 * @param {string} title
 * @param {'narrow' | 'wide'} width
 * @param {Child[]} content
 * @returns {Promise<string>}
 */
export function openDialog(title, width, ...content) {
  const titleId = newId();
  const dialog = h(
    'dialog',
    { class: width, 'aria-labelledby': titleId },
    h(
      'div',
      { class: 'stack' },
      h(
        'div',
        { class: 'row spread' },
        h('h2', { id: titleId }, title),
        h('button', { type: 'button', class: 'link screen-only', onclick: (event) => event.target.closest('dialog').close() }, 'Close'),
      ),
      ...content,
    ),
  );
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) =>
    dialog.addEventListener('close', () => {
      dialog.remove();
      resolve(dialog.returnValue);
    }),
  );
}

/**
 * A button that asks for one JSON file.
 * @param {string} label
 * @param {(file: File) => Promise<void>} take
 */
export function fileButton(label, take) {
  const input = h('input', { type: 'file', accept: '.json', hidden: true });
  input.onchange = async () => {
    await take(/** @type {FileList} */ (input.files)[0]);
    input.value = '';
  };
  return h('span', {}, h('button', { type: 'button', onclick: () => input.click() }, label), input);
}
