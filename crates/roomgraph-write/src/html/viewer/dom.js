// Makes elements. Users' text goes in as text nodes only, never as markup.

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 */
export function make(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, /** @type {object} */ (properties));
  element.append(...children);
  return element;
}

/** A clickable list item. @param {string} text @param {string} aside
 * @param {() => void} onclick */
export function item(text, aside, onclick) {
  return make("button", { className: "item", onclick }, text, " ", make("small", {}, aside));
}

/** @param {string} text @param {boolean} checked @param {(checked: boolean) => void} set */
export function checkbox(text, checked, set) {
  const input = make("input", { type: "checkbox", checked });
  input.onchange = () => set(input.checked);
  return make("label", {}, input, text);
}

/** @param {string} text @param {() => void} onclick */
export function button(text, onclick) {
  return make("button", { type: "button", onclick }, text);
}

/** @param {(Node | string)[]} children */
export function row(...children) {
  return make("div", { className: "row" }, ...children);
}

/** A definition list of the names that have a value.
 * @param {(string | null | undefined)[][]} rows */
export function facts(rows) {
  const pairs = rows.flatMap(([name, value]) =>
    value ? [make("dt", {}, name ?? ""), make("dd", {}, value)] : [],
  );
  return make("dl", {}, ...pairs);
}

/** Replaces an element's children, and keeps the keyboard focus at the same position.
 * @param {HTMLElement} element @param {Node[]} children */
export function refill(element, children) {
  const controls = () => [
    .../** @type {NodeListOf<HTMLElement>} */ (element.querySelectorAll("button, input, select")),
  ];
  const place = controls().findIndex((control) => control === document.activeElement);
  element.replaceChildren(...children);
  if (place >= 0) (controls()[place] ?? controls()[0])?.focus();
}

/** How many items the user has asked to see of each long list. @type {Map<string, number>} */
const lengths = new Map();

/** The first items of a list, and a button for more.
 * @template T @param {string} name @param {T[]} all @param {(each: T) => Node} line */
export function longList(name, all, line, atFirst = 10) {
  const shown = Math.max(lengths.get(name) ?? 0, atFirst);
  const list = make("div", {}, ...all.slice(0, shown).map(line));
  const more = () => {
    lengths.set(name, shown + 100);
    list.replaceWith(longList(name, all, line));
  };
  if (all.length > shown) list.append(button(`Show more of the ${all.length}`, more));
  return list;
}
