// The changes that are waiting to be run as a revision. They live in memory only, and outlast a visit to the other views.

/** @typedef {{ id: string } & Record<string, any>} Patch */
/** @typedef {{ withdraw?: string[], removeTeams?: string[], participants?: Patch[], teams?: Patch[] } & Answers} Edit */
/** @typedef {{ replies?: Record<string, Api<'Reply'>>, unanswered?: Api<'Reply'>, offerEmptySeats?: boolean }} Answers */
/** @typedef {{ words: string, edit: Edit }} Change */

/** @type {Map<string, Map<string, Change>>} */
const byRun = new Map();

/**
 * @param {string} run
 * @returns {Map<string, Change>} By what each is about, so that a second thought replaces the first.
 */
export function pendingFor(run) {
  const changes = byRun.get(run) ?? new Map();
  byRun.set(run, changes);
  return changes;
}

/**
 * What was entered for one person replaces her row in a sheet of replies.
 * @param {Map<string, Change>} changes
 * @returns {Answers} With no field that is not given.
 */
export function answersIn(changes) {
  const edits = [...changes.values()].map((change) => change.edit);
  const fromSheet = Object.entries(changes.get('replies')?.edit.replies ?? {}).filter(([id]) => !changes.has(`person ${id}`));
  const single = [...changes].flatMap(([about, { edit }]) => (about === 'replies' ? [] : Object.entries(edit.replies ?? {})));
  return {
    ...(edits.some((edit) => edit.replies) && { replies: Object.fromEntries([...fromSheet, ...single]) }),
    ...changes.get('unanswered')?.edit,
    ...changes.get('offer')?.edit,
  };
}

/**
 * Joins the changes to one party, and drops those to anyone who leaves.
 * @param {Change[]} changes
 */
export function toRevision(changes) {
  const edits = changes.map((change) => change.edit);
  const [withdraw, removeTeams] = [edits.flatMap((edit) => edit.withdraw ?? []), edits.flatMap((edit) => edit.removeTeams ?? [])];

  /** @type {(patches: Patch[], leaving: string[]) => Patch[]} */
  function joined(patches, leaving) {
    /** @type {Map<string, Patch>} */
    const byId = new Map();
    for (const patch of patches.filter(({ id }) => !leaving.includes(id))) {
      const earlier = byId.get(patch.id);
      const alsoAccepts = [...(earlier?.alsoAccepts ?? []), ...(patch.alsoAccepts ?? [])];
      byId.set(patch.id, { ...earlier, ...patch, ...(alsoAccepts.length > 0 && { alsoAccepts }) });
    }
    return [...byId.values()];
  }

  return {
    withdraw,
    removeTeams,
    participants: joined(
      edits.flatMap((edit) => edit.participants ?? []),
      withdraw,
    ),
    teams: joined(
      edits.flatMap((edit) => edit.teams ?? []),
      removeTeams,
    ),
  };
}
