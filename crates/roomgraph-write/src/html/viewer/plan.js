// Draws what every page shows on its canvas: rooms, doors, names, the route and the selection.
import { camera, corners, extents, matrix, toScreen } from "./camera.js";
import { drawNames } from "./labels.js";
import { COLOURS, distance, floors, isSpace, model, spotOf, verticesOf } from "./model.js";
import { KINDS, SIGNS, arrow, paint, pathOf, sign, stroke, write } from "./pen.js";
import { graph } from "./route.js";
import { state, stretches } from "./state.js";

/**
 * @import {Cell, Spot, Stretch} from "./model.js"
 * @import {Pen} from "./pen.js"
 * @typedef {object} Extras What a page adds to the plan.
 * @property {(pen: Pen, level: number) => void} floor Draws a level, with `drawCells` and `drawWays`.
 * @property {(cell: Cell) => (string | undefined)[]} labels Its texts, the fullest first.
 * @property {(pen: Pen) => void} [top]
 */

/** Paths in plan coordinates. @type {Map<string, Path2D>} */
export const paths = new Map();

/** Lines of a level as a path on the screen. The path in plan coordinates is cached under `key`.
 * @param {string} key @param {number} level @param {() => number[][]} lines */
export function cachedPath(key, level, lines, isClosed = false) {
  const path = paths.get(`${level} ${key}`) ?? pathOf(lines(), isClosed);
  paths.set(`${level} ${key}`, path);
  return onScreen(path, level);
}

/** @param {Path2D} path @param {number} level */
export function onScreen(path, level) {
  const moved = new Path2D();
  moved.addPath(path, matrix(level));
  return moved;
}

/** @param {number} level */
export function isShown(level) {
  return camera.isStacked || level === state.level;
}

/** Fills some cells of a level. Which they are is cached under `key`.
 * @param {Pen} pen @param {number} level @param {string} key @param {string | CanvasPattern} fill
 * @param {(cell: Cell, index: number) => unknown} has */
export function fillCells(pen, level, key, fill, has) {
  const cells = () =>
    floors[level].filter((i) => !model.cells[i].isRemoved && has(model.cells[i], i));
  const path = cachedPath(key, level, () => cells().flatMap((i) => model.cells[i].rings), true);
  pen.fillStyle = fill;
  pen.fill(path);
  if (key !== "wall") stroke(pen, path, COLOURS.outline, camera.scale > 3 ? 1 : 0.5);
}

/** @param {Pen} pen @param {number} level */
export function drawCells(pen, level) {
  for (const kind of KINDS)
    fillCells(pen, level, kind, paint(pen, kind), (cell) => cell.kind === kind);
}

/** The thickness of a door on the screen. */
export function doorThickness() {
  return Math.max(1.5, Math.min(6, 0.25 * camera.scale));
}

/** Draws streets, open passages, thin doors and exits. @param {Pen} pen @param {number} level */
export function drawWays(pen, level) {
  const pathFor = (/** @type {string} */ kind, isInferred = false) =>
    cachedPath(`${kind} way ${isInferred}`, level, () =>
      model.ways
        .filter((way) => way.kind === kind && !way.isRemoved && spotOf(way).level === level)
        .filter((way) => way.cells.every((i) => i < model.building && isSpace(model.cells[i])))
        .filter((way) => Boolean(way.facts?.includes("inferred")) === isInferred)
        .map((way) => way.line),
    );
  const streets = () =>
    graph.edges.flatMap(({ street, line }) => (street === undefined ? [] : [line]));
  if (level === (model.ground ?? 0))
    stroke(pen, cachedPath("streets", level, streets), COLOURS.object, 2);
  stroke(pen, pathFor("open"), "#fff", 2, [4, 3]);
  stroke(pen, pathFor("door"), COLOURS.door, doorThickness());
  stroke(pen, pathFor("door", true), COLOURS.door, doorThickness(), [2, 2]);
  for (const isInferred of [false, true])
    stroke(pen, pathFor("exit", isInferred), COLOURS.exit, doorThickness());
  for (const way of model.ways.filter(({ kind, isRemoved }) => kind === "exit" && !isRemoved)) {
    if (way.cells[0] < model.building && spotOf(way).level === level)
      sign(pen, toScreen(spotOf(way)), SIGNS.exit, COLOURS.exit);
  }
}

/** @param {Pen} pen @param {Spot | undefined} spot @param {string} letter */
function drawPin(pen, spot, letter, colour = COLOURS.route) {
  if (!spot || !isShown(spot.level)) return;
  const [x, y] = toScreen(spot);
  sign(pen, [x, y], "l-8-13a10 10 0 1 1 16 0", colour);
  pen.fillStyle = "#fff";
  pen.fillText(letter, x, y - 15);
}

/** @param {Stretch[]} all @param {boolean} isOneLine */
function routePath(all, isOneLine) {
  const lines = all
    .filter(({ level }) => isShown(level))
    .map((stretch) => verticesOf(stretch).flatMap(toScreen));
  return pathOf(isOneLine && camera.isStacked ? [lines.flat()] : lines);
}

