// Snaps a point to corners, lines and walls, and takes it to the source's coordinates.
import { camera } from "./camera.js";
import { pending } from "./corrections.js";
import { distance, floors, forEachSide, lineOf, model, nearestOn, verticesOf } from "./model.js";
import { state } from "./state.js";

/** @import {Editing, Site, Spot} from "./model.js" */

export const editing = /** @type {Editing} */ (model.editing);

/** A point snaps to what lies within this many pixels. */
const SNAP_RADIUS = 12;

/** @param {Spot} spot @param {string} separator */
export function inSource({ x, y }, separator) {
  const powers = [1, x, y, x * y, x * x, y * y];
  const value = (/** @type {number} */ axis) =>
    powers.reduce((sum, power, i) => sum + power * (editing.toSource?.[i][axis] ?? NaN), 0);
  return [0, 1]
    .map((axis) => Number(value(axis).toFixed(Math.max(0, editing.decimals))))
    .join(separator);
}

/** @param {number[]} ring */
export function closed(ring) {
  return [...ring, ...ring.slice(0, 2)];
}

/** The outlines of the rooms that were drawn on a level, but not derived yet. @param {number} level */
function drawnRings(level) {
  const marks = pending().flatMap((fix) => fix.marks ?? []);
  return marks.flatMap((mark) =>
    mark.level === level && mark.style === "room" ? (mark.rings ?? []) : [],
  );
}

/** @param {number} level */
export function sourceLines(level) {
  return model.source.flatMap(({ levels, lines }) => (levels.includes(level) ? lines : []));
}

/** @template T @param {T[]} all @param {(each: T) => number} gapOf @param {number} reach */
function nearestWithin(all, gapOf, reach) {
  let found;
  for (const each of all) {
    const gap = gapOf(each);
    if (gap < reach) [found, reach] = [each, gap];
  }
  return found;
}

/** The nearest corner, or else the nearest point of a line, or else one that is level or plumb with a
 * point that is already placed. Rooms take precedence over the source's lines.
 * @param {Spot} spot @param {Spot[]} placed @returns {Spot} */
export function snapPoint(spot, placed) {
  const [{ level }, reach] = [spot, SNAP_RADIUS / camera.scale];
  const rooms = [...floors[level].flatMap((i) => model.cells[i].rings), ...drawnRings(level)].map(
    closed,
  );
  const groups = [
    [lineOf(placed.slice(0, 1).flatMap((first) => [first, first]))],
    rooms,
    state.showsSource ? sourceLines(level) : [],
  ];
  const near = groups.map((lines) => lines.filter((line) => nearestOn(line, spot).gap < reach));
  const axis = (/** @type {"x" | "y"} */ name) =>
    nearestWithin(placed, (other) => Math.abs(other[name] - spot[name]), reach / 2)?.[name] ??
    spot[name];
  const square = { level, x: axis("x"), y: axis("y") };
  const candidates = [
    ...near.map((lines) => lines.flatMap((line) => verticesOf({ level, line }))),
    ...near.map((lines) => lines.map((line) => nearestOn(line, square))),
  ];
  return (
    candidates
      .map((points) => nearestWithin(points, (point) => distance(point, spot), reach))
      .find(Boolean) ?? square
  );
}

/** The walls of a level that can take a door. Those of a room that is only drawn name no cells.
 * @param {number} level */
export function sitesOn(level) {
  const sites = model.sites.filter(({ cells }) => {
    const rooms = cells.map((i) => model.cells[i]);
    return (
      Math.max(...rooms.map((room) => room.level)) === level &&
      !rooms.some((room) => room.isRemoved)
    );
  });
  /** @type {Site[]} */
  const drawn = [];
  forEachSide({ rings: drawnRings(level) }, (...line) => drawn.push({ cells: [], line }));
  return [...drawn, ...sites];
}

/** Where a door fits into the nearest of some walls, if one is near. @param {Spot} spot @param {Site[]} sites */
export function snapDoor(spot, sites) {
  const reach = Math.max(0.6, (2 * SNAP_RADIUS) / camera.scale);
  // A room that is only drawn hides the walls that it adjoins.
  const site = nearestWithin(
    sites,
    ({ cells, line }) => nearestOn(line, spot).gap + (cells.length ? 0 : -0.3),
    reach,
  );
  if (!site) return undefined;
  const at = nearestOn(site.line, spot, editing.doorWidth / 2);
  return { site, at, link: doorIn(site.line, at) };
}

/** The line of a door in a wall, by default in its middle.
 * @param {number[]} wall @param {{x: number, y: number}} at */
export function doorIn([ax, ay, bx, by], { x, y } = { x: (ax + bx) / 2, y: (ay + by) / 2 }) {
  const share = Math.min(1, editing.doorWidth / Math.hypot(bx - ax, by - ay)) / 2;
  return [-share, share].flatMap((part) => [x + part * (bx - ax), y + part * (by - ay)]);
}
