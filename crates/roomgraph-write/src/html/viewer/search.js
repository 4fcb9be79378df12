// The search field, which finds rooms and doors by name, number, id or type.
import { doorName } from "./details.js";
import { byId, make } from "./dom.js";
import { displayName, isSpace, levelName, model, spotOf } from "./model.js";
import { pick, state, visit, visitDoor } from "./state.js";

/** @typedef {{name: string, aside: string, texts: string[], penalty: number, go: () => void}} Entry */

const MAX_MATCHES = 30;
/** @type {Record<string, string>} */
const SYNONYMS = { elevator: "lift", stairs: "stairway", exit: "entrance" };

/** @param {string | undefined} words */
function plain(words) {
  return (words ?? "").normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
}

/** Everything that can be found. The texts of each entry are in order of priority. @returns {Entry[]} */
function entries() {
  const seen = new Set();
  const cells = model.cells.slice(0, model.building).flatMap((cell, i) => {
    const { name, number, ref, id, key, kind, level } = cell;
    const whole = `${level} ${ref} ${name}`;
    const isRepeat = cell.isPart && seen.has(whole);
    seen.add(whole);
    const go = () => {
      const { selected, awaited } = state;
      visit(i);
      if (awaited) state.selected = selected;
      pick(i);
    };
    const texts = (isRepeat ? [id] : [name, number, ref, id, kind, SYNONYMS[kind], key]).map(plain);
    return {
      name: displayName(cell),
      aside: `${kind}, ${levelName(level)}`,
      texts,
      penalty: isSpace(cell) ? 0 : 3,
      go,
    };
  });
  const doors = model.ways
    .filter((way) => way.key)
    .map((way) => ({
      name: doorName(way),
      aside: `of ${displayName(model.cells[way.cells[0]])}, ${levelName(spotOf(way).level)}`,
      texts: [way.name, way.ref, way.kind, SYNONYMS[way.kind], way.key].map(plain),
      penalty: 3,
      go: () => visitDoor(way),
    }));
  return [...cells, ...doors];
}

/** The matches, best first. A key must match exactly, as its digits would match anything.
 * @param {Entry[]} all @param {string} text */
function search(all, text) {
  const wanted = plain(text.trim());
  const rank = (/** @type {string} */ candidate, /** @type {boolean} */ isKey) => {
    if (candidate === wanted) return 0;
    return isKey
      ? Infinity
      : candidate.startsWith(wanted)
        ? 1
        : candidate.includes(wanted)
          ? 2
          : Infinity;
  };
  const ranked = all.map((entry) => {
    const ranks = entry.texts.map(
      (candidate, i) => rank(candidate, i === entry.texts.length - 1) + i / 10,
    );
    const best = Math.min(...ranks);
    return { entry, order: best + (best < 1 ? entry.penalty / 10 : entry.penalty) };
  });
  const found = ranked.filter(({ order }) => wanted && order < Infinity);
  return found.sort((a, b) => a.order - b.order).map(({ entry }) => entry);
}

export function setUpSearch() {
  const [field, box] = [/** @type {HTMLInputElement} */ (byId("search")), byId("matches")];
  /** @type {Entry[] | undefined} */
  let all;
  /** @type {Entry[]} */
  let matches = [];
  let [active, count] = [0, 0];
  const choose = (/** @type {Entry} */ entry) => {
    field.value = "";
    list();
    field.blur();
    entry.go();
  };
  const list = () => {
    const lines = matches.map((entry, i) => {
      const properties = {
        id: `match-${i}`,
        role: "option",
        ariaSelected: String(i === active),
        onclick: () => choose(entry),
      };
      return make("li", properties, entry.name, " ", make("small", {}, entry.aside));
    });
    const remark = count
      ? `The first ${lines.length} of ${count}; type more to narrow them`
      : "Nothing has this name, id or type";
    const isWhole = count > 0 && count === lines.length;
    box.replaceChildren(...(isWhole ? [] : [make("li", { className: "quiet" }, remark)]), ...lines);
    box.hidden = !field.value.trim();
    field.ariaExpanded = String(!box.hidden);
    field.setAttribute("aria-activedescendant", lines[active]?.id ?? "");
    lines[active]?.scrollIntoView({ block: "nearest" });
  };
  field.oninput = field.onfocus = () => {
    const found = search((all ??= entries()), field.value);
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
  field.onblur = () => (box.hidden = true);
  document.addEventListener("keydown", (event) => {
    const isTyping =
      document.activeElement?.matches("form input") ||
      (document.activeElement === field && field.value);
    if (event.key !== "/" || isTyping) return;
    event.preventDefault();
    field.focus();
  });
}
