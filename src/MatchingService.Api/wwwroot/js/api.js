// The page's only way to the server: the public API, as any other client uses it.
import { askForKey, credentialHeaders } from './credential.js';
import { save } from './dom.js';
import { randomDigits } from './format.js';

/** A refusal, or a failure to reach the server (status 0). */
export class ApiError extends Error {
  /** @param {Partial<Api<'Problem'>> & { status: number, detail: string }} problem */
  constructor(problem) {
    super(problem.detail);
    this.problem = problem;
  }

  get isPassing() {
    return [0, 429, 502, 503, 504].includes(this.problem.status);
  }
}

/** @typedef {{ mechanisms: Api<'MechanismInfo'>[], properties: Api<'PropertyInfo'>[] }} Catalogue */

/**
 * Pressing a button again after a lost answer finds the same run. Other choices make another key, and so another run.
 * @returns {(choices: unknown) => string}
 */
export function retryKeys() {
  /** @type {Map<string, string>} */
  const keys = new Map();
  return (choices) => {
    const text = JSON.stringify(choices);
    const key = keys.get(text) ?? randomDigits(4);
    keys.set(text, key);
    return key;
  };
}

/** @type {Catalogue | undefined} */
let knownCatalogue;

export const api = {
  /** @returns {Promise<Catalogue>} */
  catalogue: async () => (knownCatalogue ??= { mechanisms: await json('mechanisms'), properties: await json('properties') }),

  /** @type {(form: FormData, signal: AbortSignal) => Promise<Api<'ImportResult'>>} */
  importFiles: (form, signal) => json('imports', { method: 'POST', body: form, signal }),

  /** @type {(form: FormData, signal: AbortSignal) => Promise<Api<'AllocationImport'>>} */
  importAllocation: (form, signal) => json('imports/allocation', { method: 'POST', body: form, signal }),

  /** @type {(id: string, form: FormData) => Promise<Api<'RepliesImport'>>} */
  importReplies: (id, form) => json(`imports/replies?run=${id}`, { method: 'POST', body: form }),

  /** @type {(request: Api<'MatchRequest'> | Blob, signal: AbortSignal, team?: string) => Promise<Api<'Validation'>>} */
  validate: (request, signal, team) =>
    post(team === undefined ? 'validations' : `validations?${new URLSearchParams({ team })}`, request, { signal }),

  /** @type {(request: Api<'VerificationRequest'> | Blob, signal?: AbortSignal) => Promise<Api<'MatchingResult'>>} */
  verify: (request, signal) => post('verifications', request, { signal }),

  /** @type {(request: Api<'MatchRequest'>, signal: AbortSignal) => Promise<Api<'Comparison'>>} */
  compare: (request, signal) => post('comparisons', request, { signal }),

  /** @type {(request: Api<'MatchRequest'>, label: string, key: string) => Promise<Api<'RunInfo'>>} */
  submit: (request, label, key) => post(`runs?${new URLSearchParams({ label })}`, request, { headers: { 'Idempotency-Key': key } }),

  /** @type {(id: string, revision: object, label: string, key: string) => Promise<Api<'RunInfo'>>} */
  revise: (id, revision, label, key) =>
    post(`runs/${id}/revisions?${new URLSearchParams({ label })}`, revision, { headers: { 'Idempotency-Key': key } }),

  /** @type {(id: string, from: string, signal: AbortSignal) => Promise<Api<'RunChanges'>>} */
  changes: (id, from, signal) => json(`runs/${id}/changes?${new URLSearchParams({ from })}`, { signal }),

  /** @type {(id: string, team: string) => Promise<Api<'TeamWaitingList'>>} */
  waitingList: async (id, team) => (await json(`runs/${id}/waiting-lists?${new URLSearchParams({ team })}`)).teams[0],

  /** @type {(id: string) => Promise<string[]>} */
  offers: async (id) => (await json(`runs/${id}/offers`)).participants,

  /** @type {(page: number, signal: AbortSignal) => Promise<Api<'RunPage'>>} */
  runs: (page, signal) => json(`runs?page=${page}&pageSize=20`, { signal }),

  /** @type {(id: string, signal: AbortSignal) => Promise<Api<'RunInfo'>>} */
  run: (id, signal) => json(`runs/${id}`, { signal }),

  /** @type {(id: string, signal: AbortSignal) => Promise<Api<'MatchingResult'>>} */
  result: (id, signal) => json(`runs/${id}/result`, { signal }),

  /** @type {(id: string, signal: AbortSignal) => Promise<Blob>} */
  instance: async (id, signal) => (await call(`runs/${id}/instance`, { signal })).blob(),

  /** @type {(id: string, participant: string) => Promise<Api<'Explanation'>>} */
  explain: (id, participant) => json(`runs/${id}/explanation?${new URLSearchParams({ participant })}`),

  /** @type {(id: string) => Promise<Api<'RunInfo'>>} */
  cancel: (id) => json(`runs/${id}/cancellation`, { method: 'POST' }),

  /** @param {string} id */
  erase: (id) => call(`runs/${id}`, { method: 'DELETE' }),

  /**
   * A plain link could not carry the key. Gives what Excel cannot show of the file, if anything.
   * @param {string} route
   * @param {string} fileName
   */
  async download(route, fileName) {
    const response = await call(route);
    save(await response.blob(), fileName);
    return response.headers.get('Export-Warning');
  },
};

/**
 * @param {string} route
 * @param {object | Blob} body
 * @param {{ signal?: AbortSignal, headers?: Record<string, string> }} extras
 */
function post(route, body, { signal, headers }) {
  return json(route, {
    method: 'POST',
    signal,
    body: body instanceof Blob ? body : JSON.stringify(body),
    headers: { 'Content-Type': 'application/json', ...headers },
  });
}

/**
 * @param {string} route
 * @param {RequestInit} [init]
 */
async function json(route, init) {
  return (await call(route, init)).json();
}

/**
 * @param {string} route
 * @param {RequestInit} [init]
 * @returns {Promise<Response>}
 */
async function call(route, init = {}) {
  const response = await fetch(`api/v1/${route}`, { ...init, headers: { ...init.headers, ...credentialHeaders() } }).catch((error) => {
    throw init.signal?.aborted
      ? error
      : new ApiError({ status: 0, detail: 'The server cannot be reached. Check your connection, and try again.' });
  });
  if (response.status === 401 && (await askForKey())) {
    return call(route, init);
  }
  if (!response.ok) {
    // A proxy in between may answer with something that is not a problem document.
    throw new ApiError({
      status: response.status,
      detail: `The server answered with status ${response.status}.`,
      ...(await response.json().catch(() => ({}))),
    });
  }
  return response;
}
