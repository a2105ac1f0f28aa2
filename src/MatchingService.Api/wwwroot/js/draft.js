// The match that is being prepared. It lives in memory only, and outlasts a visit to the other views.
import { api, ApiError } from './api.js';
import { readJson, toRequest } from './request-file.js';

/** @typedef {{ file: File, role: string }} ChosenFile */

/**
 * @typedef {import('./request-file.js').RequestFile & { validation: Api<'Validation'>, reports: Api<'FileReport'>[], warnings: Api<'DataWarning'>[] }} Loaded
 */

export const roles = new Map([
  ['participants', 'Participants’ preferences'],
  ['teams', 'Teams’ preferences'],
  ['quotas', 'Quotas'],
  ['workbook', 'Everything, in one file'],
  ['allocation', 'An allocation to audit'],
]);

export const draft = {
  /** @type {ChosenFile[]} */
  files: [],
  /** @type {Map<string, Api<'Question'>>} Every question asked so far, so that an answer can be changed. */
  questions: new Map(),
  /** @type {Map<string, string>} The import's text fields. */
  fields: new Map(),
  /** @type {Loaded | undefined} */
  loaded: undefined,
  mechanism: 'two-sided-fair',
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
    Object.assign(draft, { label: '', seed: '' });
  }
  setFiles(kept);
}

/** @param {ChosenFile[]} files Answers about other files could misread these, so they are asked again. */
export function setFiles(files) {
  Object.assign(draft, { files, questions: new Map(), fields: new Map(), loaded: undefined });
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
  return { ...request, options: { ...request.options, mechanism, lotterySeed: draft.seed || undefined } };
}

/** @param {File} file */
export const isJson = (file) => /\.json$/i.test(file.name);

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
  const validation = await api.validate(parsed?.allocation ? parsed.request : file, signal);
  if (!parsed) {
    throw new Error('This page cannot read that file. Unpack it, and save it as UTF-8.');
  }
  draft.mechanism = parsed.request.options?.mechanism ?? validation.mechanisms[0];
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
  const imported = await api.importFiles(form, signal).catch((error) => {
    (error instanceof ApiError ? error.problem.questions : [])?.forEach((question) => draft.questions.set(question.field, question));
    throw error;
  });
  const { allocation, ...request } = imported.instance;
  const validation = await api.validate(request, signal);

  // The import has already named those who chose nothing.
  const warnings = [...imported.warnings, ...validation.warnings.filter((warning) => warning.code !== 'empty-list')];
  return { request, allocation: allocation ?? undefined, validation, reports: imported.files, warnings };
}

/**
 * Only a first guess: it is shown beside the file, and can be changed there.
 * @param {string} name
 * @param {ChosenFile[]} others
 * @param {number} batchSize
 */
function guessRole(name, others, batchSize) {
  if (others.length === 0 && batchSize === 1 && /\.(xlsx?|txt)$/i.test(name)) return 'workbook';
  /** @type {[string, RegExp][]} */
  const hints = [
    ['quotas', /quota|capacit|seats|places/i],
    ['allocation', /allocation|assignment|result/i],
    ['participants', /participant|student|applicant|resident|pupil|response|choice|form/i],
    ['teams', /team|project|school|hospital|program|ranking/i],
  ];
  const isFree = (/** @type {string} */ role) => !others.some((other) => other.role === role);
  return (
    hints.find(([role, pattern]) => pattern.test(name) && isFree(role))?.[0] ??
    ['participants', 'teams', 'quotas'].find(isFree) ??
    'allocation'
  );
}
