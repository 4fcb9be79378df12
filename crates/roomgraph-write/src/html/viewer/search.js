// Search fields, which find rooms and doors by name, number, id or type.
import { make } from "./dom.js";
import { displayName, isSpace, levelName, model, say, spotOf } from "./model.js";
import { placeOf } from "./route.js";

/**
 * @import {Way} from "./model.js"
 * @typedef {{thing: number | Way, name: string, aside: string, texts: string[], key?: string,
 *   penalty: number}} Entry
 */

const MAX_MATCHES = 30;
/** @type {Record<string, string>} */
const SYNONYMS = { elevator: "lift", stairs: "stairway", exit: "entrance", toilet: "WC restroom" };

/** Without accents, case, spaces and punctuation, so that "E 023" finds "E023".
 * @param {string | undefined} words */
function plain(words) {
  return (words ?? "")
    .normalize("NFKD")
    .replace(/[\p{M}\p{P}\s]/gu, "")
    .toLowerCase();
}

/** @param {string | undefined} kind */
function wordsFor(kind) {
  return kind
    ? [
        say(kind),
        kind,
        ...(SYNONYMS[kind]?.split(" ") ?? []),
        kind === "exit" ? say("entrance") : "",
      ]
    : [];
}

/** Everything that can be found. The texts of each entry are in order of priority. @returns {Entry[]} */
function entries() {
  const cells = model.cells.slice(0, model.building).map((cell, i) => {
    const { name, number, ref, id, key, kind, level, purpose, whole } = cell;
    const texts = [
      name,
      number,
      ref,
      id,
      number && say("room") + number,
      ...wordsFor(purpose),
      ...wordsFor(kind),
    ];
    const aside = model.isVisitor
      ? ""
      : `${name && number && !name.includes(number) ? number : kind}, `;
    return {
      thing: i,
      name: displayName(cell),
      aside: aside + levelName(level),
      texts: (whole === undefined ? texts : [id]).map(plain),
      key,
      penalty: isSpace(cell) ? 0 : 3,
    };
  });
  const doors = model.ways
    .filter((way) => way.key)
    .map((way) => ({
      thing: way,
      name: placeOf(way)?.name ?? way.name ?? way.kind,
      aside: `${displayName(model.cells[way.cells[0]])}, ${levelName(spotOf(way).level)}`,
      texts: [way.name, way.ref, ...wordsFor(way.kind)].map(plain),
      key: way.key,
      penalty: 3,
    }));
  return [...cells, ...doors];
}

/** The matches, best first. A key must match exactly, as its digits would match anything.
 * @param {Entry[]} all @param {string} text */
function search(all, text) {
  const [wanted, words] = [plain(text), text.split(/\s+/).map(plain)];
  const rank = (/** @type {string} */ candidate) => {
    const at = wanted ? candidate.indexOf(wanted) : -1;
    return at < 0 ? Infinity : candidate === wanted ? 0 : at ? 2 : 1;
  };
  const ranked = all.map((entry) => {
    const hasAll = wanted && words.every((word) => entry.texts.some((each) => each.includes(word)));
    const isExact = [entry.key, entry.name].includes(text.trim());
    const ranks = entry.texts.map((candidate, i) => rank(candidate) + i / 20);
    const best = isExact ? -1 : Math.min(hasAll ? 2.9 : Infinity, ...ranks);
    return { entry, order: best + (best < 1 ? entry.penalty / 10 : entry.penalty) };
  });
  const found = ranked.filter(({ order }) => order < Infinity);
  return found.sort((a, b) => a.order - b.order).map(({ entry }) => entry);
}

/** @param {HTMLInputElement} field @param {(thing: number | Way) => void} take */
export function setUpSearch(field, take) {
  const box = make("ul", {
    id: field.getAttribute("aria-controls") ?? "",
    role: "listbox",
    hidden: true,
  });
  Object.assign(field, {
    role: "combobox",
    ariaExpanded: "false",
    ariaAutoComplete: "list",
    autocomplete: "off",
  });
  field.after(box);
  /** @type {Entry[]} */
  let matches = [];
  /** @type {Entry[]} */
  let all = [];
  let [active, count] = [0, 0];
  const choose = (/** @type {Entry} */ entry) => {
    field.value = "";
    list();
    field.blur();
    take(entry.thing);
  };
  const list = () => {
    const lines = matches.map((entry, i) => {
      const properties = {
        id: `${box.id}-${i}`,
        role: "option",
        ariaSelected: String(i === active),
        onclick: () => choose(entry),
      };
      return make("li", properties, entry.name, " ", make("small", {}, entry.aside));
    });
    const remark = say(count ? "more_matches" : "no_match", { shown: lines.length, all: count });
    const isWhole = count > 0 && count === lines.length;
    box.replaceChildren(...(isWhole ? [] : [make("li", { className: "quiet" }, remark)]), ...lines);
    box.hidden = !field.value.trim();
    field.ariaExpanded = String(!box.hidden);
    field.setAttribute("aria-activedescendant", lines[active]?.id ?? "");
    lines[active]?.scrollIntoView({ block: "nearest" });
  };
  field.addEventListener("focus", () => {
    field.value = "";
    all = entries().filter(({ thing }) => !model.isVisitor || placeOf(thing));
  });
  field.oninput = () => {
    const found = search(all, field.value);
    [matches, active, count] = [found.slice(0, MAX_MATCHES), 0, found.length];
    list();
  };
  field.onkeydown = (event) => {
    if (event.key === "Escape") field.blur();
    const step = ["ArrowUp", "Enter", "ArrowDown"].indexOf(event.key) - 1;
    if (step < -1 || matches.length === 0 || !field.value || event.isComposing) return;
    event.preventDefault();
    active = (active + step + matches.length) % matches.length;
    if (step === 0) choose(matches[active]);
    else list();
  };
  // A press on a match must not take the focus, or the list would close before the click.
  box.onmousedown = (event) => event.preventDefault();
  field.addEventListener("blur", () => (box.hidden = true));
}