/** @param {Pen} pen @param {() => void} drawTexts For what lies over the line, but under its pins. */
function drawRoute(pen, drawTexts) {
  const [all, { from, to, found }] = [stretches(), state];
  const obstacles = state.path ? [] : (found?.obstacles ?? []);
  // A visitor is not shown a way that is barred.
  const isHidden = model.isVisitor && obstacles.length > 0;
  const path = routePath(isHidden ? [] : all, Boolean(found ?? state.path ?? model.route));
  stroke(pen, path, "#fff", 8);
  stroke(pen, path, COLOURS.route, obstacles.length ? 2.5 : 4, obstacles.length ? [3, 6] : []);
  const current =
    (state.step > 0 && state.steps[state.step]?.stretches.filter(({ level }) => isShown(level))) ||
    [];
  stroke(pen, routePath(current, true), "#fff", 12);
  stroke(pen, routePath(current, true), COLOURS.network, 8);
  const [tail, head] = [0, -1].map((end) => current.flatMap(verticesOf).at(end));
  if (tail && head && distance(tail, head) > 0.5)
    arrow(pen, [tail, head].flatMap(toScreen), COLOURS.network, 1.6);
  drawTexts();
  for (const [i, stretch] of all.entries()) {
    const next = all[i + 1]?.level ?? stretch.level;
    if (next !== stretch.level && found && !isHidden && !camera.isStacked)
      drawPin(pen, verticesOf(stretch).at(-1), next > stretch.level ? "↑" : "↓", COLOURS.climb);
  }
  const walked = found && !isHidden ? all.flatMap(verticesOf) : [];
  drawPin(pen, walked.at(0) ?? from?.spot, "A");
  drawPin(pen, walked.at(-1) ?? to?.spot, "B");
  for (const { spot } of isHidden ? [] : obstacles) drawPin(pen, spot, "✕", COLOURS.alert);
}

/** @param {Pen} pen */
function drawSelection(pen) {
  const [cell, { door, marked }] = [model.cells[state.selected ?? -1], state];
  if (cell && isShown(cell.level))
    stroke(pen, onScreen(pathOf(cell.rings, true), cell.level), COLOURS.ink, 3);
  if (door && isShown(spotOf(door).level))
    stroke(pen, onScreen(pathOf([door.line]), spotOf(door).level), COLOURS.ink, 7);
  if (marked && isShown(marked.level)) {
    const [x, y] = toScreen(marked);
    stroke(pen, new Path2D(`M${x - 20} ${y}a20 20 0 1 0 40 0a20 20 0 1 0-40 0`), COLOURS.ink, 3);
  }
}

/** @param {Pen} pen */
function drawScale(pen) {
  const round = 10 ** Math.floor(Math.log10(120 / camera.scale));
  const metres = round * (round * 5 * camera.scale <= 120 ? 5 : 1);
  const [x, y] = [
    camera.width - 16,
    camera.height - (camera.width < 600 && !model.isVisitor ? 60 : 14),
  ];
  const left = x - metres * camera.scale;
  stroke(pen, pathOf([[left, y - 5, left, y, x, y, x, y - 5]]), COLOURS.ink, 1.5);
  write(pen, [(left + x) / 2, y - 6], `${Number(metres.toPrecision(1))} m`);
}

/** @param {Pen} pen */
function drawLevelNames(pen) {
  pen.font = "bold 13px system-ui, sans-serif";
  for (const [level, box] of extents.entries()) {
    const [[x, y], label] = [toScreen(corners(level, box)[0]), model.levels[level]];
    write(pen, [Math.max(x, 8) + pen.measureText(label).width / 2, y + 14], label);
  }
}

/** @param {HTMLCanvasElement} canvas @param {Extras} extras */
export function drawPlan(canvas, { floor, labels, top }) {
  const pen = /** @type {Pen} */ (canvas.getContext("2d"));
  pen.resetTransform();
  pen.clearRect(0, 0, canvas.width, canvas.height);
  pen.scale(canvas.width / camera.width, canvas.height / camera.height);
  Object.assign(pen, {
    font: "12px system-ui, sans-serif",
    textAlign: "center",
    lineJoin: "bevel",
  });
  for (const level of [...floors.keys()].filter(isShown)) floor(pen, level);
  pen.lineJoin = "round";
  drawSelection(pen);
  top?.(pen);
  drawRoute(
    pen,
    () => state.showsNames && !camera.isStacked && drawNames(pen, state.level, labels),
  );
  (camera.isStacked ? drawLevelNames : drawScale)(pen);
  if (canvas.matches(":focus-visible")) {
    const crosshair = `M${camera.width / 2} ${camera.height / 2}m-10 0h20m-10-10v20`;
    stroke(pen, new Path2D(crosshair), COLOURS.ink, 2);
  }
}
