// Step 2 of a new match: seeing how the files were read, and correcting that.
import { fill, h, keepingPlace, save } from '../dom.js';
import { currentMapping, draft, isAskedAboutCells, roles, setHint, setMapping, useMapping } from '../draft.js';
import { count, number } from '../format.js';
import { figures } from '../parts/charts.js';
import { columnRoles } from '../parts/column-roles.js';
import { checkbox, errorNotice, field, fileButton, notice, quiet, warningsNotice } from '../parts/controls.js';
import { ruleCounts } from '../parts/rules.js';
import { cellSettings, shapeSettings } from '../parts/sheet-settings.js';
import { understood } from '../parts/understood.js';
import { isAboutPolicy } from './policy-step.js';

/** @import { Loaded, ShownSheet } from '../draft.js' */

/** @param {() => void} reload Called when the reading has been changed. */
export function checkStep(reload) {
  const [sheets, outcome, errors] = Array.from({ length: 3 }, () => h('div', { class: 'stack' }));

  /** @type {Set<string>} */
  const opened = new Set();

  /** @param {ShownSheet} sheet */
  function sheetPanel(sheet) {
    const { role, file, width, columns } = sheet.preview;

    /** @type {(mapping: Api<'SheetMapping'>, settledColumn?: number) => void} */
    const change = (mapping, settledColumn) => {
      setMapping(role, mapping, settledColumn);
      reload();
    };
    const shape = shapeSettings(sheet, change, draft.fields, (name, value) => {
      setHint(role, name, value);
      reload();
    });
    const settings = isAskedAboutCells(role) ? [] : cellSettings(sheet, change).filter(Boolean);
    return h(
      'div',
      { class: 'stack tight', 'data-role': role },
      h(
        'h3',
        {},
        roles.get(role),
        ' ',
        h('span', { class: 'quiet' }, sheet.mapping.sheet ? `${file}, sheet “${sheet.mapping.sheet}”` : file),
      ),
      columnRoles(sheet, change),
      width > columns.length && quiet(`The first ${columns.length} of ${number(width)} columns.`),
      settings.length > 0 && h('div', { class: 'options' }, settings),
      h(
        'details',
        { open: opened.has(role), ontoggle: (event) => (event.target.open ? opened.add(role) : opened.delete(role)) },
        h('summary', {}, 'Header row and layout'),
        h('div', { class: 'options' }, shape),
      ),
    );
  }

  function mappingButtons() {
    /** @param {File} file */
    async function use(file) {
      fill(errors);
      await useMapping(file).then(reload, (error) => fill(errors, errorNotice(error)));
    }

    const download = () => save(new Blob([JSON.stringify(currentMapping(), null, 2)]), 'mapping.json');
    return h(
      'div',
      { class: 'row' },
      h('button', { type: 'button', onclick: download }, 'Save this mapping'),
      fileButton('Use a saved mapping', use),
    );
  }

  /** @param {Loaded | undefined} loaded */
  function lateOffer(loaded) {
    const mapping = draft.sheets.get('participants')?.mapping;
    const silent =
      loaded?.validation.setting === 'quota'
        ? loaded.request.participants.filter((person) => person.preferences?.length === 0 && !person.pinned && !person.current)
        : [];
    return (
      mapping &&
      (silent.length > 0 || mapping.noChoices === 'late') &&
      checkbox('Let those who chose nothing take any seat that is left, after everyone else', mapping.noChoices === 'late', (isLate) => {
        setMapping('participants', { ...mapping, noChoices: isLate ? 'late' : undefined });
        reload();
      })
    );
  }

  function placesQuestion() {
    const value = draft.places ?? draft.loaded?.request.options?.places ?? '';
    const input = h('input', { type: 'number', min: 1, max: 50, value, placeholder: 1 });
    input.onchange = () => {
      if (!input.reportValidity()) return;
      draft.places = input.valueAsNumber || undefined;
      reload();
    };
    return h(
      'div',
      { class: 'options' },
      field(
        'Places for each person',
        input,
        'Several for a project week, a camp or electives. Teams that share a time never go to one person.',
      ),
    );
  }

  function update() {
    const shown = [...draft.sheets.values()].filter((sheet) => !sheet.mapping.format);
    keepingPlace(sheets, () =>
      fill(
        sheets,
        shown.length > 0 && quiet('Above each column is what it was taken for. Change any that is wrong.'),
        shown.map(sheetPanel),
        placesQuestion(),
        lateOffer(draft.loaded),
        draft.sheets.size > 0 && [mappingButtons(), errors],
      ),
    );
    element.hidden = draft.files.length === 0;
  }

  const element = h('section', { class: 'card' }, h('h2', { class: 'step', 'data-step': 2 }, 'Check what was read'), sheets, outcome);
  return { element, outcome, update };
}

/** @param {Loaded} loaded */
export function findings({ request, validation: { participants, teams, seats, places, setting, rules }, warnings }) {
  const spare = seats - (places ?? participants);
  const balance =
    spare === 0
      ? `one for each ${places ? 'place' : 'participant'}`
      : spare > 0
        ? `${count(spare, 'seat')} to spare`
        : `${count(-spare, 'seat')} short`;
  return [
    figures([
      ['Participants', participants, places ? `with ${count(places, 'place')} in all` : undefined],
      ['Teams', teams],
      ['Seats', seats, setting === 'balanced' ? 'no quotas: shared out evenly' : balance],
    ]),
    ...(rules ? ruleCounts(rules) : []),
    understood(request),
    warningsNotice(warnings.filter((warning) => !isAboutPolicy(warning)).map(forThePage)) ||
      notice('good', 'Nothing in the data looks suspicious'),
  ];
}

/** @param {Api<'DataWarning'>} warning Its advice names a form field, for which the page has controls. */
function forThePage(warning) {
  const hasControl = [
    'rule-suggested',
    'best-fit-rule-suggested',
    'order-assumed',
    'ticks-assumed',
    'direction-assumed',
    'no-choices',
    'one-place',
  ].includes(warning.code);
  return hasControl
    ? { ...warning, message: warning.message.replace(/ (Set|If|To let) [^.]*"[^.]*\.$/, ' You can change that above.') }
    : warning;
}
