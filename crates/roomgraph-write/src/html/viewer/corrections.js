// The corrections file and its changes. A server saves each one and derives the model again. Without a
// server they are shown on the plan as it is, and kept until they are downloaded.
import { camera } from "./camera.js";
import { cellAt, model } from "./model.js";
import { paths } from "./plan.js";
import { changed, select, state } from "./state.js";

/**
 * @import {Cell, Mark, Note, Spot, Way} from "./model.js"
 * @typedef {string | number | boolean | string[] | {[key: string]: Field}} Field
 * @typedef {object} Fix An entry of the file.
 * @property {string} words
 * @property {Spot} [spot]
 * @property {Note} [report] What became of it, if the model was derived with it.
 * @property {string} [text] That of an entry which is made on this page.
 * @property {Note} [settles]
 * @property {Mark[]} [marks] With `effects`, how a page without a server shows it.
 * @property {[Cell | Way, Partial<Cell & Way>][]} [effects]
 */

const savedText = model.pieces.join("");

/** @type {Fix[]} */
export const saved = model.notes
  .flatMap((report) => (report.entry ? [{ words: report.entry, spot: report.spot, report }] : []))
  .sort((a, b) => (a.report.piece ?? 0) - (b.report.piece ?? 0));

/** The state from before the page was reloaded to show a correction.
 * @type {{texts?: string[], view?: {camera: typeof camera, tab: string, problem: string, spot?: Spot}}} */
const kept = (model.savedIn && JSON.parse(sessionStorage.getItem("roomgraph") ?? "null")) || {};

export const edits = {
  fixes: saved,
  /** What Undo returns to. With a server, texts, unless another program has changed the file.
   * @type {(Fix[] | string)[]} */
  history: kept.texts?.at(-1) === savedText ? kept.texts.slice(0, -1) : [],
  isBusy: false,
  downloaded: savedText,
};

export function restoreView() {
  if (!kept.view) return;
  const { tab, problem, spot } = kept.view;
  Object.assign(camera, kept.view.camera, { width: camera.width, height: camera.height });
  sessionStorage.setItem("roomgraph", JSON.stringify({ texts: kept.texts }));
  Object.assign(state, { tab, problem });
  if (spot) select({ selected: cellAt(spot) ?? null, tab: "details" });
  changed();
}

/** The text of the file with these entries. @param {Fix[]} fixes */
export function correctionsText(fixes = edits.fixes) {
  const gone = saved.filter((fix) => !fixes.includes(fix)).map((fix) => fix.report?.piece);
  const start = model.pieces.filter((_, piece) => !gone.includes(piece)).join("");
  const added = fixes.flatMap((fix) => fix.text ?? []).join("\n");
  const gap =
    !start || !added || start.endsWith("\n\n") ? "" : start.endsWith("\n") ? "\n" : "\n\n";
  return start + gap + added;
}

/** A value as TOML. JSON strings are valid in TOML, except for DEL and half a surrogate pair.
 * @param {Field} value @returns {string} */
function toml(value) {
  if (Array.isArray(value)) return `[${value.map(toml).join(", ")}]`;
  if (typeof value === "object") return `{ ${assignments(value).join(", ")} }`;
  const plain = typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\ufffd") : value;
  return JSON.stringify(plain).replaceAll("\x7f", "\\u007f");
}

/** @param {{[key: string]: Field}} fields */
function assignments(fields) {
  const key = (/** @type {string} */ name) => (/^[a-z]+$/.test(name) ? name : toml(name));
  return Object.entries(fields).map(([name, value]) => `${key(name)} = ${toml(value)}`);
}

/** The name by which a correction refers to a room or door. @param {Cell | Way} thing */
export function handleOf(thing) {
  return thing.handle ?? thing.key ?? "";
}

/** The text of an entry. It records the rooms that it names, or those of its door, unless ids identify
 * them. @param {{[key: string]: Field}} fields @param {number[]} rooms */
