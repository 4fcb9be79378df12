// The corrections that are made on the page. A server saves each one and derives the model again.
// Without a server they are kept until they are downloaded.
import { camera } from "./camera.js";
import { model } from "./model.js";
import { changed, state } from "./state.js";

/**
 * @import {Spot} from "./model.js"
 * @typedef {{label: string, before: string, after: string, spots: Spot[]}} Step
 * @typedef {string | number | boolean | string[] | {[key: string]: Field}} Field
 */

/** The state from before the page was reloaded to show a correction.
 * @type {{steps: Step[], camera: typeof camera, tab: string} | null} */
const kept = model.savedIn ? JSON.parse(sessionStorage.getItem("roomgraph") ?? "null") : null;

export const edits = {
  /** The steps that can be undone. They are dropped if another program has changed the file. */
  steps: kept?.steps.at(-1)?.after === model.corrections ? kept.steps : [],
  problem: "",
  isBusy: false,
  downloaded: model.corrections,
};

export function restoreView() {
  if (!kept?.camera) return;
  Object.assign(camera, kept.camera, { width: camera.width, height: camera.height });
  state.tab = kept.tab;
  sessionStorage.setItem("roomgraph", JSON.stringify({ steps: edits.steps }));
}

export function correctionsText() {
  return edits.steps.at(-1)?.after ?? model.corrections;
}

/** A value as TOML. JSON strings are valid in TOML, except for the character DEL. @param {Field} value
 * @returns {string} */
function toml(value) {
  if (Array.isArray(value)) return `[${value.map(toml).join(", ")}]`;
  if (typeof value === "object") return `{ ${assignments(value).join(", ")} }`;
  return JSON.stringify(value).replaceAll("\x7f", "\\u007f");
}

/** @param {{[key: string]: Field}} fields */
function assignments(fields) {
  return Object.entries(fields).map(([name, value]) => `${name} = ${toml(value)}`);
}

/** @param {Step[]} steps @param {string} text */
async function adopt(steps, text) {
  if (edits.isBusy) return;
  edits.problem = "";
  if (!model.savedIn) {
    edits.steps = steps;
    return changed();
  }
  edits.isBusy = true;
  changed();
  try {
    const body = JSON.stringify({ old: model.corrections, new: text });
    const answer = await fetch("corrections", { method: "POST", body });
    if (answer.ok) {
      sessionStorage.setItem("roomgraph", JSON.stringify({ steps, camera, tab: state.tab }));
      return location.reload();
    }
    edits.problem = `Not saved: ${await answer.text()}`;
  } catch {
    edits.problem = "Not saved: roomgraph view does not answer";
  }
  edits.isBusy = false;
  changed();
}

/** Adds an entry, given as its text or as its fields.
 * @param {string} label @param {string | {[key: string]: Field}} entry @param {Spot[]} spots */
export function correct(label, entry, spots) {
  const text = typeof entry === "string" ? entry : `[[fix]]\n${assignments(entry).join("\n")}\n`;
  const before = correctionsText();
  const after = before + (before ? (before.endsWith("\n") ? "\n" : "\n\n") : "") + text;
  return adopt([...edits.steps, { label, before, after, spots }], after);
}

export function undo() {
  const last = edits.steps.at(-1);
  if (last) adopt(edits.steps.slice(0, -1), last.before);
}

export function download() {
  const href = URL.createObjectURL(new Blob([correctionsText()], { type: "application/toml" }));
  // A page that lacks the earlier entries must not offer to replace their file.
  const kind = model.hasEarlierCorrections ? "new-entries" : "corrections";
  const name = model.savedIn ?? `${document.title.replace(/(\.\w+)?(\.gz)?$/, "")}.${kind}.toml`;
  Object.assign(document.createElement("a"), { href, download: name }).click();
  edits.downloaded = correctionsText();
}

/** The corrections that the plan does not show yet. */
export function pending() {
  return model.savedIn ? [] : edits.steps;
}
