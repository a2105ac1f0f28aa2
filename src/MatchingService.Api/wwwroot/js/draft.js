// The match that is being prepared. It lives in memory only, and outlasts a visit to the other views.
import { api, ApiError } from './api.js';
import { readJson, toRequest } from './request-file.js';

/** @typedef {{ file: File, role: string }} ChosenFile */

/**
 * @typedef {import('./request-file.js').RequestFile & { validation: Api<'Validation'>, reports: Api<'FileReport'>[], warnings: Api<'DataWarning'>[] }} Loaded
 */

/** @typedef {{ preview: Api<'SheetPreview'>, mapping: Api<'SheetMapping'> }} ShownSheet */

/** @typedef {{ question: Api<'Question'>, answer?: string }} Asked */

const standInSeed = 'not drawn yet';

export const roles = new Map([
  ['participants', 'Participants’ preferences'],
  ['teams', 'Teams’ preferences'],
  ['quotas', 'Quotas'],
  ['caps', 'Shared caps'],
  ['linked', 'Couples’ joint choices'],
  ['workbook', 'Everything, in one file'],
  ['allocation', 'An allocation to audit'],
]);

export const draft = {
  /** @type {ChosenFile[]} */
  files: [],
  /** @type {Asked[]} Those that are open, and those that were answered, so that an answer can be changed. */
  questions: [],
  /** @type {Map<string, string>} The import's text fields. */
  fields: new Map(),
  /** @type {Record<string, Api<'SheetMapping'>>} By role, for the sheets that the user has corrected. The others are detected. */
  mapping: {},
  /** @type {Map<string, ShownSheet>} By role. */
  sheets: new Map(),
  /** @type {Loaded | undefined} */
  loaded: undefined,
  /** @type {import('./policy.js').Policy} */
  policy: {},
  /** @type {number | undefined} For each person, once the user has said. */
  places: undefined,
  mechanism: 'two-sided-fair',
  /** @type {import('./parts/best-fit.js').Wishes} What was set on the page. It takes the place of what the files say. */
  bestFit: {},
  seed: '',
  label: '',
};

/** @param {File[]} files A JSON request stands alone. A spreadsheet replaces the one of its name. */
export function addFiles(files) {
  const json = files.find(isJson);
  const kept =
    json || draft.files.some(({ file }) => isJson(file))
      ? []
      : draft.files.filter(({ file }) => !files.some((added) => added.name === file.name));
  for (const file of json ? [json] : files) {
    kept.push({ file, role: json ? 'request' : guessRole(file.name, kept, files.length) });
  }
  if (!kept.some((chosen) => draft.files.includes(chosen))) {
    Object.assign(draft, { label: '', seed: '', policy: {}, places: undefined, bestFit: {} });
  }
  setFiles(kept);
}

/** @param {ChosenFile[]} files Answers about other files could misread these, so they are asked again. A correction stays with its file. */
export function setFiles(files) {
  /** @type {(among: ChosenFile[], role: string) => string | undefined} */
  const nameFor = (among, role) =>
    (among.find((chosen) => chosen.role === role) ?? among.find((chosen) => chosen.role === 'workbook'))?.file.name;
  const kept = Object.entries(draft.mapping).filter(
    ([role]) => nameFor(files, role) && nameFor(files, role) === nameFor(draft.files, role),
  );
  const sheets = new Map([...draft.sheets].filter(([role]) => kept.some(([corrected]) => corrected === role)));
  Object.assign(draft, { files, questions: [], fields: new Map(), mapping: Object.fromEntries(kept), sheets, loaded: undefined });
}

/**
 * @param {Asked} asked
 * @param {string} answer
 */
export function setAnswer(asked, answer) {
  if (isDoubt(asked)) {
    // The answers to later doubts had the earlier one in them.
    const place = draft.questions.indexOf(asked);
    draft.questions = draft.questions.filter((other, index) => index <= place || !isDoubt(other));
    draft.mapping = JSON.parse(answer);
    forgetAssumptions();
  } else {
    setHint(asked.question.role, asked.question.field, answer);
  }
  asked.answer = answer;
}

/**
 * A hint is for detection, so it takes the place of the corrections to the sheet that it is about.
 * @param {string} role
 * @param {string} name
 * @param {string} value
 */