export function entry(fields, rooms = []) {
  const cells = rooms.map((i) => model.cells[i]).filter((cell) => cell.was);
  const was = cells.map((cell) => `was.${toml(handleOf(cell))} = ${toml(cell.was ?? {})}`);
  return `${["[[fix]]", ...assignments(fields), ...new Set(was)].join("\n")}\n`;
}

/** @param {string} problem */
export function refuse(problem) {
  state.problem = problem;
  changed();
}

/** @param {string} text @param {typeof edits.history} history @param {Spot} [spot] To select next. */
async function save(text, history, spot) {
  edits.isBusy = true;
  changed();
  try {
    const body = JSON.stringify({ old: savedText, new: text, revision: model.revision });
    const answer = await fetch("corrections", { method: "POST", body });
    state.problem = answer.ok ? "" : `Not saved: ${await answer.text()}`;
    if (answer.ok || answer.status === 409) {
      const problem = state.problem && `${state.problem}. This is the plan as it is now.`;
      const view = { camera, tab: state.tab, problem, spot: answer.ok ? spot : undefined };
      const texts = answer.ok ? [...history.slice(-20), text] : kept.texts;
      sessionStorage.setItem("roomgraph", JSON.stringify({ texts, view }));
      return location.reload();
    }
  } catch {
    state.problem = "Not saved: roomgraph view does not answer";
  }
  edits.isBusy = false;
  changed();
}

/** The values that pending entries have replaced, the latest first. @type {[object, object][]} */
let replaced = [];

/** @param {Fix[]} fixes @param {typeof edits.history} history */
function preview(fixes, history) {
  replaced.forEach(([thing, old]) => Object.assign(thing, old));
  replaced = [];
  for (const [thing, values] of fixes.flatMap((fix) => fix.effects ?? [])) {
    const old = Object.keys(values).map((name) => [name, Reflect.get(thing, name)]);
    replaced.unshift([thing, Object.fromEntries(old)]);
    Object.assign(thing, values);
  }
  Object.assign(edits, { fixes, history });
  paths.clear();
  if ((state.door ?? model.cells[state.selected ?? -1])?.isRemoved) select({});
  changed();
}

/** @param {Fix[]} fixes @param {Spot} [spot] */
function adopt(fixes, spot) {
  if (edits.isBusy) return;
  Object.assign(state, { tool: null, problem: "" });
  if (model.savedIn) save(correctionsText(fixes), [...edits.history, savedText], spot);
  else preview(fixes, [...edits.history, edits.fixes]);
}

/** Adds entries, as one step to undo. @param {Fix[]} fixes @param {Spot} [spot] To select next. */
export function correct(fixes, spot) {
  if (fixes.length === 1 && fixes[0].text === edits.fixes.at(-1)?.text)
    return refuse("That is done already.");
  adopt([...edits.fixes, ...fixes], spot);
}

/** @param {Fix} fix */
export function deleteFix(fix) {
  adopt(edits.fixes.filter((other) => other !== fix));
}

export function undo() {
  const [last, history] = [edits.history.at(-1), edits.history.slice(0, -1)];
  if (last === undefined || edits.isBusy) return;
  if (typeof last === "string") save(last, history);
  else preview(last, history);
}

export function download() {
  const href = URL.createObjectURL(new Blob([correctionsText()], { type: "application/toml" }));
  // A page that lacks the earlier entries must not offer to replace their file.
  const kind = model.hasEarlierCorrections ? "new-entries" : "corrections";
  const name = model.savedIn ?? `${document.title.replace(/(\.\w+)?(\.gz)?$/, "")}.${kind}.toml`;
  Object.assign(document.createElement("a"), { href, download: name }).click();
  edits.downloaded = correctionsText();
}

/** The entries that the model was not derived with. */
export function pending() {
  return edits.fixes.filter((fix) => fix.text);
}

/** @param {Fix} fix */
export function isStale({ report }) {
  return report?.severity === "warning";
}
