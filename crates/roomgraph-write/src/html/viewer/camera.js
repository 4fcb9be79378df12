// Projects the plan to the screen: one floor from above, or all floors tilted and stacked.
import { boxOf, cellAt, floors, isSpace, model, spots } from "./model.js";

/** @import {Box, Spot} from "./model.js" */

/** @param {number[]} cells */
function extent(cells) {
  return boxOf(cells.flatMap((i) => model.cells[i].rings));
}

const whole = extent(floors.flat());
const [depth, breadth] = [whole.y1 - whole.y0, whole.x1 - whole.x0];

// In the stack a floor is sheared, and flattened so far that the stack is not much taller than wide.
const SHEAR = 0.5;
const squash = Math.max(0.1, Math.min(0.38, breadth / (depth * floors.length)));
const rise = Math.max(1.08 * squash * depth, Math.min(0.2, 0.6 / floors.length) * breadth);

/** `scale` is pixels to the metre, and x and y are what the middle of the screen shows. */
export const camera = { x: 0, y: 0, scale: 1, width: 1, height: 1, isStacked: false };

/** Where a spot lies on the sheet that the camera moves over. @param {Spot} spot */
function onSheet({ level, x, y }) {
  return camera.isStacked ? [x + SHEAR * y, squash * y + level * rise] : [x, y];
}

/** @param {number} level */
export function matrix(level) {
  const { x, y, scale, width, height, isStacked } = camera;
  const [shear, flat, lift] = isStacked ? [SHEAR, squash, level * rise] : [0, 1, 0];
  const [left, top] = [width / 2 - x * scale, height / 2 + (y - lift) * scale];
  return new DOMMatrix([scale, 0, shear * scale, -flat * scale, left, top]);
}

/** @param {Spot} spot */
export function toScreen(spot) {
  const [x, y] = onSheet(spot);
  const { scale, width, height } = camera;
  return [width / 2 + (x - camera.x) * scale, height / 2 - (y - camera.y) * scale];
}

/** @param {number} level @param {number} left @param {number} top @returns {Spot} */
export function toPlan(level, left, top) {
  const { x, y } = matrix(level).inverse().transformPoint({ x: left, y: top });
  return { level, x, y };
}

/** @param {number} right @param {number} down */
export function pan(right, down) {
  camera.x -= right / camera.scale;
  camera.y += down / camera.scale;
}

/** Zooms about a fixed point of the screen. @param {number} factor */
export function zoom(factor, left = camera.width / 2, top = camera.height / 2) {
  const [right, down] = [left - camera.width / 2, top - camera.height / 2];
  pan(-right, -down);
  camera.scale = Math.min(600, Math.max(20 / Math.max(depth, breadth, 1), camera.scale * factor));
  pan(right, down);
}

/** Shows all these spots, and at least `least` metres. @param {Spot[]} shown */
export function frame(shown, least = 4, margin = 0) {
  const { x0, y0, x1, y1 } = boxOf(shown.map(onSheet));
  // Without a margin of its own, it keeps clear of the buttons at the edges.
  const isNarrow = camera.width < 600 || margin > 0;
  const buttons = model.isVisitor ? [130, 70] : [isNarrow ? 32 : 170, 116];
  const [across, down] = [
    camera.width - (2 * margin || buttons[0]),
    camera.height - (4 * margin || buttons[1]),
  ];
  camera.scale = Math.max(
    0.01,
    Math.min(across / Math.max(x1 - x0, least), down / Math.max(y1 - y0, least)),
  );
  camera.x = (x0 + x1) / 2 - (isNarrow ? 0 : 25 / camera.scale);
  camera.y = (y0 + y1) / 2;
}

/** @param {number} level @param {Box} box @returns {Spot[]} */
export function corners(level, { x0, y0, x1, y1 }) {
  return [x0, x1].flatMap((x) => [y0, y1].map((y) => ({ level, x, y })));
}

export const extents = floors.map((cells) => (cells.length ? extent(cells) : whole));

/** Shows the whole of a floor, or of the stack. @param {number} level */
export function fit(level, margin = 0) {
  const levels = camera.isStacked ? [...floors.keys()] : [level];
  frame(
    levels.flatMap((each) => corners(each, extents[each])),
    4,
    margin,
  );
}

/** Whether the floor has a cell in the middle of the screen, or a node near that.
 * @param {number} level */
export function isInView(level) {
  const { width, height } = camera;
  const isNear = (/** @type {number} */ cell) => {
    const [x, y] = toScreen(spots[cell]);
    return Math.abs(x / width - 0.5) < 0.35 && Math.abs(y / height - 0.5) < 0.35;
  };
  const middle = cellAt(toPlan(level, width / 2, height / 2));
  return (middle !== undefined && isSpace(model.cells[middle])) || floors[level].some(isNear);
}
