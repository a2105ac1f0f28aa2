// The key is kept for this tab only, and is gone when the tab closes.
import { byId, h } from './dom.js';
import { field, notice, openDialog } from './parts/controls.js';

const storageName = 'credential';

/** @type {Promise<boolean> | undefined} */
let asking;

/** @returns {Record<string, string>} */
export function credentialHeaders() {
  const credential = sessionStorage.getItem(storageName);
  if (credential === null) return {};
  return /^eyJ[\w-]+\.[\w-]+\.[\w-]+$/.test(credential) ? { Authorization: `Bearer ${credential}` } : { 'X-Api-Key': credential };
}

/** Resolves to whether a key was given. Requests that are refused together share one dialog. */
export function askForKey() {
  return (asking ??= ask().finally(() => (asking = undefined)));
}

export function setUpForgetButton() {
  byId('forget-key').hidden = sessionStorage.getItem(storageName) === null;
  byId('forget-key').onclick = () => {
    sessionStorage.removeItem(storageName);
    location.reload();
  };
}

async function ask() {
  const input = h('input', { type: 'password', required: true, autofocus: true, autocomplete: 'off', pattern: '\\s*[ -~]+\\s*' });
  const answer = await openDialog(
    'This service needs a key',
    'narrow',
    h(
      'form',
      { method: 'dialog', class: 'stack' },
      sessionStorage.getItem(storageName) !== null &&
        notice('bad', 'That key was not accepted', h('p', {}, 'It may be mistyped or expired.')),
      field('API key or access token', input, 'Ask whoever operates this service. It is kept only until you close this tab.'),
      h('div', { class: 'row' }, h('button', { class: 'primary', value: 'given' }, 'Continue')),
    ),
  );
  if (answer === 'given') {
    sessionStorage.setItem(storageName, input.value.trim());
    setUpForgetButton();
  }
  return answer === 'given';
}
