// Every element is built here. Strings only ever become text nodes, so nothing that a user typed can become markup.

/** @typedef {Node | string | number | null | undefined | false} Leaf */
/** @typedef {Leaf | Leaf[]} Child */
/** @typedef {Record<string, string | number | boolean | null | undefined | ((event: any) => unknown)>} Attributes */

let lastId = 0;

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} [attributes] A function is an event listener; false and null leave the attribute out.
 * @param {Child[]} children
 */
export function h(tag, attributes = {}, ...children) {
  return build(document.createElement(tag), attributes, children);
}

/**
 * @param {string} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function svg(tag, attributes, ...children) {
  return build(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

/**
 * Replaces what an element holds.
 * @param {Element} element
 * @param {Child[]} children
 */
export function fill(element, ...children) {
  const nodes = document.createDocumentFragment();
  for (const child of children.flat()) {
    if (child !== null && child !== undefined && child !== false) {
      nodes.append(child instanceof Node ? child : String(child));
    }
  }
  element.replaceChildren(nodes);
}

/** @param {string} id One that index.html has. */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @param {Blob} content
 * @param {string} fileName
 */
export function save(content, fileName) {
  const address = URL.createObjectURL(content);
  h('a', { href: address, download: fileName }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}

export function newId() {
  return `element-${++lastId}`;
}

/** @param {string} message Read out by a screen reader, and not shown. */
export function announce(message) {
  byId('announcer').textContent = message;
}

/**
 * @template {Element} Built
 * @param {Built} element
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
function build(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') {
      element.addEventListener(name.replace(/^on/, ''), value);
    } else if (value !== null && value !== undefined && value !== false) {
      element.setAttribute(name, value === true ? '' : String(value));
    }
  }
  fill(element, ...children);
  return element;
}

/**
 * Draws a part anew without losing the keyboard's focus, or how far its tables are scrolled.
 * @param {HTMLElement} place
 * @param {() => void} redraw
 */
export function keepingPlace(place, redraw) {
  /** @param {Element} control */
  function keyOf(control) {
    const label = 'labels' in control ? Object(control.labels)[0] : undefined;
    const name = control.getAttribute('data-focus-after') ?? control.ariaLabel ?? (label ?? control).textContent;
    return `${control.closest('[data-role]')?.getAttribute('data-role')} ${name}`;
  }

  const focused = document.activeElement && place.contains(document.activeElement) ? keyOf(document.activeElement) : undefined;
  const scrolled = new Map([...place.querySelectorAll('.scroller')].map((table) => [keyOf(table), table.scrollLeft]));
  redraw();
  place.querySelectorAll('.scroller').forEach((table) => (table.scrollLeft = scrolled.get(keyOf(table)) ?? 0));
  const controls = /** @type {NodeListOf<HTMLElement>} */ (place.querySelectorAll('select, input, button, summary, .scroller'));
  [...controls].find((control) => keyOf(control) === focused)?.focus();
}
