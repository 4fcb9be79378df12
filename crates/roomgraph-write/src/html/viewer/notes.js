// The diagnostics, with the corrections that they suggest.
import { correct, edits, entry, pending } from "./corrections.js";
import { button, item, longList, make, row } from "./dom.js";
import { cellAt, counted, levelName, model, verticesOf, wholeOf } from "./model.js";
import { doorIn, editing } from "./snap.js";
import { state, visit, visitSpot } from "./state.js";
import { roomEntry } from "./tools.js";

/**
 * @import {Fix} from "./corrections.js"
 * @import {Note} from "./model.js"
 */

/** Those that the report lists. The cases of a summary are only on the page. */
export const warnings = model.notes.filter((note) => note.severity === "warning" && !note.isCase);

/** The diagnostics that no pending entry settles, nor the deletion of their own entry. */
export function openNotes() {
  const settled = new Set(pending().map((fix) => fix.settles));
  const reports = new Set(edits.fixes.map((fix) => fix.report));
  return model.notes.filter((note) => (note.entry ? reports.has(note) : !settled.has(note)));
}

/** The rooms that cannot be reached. */
export function cutOff() {
  const cells = openNotes().map(({ code, spot }) =>
    code === "unreachable" && spot ? cellAt(spot) : undefined,
  );
  return new Set(cells.flatMap((cell) => (cell === undefined ? [] : [wholeOf(cell)])));
}

/** @param {Note} note @returns {Fix} */
function suggested(note) {
  const { spot, outline, wall, correction: text, action, message } = note;
  const style = text?.includes('"OUTSIDE"') ? "exit" : "door";
  const shape = wall
    ? { style, link: doorIn(wall) }
    : { style: "room", rings: outline && [outline] };
  return {
    words: `${action}, as ${message}`,
    text,
    spot,
    settles: note,
    marks: spot && [{ level: spot.level, ...shape }],
  };
}

/** Confirms that a closed area is a yard or a shaft. @param {Note} note @returns {Fix} */
function asVoid(note) {
  const { spot, outline: line = [] } = note;
  const text = roomEntry(verticesOf({ level: spot?.level ?? 0, line }), { type: "void" });
  return { words: "Add a void", text, spot, settles: note };
}

/** @param {Note} note */
export function noteLine(note) {
  const { spot, feature, message, action } = note;
  const cell =
    !spot && feature ? model.cells.findIndex(({ ref, name }) => (ref ?? name) === feature) : -1;
  const go = () => (spot ? visitSpot(spot) : visit(cell));
  const line =
    spot || cell >= 0
      ? item(message, spot ? levelName(spot.level) : "", go)
      : make("p", {}, message);
  const apply = action
    ? Object.assign(
        button(action, () => correct([suggested(note)])),
        { title: note.correction },
      )
    : "";
  const keepOut =
    note.outline && action ? button("It is a void", () => correct([asVoid(note)])) : "";
  return keepOut
    ? make("div", {}, line, row(apply, keepOut))
    : make("div", { className: "joined" }, line, apply);
}

/** For each kind of suggestion among some diagnostics, a button that applies them all.
 * @param {Note[]} notes */
export function bulkButtons(notes, least = 2) {
  const open = notes.filter((note) => note.action);
  const buttons = [...new Set(open.map((note) => note.action))].flatMap((action) => {
    const same = open.filter((note) => note.action === action);
    const code = [...new Set(same.map((note) => note.code))].join(", ");
    const text = same.length > 1 ? `Apply all ${same.length}` : "Apply it";
    return same.length < least
      ? []
      : [offer(`${action}`, code, text, () => correct(same.map(suggested)))];
  });
  const text = entry({ infer: "doors" });
  const lackDoors = open.some(
    ({ code, action }) => code === "unreachable" && action === "Add a door",
  );
  if (!lackDoors || !editing.canInfer || pending().some((fix) => fix.text === text)) return buttons;
  const infer = () => {
    // Only the next conversion can tell where they are, so a page with no server shows the entry instead.
    if (!model.savedIn) state.tab = "fixes";
    correct([{ words: "Infer the missing doors", text }]);
  };
  return [offer("Missing doors", "to corridors, kept as guesses", "Infer them", infer), ...buttons];
}

/** @param {string} what @param {string} aside @param {string} text @param {() => void} onclick */
function offer(what, aside, text, onclick) {
  const apply = Object.assign(button(text, onclick), { ariaLabel: `${what}: ${text}` });
  return make(
    "div",
    { className: "joined" },
    make("p", {}, what, " ", make("small", {}, aside)),
    apply,
  );
}

/** Whether the group of each code is open, once the user has chosen. @type {Map<string, boolean>} */
const opened = new Map();

/** A group for each code, which is filled while it is open. */
export function notesPanel() {
  const notes = openNotes();
  const codes = [...new Set(notes.map((note) => note.code))];
  const groups = codes.map((code) => {
    const same = notes.filter((note) => note.code === code);
    same.sort((a, b) => Number(Boolean(b.action)) - Number(Boolean(a.action)));
    const { severity, advice } = same[0];
    const count = make(
      "small",
      {},
      counted(same.filter((note) => note.isCase).length || same.length, severity),
    );
    const title = make("summary", {}, `${severity === "warning" ? "◆ " : ""}${code} `, count);
    const group = make(
      "details",
      { className: severity, open: opened.get(code) ?? severity === "warning" },
      title,
    );
    const fill = () => {
      opened.set(code, group.open);
      if (!group.open || group.childElementCount > 1) return;
      group.append(
        make("p", { className: "quiet" }, advice),
        ...bulkButtons(same),
        longList(code, same, noteLine),
      );
    };
    group.ontoggle = fill;
    fill();
    return group;
  });
  return groups.length ? groups : [make("p", {}, "Nothing was repaired or assumed.")];
}