export function setHint(role, name, value) {
  draft.fields.set(name, value);
  delete draft.mapping[role];
  forgetDoubts();
  if (/(Layout|Sheet)$/.test(name)) {
    // A reading names columns, and would overrule this.
    const reading = name.replace(/(Layout|Sheet)$/, 'Reading');
    draft.fields.delete(reading);
    draft.questions = draft.questions.filter(({ question }) => question.field !== reading);
  }
}

/** @param {string} role */
export const isAskedAboutCells = (role) =>
  draft.questions.some(({ question, answer }) => answer === undefined && question.role === role && /(Cells|Scale)$/.test(question.field));

/**
 * @param {string} role
 * @param {Api<'SheetMapping'>} mapping
 * @param {number} [settledColumn] Its role is now the user's own, and no assumption.
 */
export function setMapping(role, mapping, settledColumn) {
  const { preview } = /** @type {ShownSheet} */ (draft.sheets.get(role));
  const columns = preview.columns.map((column, index) => (index === settledColumn ? { ...column, isAssumed: false } : column));
  draft.mapping[role] = mapping;
  draft.sheets.set(role, { preview: { ...preview, columns }, mapping });
  forgetDoubts();
}

export const currentMapping = () => Object.fromEntries([...draft.sheets].map(([role, { mapping }]) => [role, mapping]));

/** @param {File} file The server checks what is in it. */
export async function useMapping(file) {
  const json = await readJson(file);
  if (!json || Object.values(json).length === 0 || !Object.values(json).every((sheet) => sheet?.columns || sheet?.format)) {
    throw new Error(`“${file.name}” is not a mapping. Choose a file that “Save this mapping” made.`);
  }
  draft.mapping = json;
  forgetDoubts();
  forgetAssumptions();
}

/** @param {AbortSignal} signal */
export async function load(signal) {
  draft.loaded = undefined;
  const [{ file, role }] = draft.files;
  const loaded = role === 'request' ? await loadJson(file, signal) : await loadSpreadsheets(signal);
  signal.throwIfAborted();
  draft.loaded = loaded;
  draft.label ||= (draft.files.find((chosen) => chosen.role === 'participants')?.file ?? file).name.replace(/\.\w+$/, '').slice(0, 200);
  return loaded;
}

/**
 * @param {Loaded} loaded
 * @returns {Api<'MatchRequest'>} With the mechanism and seed now chosen.
 */
export function currentRequest({ request }) {
  const mechanism = /** @type {Api<'MatchOptions'>['mechanism']} */ (draft.mechanism);
  const none = /** @type {typeof draft.bestFit} */ ({ goal: undefined, effort: undefined });
  const { apart = request.apart, together = request.together, ...wishes } = mechanism === 'best-fit' ? draft.bestFit : none;
  const options = { ...request.options, ...draft.policy, ...wishes, mechanism, lotterySeed: draft.seed || undefined };
  return { ...request, apart, together, options };
}

/**
 * The seed is chosen last, and some fields are not valid without one.
 * @param {Api<'MatchRequest'>} request
 * @returns {Api<'MatchRequest'>}
 */
export const requestToCheck = (request) => ({
  ...request,
  options: { ...request.options, ...draft.policy, lotterySeed: draft.seed || standInSeed },
});

/** @param {File} file */
export const isJson = (file) => /\.json$/i.test(file.name);

/** @param {Asked} asked Each of a doubt's answers is a whole mapping. */
const isDoubt = ({ question }) => question.field === 'mapping';

function forgetAssumptions() {
  Object.keys(draft.mapping).forEach((role) => draft.sheets.get(role)?.preview.columns.forEach((column) => (column.isAssumed = false)));
}

/** Their answers would undo what has been changed since. */
function forgetDoubts() {
  draft.questions = draft.questions.filter((asked) => !isDoubt(asked));
}

/**
 * @param {File} file
 * @param {AbortSignal} signal
 * @returns {Promise<Loaded>}
 */
async function loadJson(file, signal) {
  // The server sees the file's own bytes first: parsing it here would hide a repeated key.
  const json = await readJson(file);
  const parsed = json && toRequest(json);
  if (parsed?.allocation) {
    await api.verify(file, signal);
  }
  if (parsed && draft.places) {
    parsed.request.options = { ...parsed.request.options, places: draft.places };
  }
  const validation = await api.validate(parsed && (parsed.allocation || draft.places) ? parsed.request : file, signal);
  if (!parsed) {
    throw new Error('This page cannot read that file. Unpack it, and save it as UTF-8.');
  }
  draft.mechanism = parsed.request.options?.mechanism ?? validation.mechanisms[0];
  draft.policy = { criteria: parsed.request.options?.criteria, lottery: parsed.request.options?.lottery };
  draft.seed = String(parsed.request.options?.lotterySeed ?? '');
  return { ...parsed, validation, reports: [], warnings: validation.warnings };
}

