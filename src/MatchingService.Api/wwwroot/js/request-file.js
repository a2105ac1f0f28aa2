// Reads a JSON request in the browser, so that its options can be changed before it is sent.

/** @typedef {{ request: Api<'MatchRequest'>, allocation?: Allocation }} RequestFile */

/**
 * Undefined when it is not a JSON object: the server then words the fault.
 * @param {Blob} file
 * @returns {Promise<Record<string, any> | undefined>}
 */
export async function readJson(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const isBigEndian = bytes[0] === 0xfe || bytes[0] === 0;
  const text = new TextDecoder(isBigEndian ? 'utf-16be' : bytes[0] === 0xff || bytes[1] === 0 ? 'utf-16le' : 'utf-8').decode(bytes);

  // JavaScript would round an id such as 12345678901234567890. As text it is the same id to the server.
  const exact = /\d{16}/.test(text)
    ? text.replace(/"(?:[^"\\]|\\.)*"|(?<![.\d])-?\d{16,}(?![.\deE])/g, (token) => (token[0] === '"' ? token : `"${token}"`))
    : text;
  try {
    const value = JSON.parse(exact);
    return value !== null && typeof value === 'object' && !Array.isArray(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Field names may be in any letter case. Explanations are left out: the page asks for one when it is wanted.
 * @param {Record<string, any>} json
 * @returns {RequestFile}
 */
export function toRequest(json) {
  const { teams, participants, options, allocation, ...rules } = withLowerCaseNames(json);
  const { mechanism, lotteryseed, ...others } = withLowerCaseNames(options ?? {});
  return {
    request: {
      teams,
      participants,
      ...rules,
      options: { ...others, explain: undefined, compare: undefined, mechanism: mechanism ?? undefined, lotterySeed: lotteryseed },
    },
    allocation: allocation ?? undefined,
  };
}

/**
 * @param {Api<'MatchRequest'>} request
 * @returns {Map<string, string>}
 */
export function teamNamesIn(request) {
  return new Map(request.teams.map(withLowerCaseNames).map((team) => [String(team.id), String(team.name || team.id)]));
}

/**
 * @param {object} object
 * @returns {Record<string, any>}
 */
function withLowerCaseNames(object) {
  return Object.fromEntries(Object.entries(object).map(([name, value]) => [name.toLowerCase(), value]));
}
