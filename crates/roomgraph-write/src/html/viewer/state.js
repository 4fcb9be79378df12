// What the user has chosen, and the actions that change it.
import { camera, corners, fit, frame, isInView } from "./camera.js";
import { directions } from "./directions.js";
import { boxes, floors, model, network, spotOf, verticesOf } from "./model.js";
import { findRoute, graph, placeOf, stretchesOf } from "./route.js";

/**
 * @import {Step} from "./directions.js"
 * @import {Change, Mark, Spot, Stretch, Way} from "./model.js"
 * @import {Found, Place} from "./route.js"
 * @typedef {object} Tool What takes the next clicks on the plan, while a correction is being made.
 * @property {string} hint
 * @property {(cell: number) => void} [take] For a tool that needs a room.
 * @property {(spot: Spot) => void} [place] For one that needs points.
 * @property {(cursor: Spot | null) => Mark[]} [preview]
 * @property {() => void} [finish]
 * @property {() => void} [back]
 */

const busiest = floors.reduce(
  (best, cells, i) => (cells.length > floors[best].length ? i : best),
  0,
);

export const state = {
  level: model.route?.stretches[0].level ?? model.ground ?? busiest,
  tab: model.route ? "route" : model.analysis ? "findings" : model.changes ? "changes" : "details",
  selected: /** @type {number | null} */ (null),
  /** The thin door that was picked, in place of a cell. */
  door: /** @type {Way | null} */ (null),
  /** The spot of the diagnostic or correction that was picked. */
  marked: /** @type {Spot | null} */ (null),
  change: /** @type {Change | null} */ (null),
  /** The way out of the room that was picked in an analysis. */
  path: /** @type {Stretch[] | null} */ (null),
  tool: /** @type {Tool | null} */ (null),
  cursor: /** @type {Spot | null} */ (null),
  /** Why the last correction was not made. */
  problem: "",
  from: /** @type {Place | null} */ (null),
  to: /** @type {Place | null} */ (null),
  profile: graph.profiles[0],
  byTime: false,
  avoidsSteps: false,
  found: /** @type {Found | null} */ (null),
  steps: /** @type {Step[]} */ ([]),
  /** The current one of those steps; -1 for the whole route. */
  step: -1,
  layers: new Set(model.analysis || !network ? [] : [network]),
  showsEgress: Boolean(model.analysis),
  showsNames: true,
  showsSource: !model.analysis,
  showsWarnings: !model.analysis,
};

export function changed() {
  document.dispatchEvent(new Event("modelview"));
}

/** @param {number} level */
export function showLevel(level) {
  const wasStacked = camera.isStacked;
  state.level = Math.max(0, Math.min(floors.length - 1, level));
  camera.isStacked = false;
  const walked = stretches().filter((stretch) => state.found && stretch.level === state.level);
  if (walked.length) goTo(walked.flatMap(verticesOf), 24);
  else if (wasStacked || !isInView(state.level)) fit(state.level);
  changed();
}

export function toggleStack() {
  camera.isStacked = !camera.isStacked;
  fit(state.level);
  changed();
}

/** Goes to those of some spots that are on the floor of the first. @param {Spot[]} shown
 * @param {number} least */
export function goTo(shown, least) {
  state.level = shown[0].level;
  camera.isStacked = false;
  frame(
    shown.filter((spot) => spot.level === state.level),
    least,
  );
}

/** Replaces the selection. @param {Partial<typeof state>} chosen */
export function select(chosen) {
  Object.assign(
    state,
    { selected: null, door: null, marked: null, change: null, path: null, problem: "" },
    chosen,
  );
  changed();
}

/** @param {number} cell */
export function visit(cell) {
  goTo(corners(model.cells[cell].level, boxes[cell]), 24);
  select({ selected: cell });
}

/** @param {Way} door */
export function visitDoor(door) {
  goTo([spotOf(door)], 20);
  select({ door, tab: "details" });
}

/** @param {Spot} marked */
export function visitSpot(marked) {
  goTo([marked], 20);
  select({ marked });
}

/** The lines to draw: a room's way out, the route that was planned on the page, or else the file's
 * route or longest egress paths. */
export function stretches() {
  const given = model.route?.stretches ?? (state.showsEgress ? model.analysis?.paths : null);
  return (
    state.path ??
    (state.found ? stretchesOf(state.found.hops) : state.from || state.to ? [] : (given ?? []))
  );
}

/** Shows the whole route, in a stack if it has several floors. A visitor sees its first floor. */
export function frameRoute() {
  const shown = stretches().flatMap(verticesOf);
  if (shown.length === 0) return;
  goTo(shown, 24);
  camera.isStacked = !model.isVisitor && shown.some((spot) => spot.level !== shown[0].level);
  if (camera.isStacked) frame(shown, 24);
}

/** @param {number} step */
export function showStep(step) {
  state.step = step;
  if (step > 0) goTo(state.steps[step].stretches.flatMap(verticesOf), 24);
  else frameRoute();
  select({});
}

/** @param {Place | null} from @param {Place | null} to */
export function setEnds(from, to) {
  const found = from && to && findRoute(from, to, state);
  const steps = from && to && found?.obstacles.length === 0 ? directions(found.hops, from, to) : [];
  Object.assign(state, { from, to, found, steps, step: model.isVisitor ? 0 : -1, path: null });
  if (found) frameRoute();
  select({ tab: "route" });
}

/** Selects a cell or a thin door. On the Route tab it becomes the end of the route that is missing.
 * @param {number | Way | undefined} thing */
export function pick(thing) {
  const { tool, from, to, tab } = state;
  if (tool) return typeof thing === "number" ? tool.take?.(thing) : undefined;
  if (thing === undefined) return select({});
  const place = tab === "route" && !model.isVisitor && !(from && to) && placeOf(thing);
  if (place) return from ? setEnds(from, place) : setEnds(place, to);
  select({ [typeof thing === "number" ? "selected" : "door"]: thing, tab: "details" });
}