/**
 * @param {AbortSignal} signal
 * @returns {Promise<Loaded>}
 */
async function loadSpreadsheets(signal) {
  const form = new FormData();
  draft.files.forEach(({ file, role }) => form.append(role, file));
  draft.fields.forEach((value, name) => form.append(name, value));
  form.append('strict', 'true');
  form.append('places', String(draft.places ?? ''));
  form.append('mapping', new Blob([JSON.stringify(draft.mapping)]), 'mapping.json');
  const imported = await api.importFiles(form, signal).catch((error) => {
    if (error instanceof ApiError) {
      showQuestions(error.problem.questions ?? []);
      showSheets(error.problem);
    }
    throw error;
  });
  showQuestions([]);
  showSheets(imported);
  const { allocation, ...request } = imported.instance;
  const validation = await api.validate({ ...request, options: { ...request.options, lotterySeed: standInSeed } }, signal);

  // The import has already named those who chose nothing.
  const warnings = [...imported.warnings, ...validation.warnings.filter((warning) => warning.code !== 'empty-list')];
  return { request, allocation: allocation ?? undefined, validation, reports: imported.files, warnings };
}

/** @param {readonly Api<'Question'>[]} open */
function showQuestions(open) {
  /** @type {(asked: Asked, question: Api<'Question'>) => boolean} */
  const isSame = (asked, question) => asked.answer === undefined && JSON.stringify(asked.question) === JSON.stringify(question);
  const isSettled = (/** @type {Asked} */ asked) =>
    asked.answer !== undefined && (isDoubt(asked) || !open.some(({ field }) => field === asked.question.field));
  const kept = draft.questions.filter((asked) => isSettled(asked) || open.some((question) => isSame(asked, question)));
  const added = open.filter((question) => !kept.some((asked) => isSame(asked, question)));
  draft.questions = [...kept, ...added.map((question) => ({ question }))];
}

/** @param {Pick<Partial<Api<'Problem'>>, 'mapping' | 'preview'>} answer With no preview, the last one stays, so that a correction can be finished. */
function showSheets({ mapping, preview: previews }) {
  if (!previews) return;
  const mappings = /** @type {Record<string, Api<'SheetMapping'>>} */ (mapping);
  draft.sheets = new Map(
    previews.map((preview) => {
      // Nothing is detected in a corrected sheet, so what was assumed and suggested comes from before.
      const before = draft.sheets.get(preview.role)?.preview;
      const isCorrected = draft.mapping[preview.role] && before?.width === preview.width;
      const shown = preview.areCellsAssumed ? { ...mappings[preview.role], cells: undefined } : mappings[preview.role];
      return [preview.role, { preview: isCorrected ? { ...preview, columns: before.columns } : preview, mapping: shown }];
    }),
  );
}

/**
 * Only a first guess: it is shown beside the file, and can be changed there.
 * @param {string} name
 * @param {ChosenFile[]} others
 * @param {number} batchSize
 */
function guessRole(name, others, batchSize) {
  if (others.length === 0 && batchSize === 1 && /\.(xlsx?|ods|txt)$/i.test(name)) return 'workbook';
  /** @type {[string, RegExp][]} */
  const hints = [
    ['quotas', /quota|capacit|seats|places/i],
    ['linked', /couple|linked/i],
    ['caps', /caps|supervisor|lecturer|region/i],
    ['allocation', /allocation|assignment|result|timetable/i],
    ['participants', /participant|student|applicant|resident|pupil|response|choice|form/i],
    ['teams', /team|project|school|hospital|program|ranking|activit|workshop|course/i],
  ];
  const isFree = (/** @type {string} */ role) => !others.some((other) => other.role === role);
  return (
    hints.find(([role, pattern]) => pattern.test(name) && isFree(role) && (role !== 'caps' || others.length + batchSize > 2))?.[0] ??
    ['participants', 'teams', 'quotas'].find(isFree) ??
    'allocation'
  );
}
