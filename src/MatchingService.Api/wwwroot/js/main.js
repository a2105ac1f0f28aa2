// Chooses the view from the address. Each view gets a signal that aborts when the user leaves it.
import { api } from './api.js';
import { setUpForgetButton } from './credential.js';
import { byId, h } from './dom.js';
import { showWhenReady } from './parts/controls.js';
import { draftStudyView, newMatchView } from './views/new-match.js';
import { pastRunsView } from './views/past-runs.js';
import { runView } from './views/run.js';

let leaving = new AbortController();

/**
 * @param {string} path
 * @param {AbortSignal} signal
 */
async function viewFor(path, signal) {
  const catalogue = await api.catalogue();
  const run = /^runs\/([0-9a-f-]{36})(?:\/(changes|letters|compare|audit))?$/i.exec(path);
  const list = /^runs(?:\?page=([1-9]\d{0,5}))?$/.exec(path);
  if (run) return runView(run[1], run[2]?.toLowerCase() ?? '', catalogue, signal);
  if (list) return pastRunsView(Number(list[1] ?? 1), catalogue, signal);
  if (path === 'compare' || path === 'audit') return draftStudyView(path, catalogue, signal);
  if (path === '') return newMatchView(catalogue, signal);
  return h('div', { class: 'card empty' }, h('h1', {}, 'There is no such page'), h('a', { href: '#/runs' }, 'See your past runs'));
}

/** @param {Event} [navigation] Absent on the first load, when the focus should stay at the top. */
async function show(navigation) {
  leaving.abort();
  leaving = new AbortController();
  const { signal } = leaving;
  const path = location.hash.replace(/^#\/?/, '');
  document.querySelectorAll('dialog').forEach((dialog) => dialog.close());
  byId('nav-runs').ariaCurrent = path.startsWith('runs') ? 'page' : null;
  byId('nav-new').ariaCurrent = path.startsWith('runs') ? null : 'page';
  if (navigation) {
    byId('view').focus();
    scrollTo(0, 0);
  }
  await showWhenReady(byId('view'), 'Loading…', () => viewFor(path, signal), signal);
  document.title = [byId('view').querySelector('h1')?.textContent, 'MatchingService'].filter(Boolean).join(' · ');
}

addEventListener('hashchange', show);
byId('skip').onclick = () => byId('view').focus();

// A file dropped beside the drop zone would otherwise replace the page, and lose what was loaded.
addEventListener('dragover', (event) => event.preventDefault());
addEventListener('drop', (event) => event.preventDefault());

setUpForgetButton();
show();
