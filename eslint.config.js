import js from '@eslint/js';
import globals from 'globals';

export default [
  { ignores: ['**/bin/', '**/obj/', 'artifacts/'] },
  js.configs.recommended,
  { rules: { eqeqeq: 'error', 'prefer-const': 'error', 'no-var': 'error', 'no-shadow': 'error' } },
  {
    files: ['src/**'],
    languageOptions: { globals: globals.browser },
    rules: {
      // Users' text must stay text.
      'no-restricted-properties': ['error', ...['innerHTML', 'outerHTML', 'insertAdjacentHTML'].map((property) => ({ property }))],
    },
  },
  { files: ['tests/**', '.ci/**'], languageOptions: { globals: globals.node } },
];
