// What the user has chosen, and the actions that change it.
import { camera, corners, fit, frame, isInView } from "./camera.js";
import { boxes, floors, model, network, spotOf, verticesOf } from "./model.js";
import { findRoute } from "./route.js";

/**
 * @import {Note, Spot, Way} from "./model.js"
 * @import {Found} from "./route.js"
 */

const busiest = floors.reduce(
  (best, cells, i) => (cells.length > floors[best].length ? i : best),
  0,
);

export const state = {
  level: model.route?.stretches[0].level ?? model.ground ?? busiest,
  tab: model.route ? "route" : "details",
  selected: /** @type {number | null} */ (null),
  /** The thin door that was picked, in place of a cell. */
  door: /** @type {Way | null} */ (null),
  /** What is done with the next room that is picked, if a correction waits for one. */
  awaited: /** @type {{hint: string, take: (cell: number) => void} | null} */ (null),
  /** The spot of the diagnostic that was picked. */
  marked: /** @type {Spot | null} */ (null),
  from: /** @type {number | null} */ (null),
  to: /** @type {number | null} */ (null),
  profile: model.profiles[0],
  byTime: false,
  avoidsSteps: false,
  found: /** @type {Found | null} */ (null),
  layers: new Set(model.analysis ? [] : [network]),
  showsEgress: Boolean(model.analysis),
  showsNames: true,
  showsWarnings: true,
};

export function changed() {
  document.dispatchEvent(new Event("modelview"));
}

/** @param {number} level */
export function showLevel(level) {
  const wasStacked = camera.isStacked;
  state.level = Math.max(0, Math.min(floors.length - 1, level));
  camera.isStacked = false;
  if (wasStacked || !isInView(state.level)) fit(state.level);
  changed();
}

export function toggleStack() {
  camera.isStacked = !camera.isStacked;
  fit(state.level);
  changed();
}

/** Goes to a place on one floor. @param {Spot[]} shown @param {number} least */
function goTo(shown, least) {
  state.level = shown[0].level;
  camera.isStacked = false;
  frame(shown, least);
}

/** @param {number} cell */
export function visit(cell) {
  Object.assign(state, { selected: cell, door: null, marked: null });
  goTo(corners(model.cells[cell].level, boxes[cell]), 24);
  changed();
}

/** @param {Way} door */
export function pickDoor(door) {
  Object.assign(state, { selected: null, door, marked: null, tab: "details" });
  changed();
}

/** @param {Way} door */
export function visitDoor(door) {
  goTo([spotOf(door)], 20);
  pickDoor(door);
}

/** The cell that a diagnostic with no spot is about; -1 if there is none. @param {Note} note */
export function subject({ feature }) {
  return feature ? model.cells.findIndex((cell) => (cell.ref ?? cell.name) === feature) : -1;
}

/** @param {Note} note */
export function visitNote(note) {
  if (!note.spot) return visit(subject(note));
  Object.assign(state, { selected: null, door: null, marked: note.spot });
  goTo([note.spot], 20);
  changed();
}

/** The lines to draw: the route that was planned on the page, or else the file's route or longest
 * egress paths. */
export function stretches() {
  const given = model.route?.stretches ?? (state.showsEgress ? model.paths : null);
  return state.found?.stretches ?? (state.from === null ? given : null) ?? [];
}

/** The classes of egress distance that rooms are coloured by now, if any. */
export function egressClasses() {
  return state.showsEgress ? (model.analysis?.classes ?? []) : [];
}

export function frameRoute() {
  const shown = stretches().flatMap(verticesOf);
  if (shown.length === 0) return;
  camera.isStacked = shown.some((spot) => spot.level !== shown[0].level);
  state.level = state.from === null ? shown[0].level : model.cells[state.from].level;
  frame(shown, 24);
}

/** @param {number | null} from @param {number | null} to */
export function setEnds(from, to) {
  Object.assign(state, { from, to, tab: "route", selected: null, door: null, marked: null });
  state.found = from === null || to === null ? null : findRoute(from, to, state);
  if (state.found) frameRoute();
  changed();
}

/** Selects a cell. On the Route tab it becomes the missing end of the route, or a new start.
 * @param {number | undefined} cell */
export function pick(cell) {
  const { awaited, from, to } = state;
  state.awaited = null;
  if (awaited) return cell === undefined ? changed() : awaited.take(cell);
  if (state.tab === "route" && cell !== undefined) {
    if (from !== null && to === null) return setEnds(from, cell);
    return setEnds(cell, from === null ? to : null);
  }
  Object.assign(state, { selected: cell ?? null, door: null, marked: null });
  if (cell !== undefined) state.tab = "details";
  changed();
}
