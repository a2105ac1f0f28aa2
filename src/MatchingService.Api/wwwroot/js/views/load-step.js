// Step 1 of a new match: choosing the files, and answering what they leave open.
import { api } from '../api.js';
import { fill, h } from '../dom.js';
import { addFiles, draft, roles, setAnswer, setFiles } from '../draft.js';
import { capitalize } from '../format.js';
import { actionButton, dropzone, quiet, radioGroup, select } from '../parts/controls.js';

/** @param {() => void} reload Called when the files or an answer have changed. */
export function loadStep(reload) {
  const [files, questions, errors] = [
    h('ul', { class: 'plain' }),
    ...['stack questions', 'stack'].map((style) => h('div', { class: style })),
  ];
  const zone = dropzone(
    'Drop your spreadsheets here',
    'The participants’ choices and, if you have them, the teams’ rankings and quotas. CSV, Excel, OpenDocument or JSON.',
    true,
    (chosen) => {
      addFiles(chosen);
      filesChanged();
    },
  );

  /** @type {Map<import('../draft.js').Asked, HTMLElement>} */
  const shownQuestions = new Map();

  function filesChanged() {
    renderFiles();
    reload();
  }

  function renderFiles() {
    shownQuestions.clear();
    fill(questions);
    fill(
      files,
      draft.files.map((chosen) => fileRow(chosen, filesChanged)),
    );
    files.hidden = draft.files.length === 0;
  }

  /** A question that stays is not drawn again, so that the keyboard's focus stays where it is. */
  function update() {
    for (const [asked, group] of [...shownQuestions].filter(([shown]) => !draft.questions.includes(shown))) {
      shownQuestions.delete(asked);
      group.remove();
    }
    for (const asked of draft.questions.filter((one) => !shownQuestions.has(one))) {
      const group = radioGroup(asked.question.text, asked.question.answers.map(asOption), asked.answer, (answer) => {
        setAnswer(asked, answer);
        reload();
      });
      shownQuestions.set(asked, group);
      questions.append(group);
    }
    files.querySelectorAll('.reading').forEach((place, index) => {
      const { file, role } = draft.files[index];
      const reports =
        draft.loaded?.reports.filter((report) => report.file === file.name && (role === 'workbook' || report.role === role)) ?? [];
      fill(
        place,
        reports.map(({ sheet, description }) => quiet(sheet ? `Sheet “${sheet}”, ${description}` : description)),
      );
    });
  }

  /**
   * @param {string} name
   * @param {string} label
   */
  const sampleButton = (name, label) =>
    actionButton(label, '', errors, async () => {
      addFiles([new File([await (await fetch(`samples/${name}.json`)).blob()], `${label} (synthetic).json`)]);
      filesChanged();
    });

  renderFiles();
  const element = h(
    'section',
    { class: 'card' },
    h('h2', { class: 'step', 'data-step': 1 }, 'Load the preferences'),
    zone,
    h(
      'div',
      { class: 'row spread' },
      h(
        'div',
        { class: 'row' },
        h('span', { class: 'quiet' }, 'Or try synthetic data:'),
        sampleButton('school', 'School sample'),
        sampleButton('residency', 'Residency sample'),
        sampleButton('school-reserves', 'Reserved seats sample'),
        sampleButton('school-criteria', 'Admissions policy sample'),
        sampleButton('projects', 'Projects sample'),
        sampleButton('project-week', 'Project week sample'),
        sampleButton('study-groups', 'Mixed groups sample'),
      ),
      actionButton('Download a template workbook', 'link', errors, () => api.download('imports/template', 'matching-template.xlsx')),
    ),
    errors,
    files,
    questions,
  );
  return { element, update };
}

/** @param {Api<'AnswerOption'>} answer What it gives goes on a line of its own. */
function asOption({ value, label }) {
  const [meaning, ...outcome] = label.split(' → ');
  return { value, label: capitalize(meaning), hint: outcome.join(' → ') };
}

/**
 * @param {import('../draft.js').ChosenFile} chosen
 * @param {() => void} changed
 */
function fileRow(chosen, changed) {
  /** @param {import('../draft.js').ChosenFile[]} files */
  function change(files) {
    const [list, position] = [/** @type {HTMLElement} */ (row.parentElement), draft.files.indexOf(chosen)];
    setFiles(files);
    changed();

    // The row that had the focus has just been replaced.
    const next = list.children[position]?.querySelector('select') ?? list.parentElement?.querySelector('button');
    next?.focus();
  }

  const role = select(roles, chosen.role, (value) =>
    change(draft.files.map((other) => (other === chosen ? { ...chosen, role: value } : other))),
  );
  role.ariaLabel = `What ${chosen.file.name} holds`;
  const remove = () => change(draft.files.filter((other) => other !== chosen));
  const row = h(
    'li',
    { class: 'file stack tight' },
    h(
      'div',
      { class: 'row spread' },
      h('strong', {}, chosen.file.name),
      h(
        'div',
        { class: 'row' },
        chosen.role === 'request' ? h('span', { class: 'quiet' }, 'A complete request') : role,
        h('button', { type: 'button', class: 'link', 'aria-label': `Remove ${chosen.file.name}`, onclick: remove }, 'Remove'),
      ),
    ),
    h('div', { class: 'reading stack tight' }),
  );
  return row;
}
