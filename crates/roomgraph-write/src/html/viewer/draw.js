// Draws the plan on a canvas.
import { camera, corners, extents, matrix, toScreen } from "./camera.js";
import { pending } from "./corrections.js";
import { drawNames } from "./labels.js";
import { COLOURS, findingOf, floors, hasZones, isSpace, model } from "./model.js";
import { spotOf, spots, verticesOf } from "./model.js";
import { KINDS, SIGNS, arrow, colourOf, isInSight, paint, pathOf } from "./pen.js";
import { sign, stroke, tint, write } from "./pen.js";
import { egressClasses, state, stretches } from "./state.js";

/**
 * @import {Cell, Layer, Spot} from "./model.js"
 * @import {Pen} from "./pen.js"
 */

/** @type {Map<string, Path2D>} */
const paths = new Map();

/** Lines of a level as a path on the screen. The path in plan coordinates is cached under `key`.
 * @param {string} key @param {number} level @param {() => number[][]} lines */
function cachedPath(key, level, lines, isClosed = false) {
  const path = paths.get(`${level} ${key}`) ?? pathOf(lines(), isClosed);
  paths.set(`${level} ${key}`, path);
  return onScreen(path, level);
}

/** @param {Path2D} path @param {number} level */
function onScreen(path, level) {
  const moved = new Path2D();
  moved.addPath(path, matrix(level));
  return moved;
}

/** @param {Pen} pen @param {number} level */
function drawCells(pen, level) {
  /** @param {string} key @param {string | CanvasPattern} fill @param {(cell: Cell) => boolean} has */
  const drawGroup = (key, fill, has) => {
    const rings = () =>
      floors[level].flatMap((i) => (has(model.cells[i]) ? model.cells[i].rings : []));
    const path = cachedPath(key, level, rings, true);
    pen.fillStyle = fill;
    pen.fill(path);
    if (key !== "wall") stroke(pen, path, COLOURS.outline, camera.scale > 3 ? 1 : 0.5);
  };
  for (const kind of KINDS) drawGroup(kind, paint(pen, kind), (cell) => cell.kind === kind);
  for (const [rank, , colour] of egressClasses())
    drawGroup(`egress ${rank}`, colour, (cell) => findingOf(cell)?.rank === rank);
}

/** Draws open passages, thin doors and exits. @param {Pen} pen @param {number} level */
function drawWays(pen, level) {
  const pathFor = (/** @type {string} */ kind, isInferred = false) =>
    cachedPath(`${kind} way ${isInferred}`, level, () =>
      model.ways
        .filter((way) => way.kind === kind && model.cells[way.cells[0]].level === level)
        .filter((way) => way.cells.every((i) => i < model.building && isSpace(model.cells[i])))
        .filter((way) => Boolean(way.facts?.includes("inferred")) === isInferred)
        .map((way) => way.line),
    );
  const width = Math.max(1.5, Math.min(6, 0.25 * camera.scale));
  stroke(pen, pathFor("open"), "#fff", 2, [4, 3]);
  stroke(pen, pathFor("door"), COLOURS.door, width);
  stroke(pen, pathFor("door", true), COLOURS.door, width, [2, 2]);
  stroke(pen, pathFor("exit"), COLOURS.exit, width);
}

/** @param {Pen} pen @param {Layer} layer @param {number} level */
function drawLayer(pen, layer, level) {
  const rank = model.layers.indexOf(layer);
  const cellOf = (/** @type {number} */ node) => model.cells[layer.nodes[node].cell];
  const nodes = layer.nodes.filter((node) => model.cells[node.cell].level === level);
  if (hasZones(layer)) {
    const rings = () => nodes.flatMap((node) => model.cells[node.cell].rings);
    return tint(pen, cachedPath(`zones ${rank}`, level, rings, true), layer);
  }
  const pathFor = (/** @type {boolean} */ isOpen) =>
    cachedPath(`edges ${rank} ${isOpen}`, level, () =>
      layer.edges
        .filter((edge) => edge.ends.every((end) => cellOf(end).level === level))
        .filter((edge) => model.ways[edge.way].isOpen === isOpen)
        .map((edge) => edge.line),
    );
  const isNear = camera.scale > 5 && !camera.isStacked;
  stroke(pen, pathFor(false), COLOURS.closed, 1, [2, 3]);
  stroke(pen, pathFor(true), colourOf(layer), isNear ? 1.4 : 0.6);
  pen.fillStyle = colourOf(layer);
  for (const node of isNear ? nodes : []) {
    const [x, y] = toScreen({ level, x: node.x, y: node.y });
    if (!isInSight([x, y])) continue;
    pen.beginPath();
    pen.arc(x, y, Math.min(camera.scale / 5, isSpace(model.cells[node.cell]) ? 3.2 : 1.8), 0, 7);
    pen.fill();
  }
}

/** An arrowhead halfway from one spot to another.
 * @param {Pen} pen @param {Spot} from @param {Spot} to @param {string} colour */
function drawArrow(pen, from, to, colour) {
  const [ax, ay, bx, by] = [from, to].flatMap(toScreen);
  arrow(pen, [ax, ay, (ax + bx) / 2, (ay + by) / 2], colour);
}

/** Draws the edges between floors, as lines in the stacked view and as symbols on one floor, and
 * the direction of each one-way edge. @param {Pen} pen */
function drawClimbs(pen) {
  const lines = [];
  for (const layer of state.layers) {
    for (const edge of layer.edges.filter((edge) => model.ways[edge.way].isOpen)) {
      const [a, b] = edge.ends.map((end) => spots[layer.nodes[end].cell]);
      if (!camera.isStacked && ![a.level, b.level].includes(state.level)) continue;
      if (a.level === b.level) {
        const [x, y] = edge.line.slice(-4);
        if (edge.isOneWay) drawArrow(pen, { level: a.level, x, y }, b, colourOf(layer));
      } else if (camera.isStacked) {
        lines.push([...toScreen(a), ...toScreen(b)]);
        if (edge.isOneWay) drawArrow(pen, a, b, COLOURS.climb);
      } else if (camera.scale > 2) {
        const [here, there] = a.level === state.level ? [a, b] : [b, a];
        const leaving = there.level > here.level ? SIGNS.up : SIGNS.down;
        sign(
          pen,
          toScreen(here),
          edge.isOneWay && here === b ? SIGNS.arrival : leaving,
          COLOURS.climb,
        );
      }
    }
  }
  stroke(pen, pathOf(lines), COLOURS.climb, lines.length > 60 ? 0.6 : 2);
}

/** @param {Pen} pen @param {number} level */
function drawSigns(pen, level) {
  for (const way of model.ways) {
    const cell = way.kind === "exit" ? way.cells[0] : Infinity;
    if (cell >= model.building || model.cells[cell].level !== level) continue;
    sign(pen, toScreen(spotOf(way)), SIGNS.exit, COLOURS.exit);
    if (way.from === undefined || camera.scale < 3) continue;
    const [ax, ay, x, y] = [spots[cell], spotOf(way)].flatMap(toScreen);
    const step = (way.from ? -16 : 16) / Math.max(1, Math.hypot(x - ax, y - ay));
    arrow(pen, [x, y, x + step * (x - ax), y + step * (y - ay)], COLOURS.network);
  }
  const anchors = () =>
    model.anchors.filter((anchor) => anchor.level === level).map((anchor) => anchor.line);
  stroke(pen, cachedPath("anchors", level, anchors), COLOURS.exit, 2, [6, 3]);
  for (const { spot, severity } of state.showsWarnings && !camera.isStacked ? model.notes : []) {
    if (severity === "warning" && spot?.level === level)
      sign(pen, toScreen(spot), camera.scale > 3 ? SIGNS.warning : SIGNS.farWarning, COLOURS.ink);
  }
}

/** @param {Pen} pen @param {Spot} spot @param {string} letter */
function drawStop(pen, spot, letter) {
  const [x, y] = toScreen(spot);
  sign(pen, [x, y], "l-8-13a10 10 0 1 1 16 0", COLOURS.route);
  pen.fillStyle = "#fff";
  pen.fillText(letter, x, y - 15);
}

/** @param {Pen} pen @param {(level: number) => boolean} shows */
function drawChoices(pen, shows) {
  const all = stretches();
  const lines = all.map((stretch) => verticesOf(stretch).flatMap(toScreen));
  const path = pathOf(
    camera.isStacked ? [lines.flat()] : lines.filter((_, i) => shows(all[i].level)),
  );
  stroke(pen, path, "#fff", 8);
  stroke(pen, path, COLOURS.route, 4);
  if (state.selected !== null && shows(model.cells[state.selected].level)) {
    const { rings, level } = model.cells[state.selected];
    stroke(pen, onScreen(pathOf(rings, true), level), COLOURS.ink, 3);
  }
  if (state.door && shows(spotOf(state.door).level)) {
    stroke(pen, onScreen(pathOf([state.door.line]), spotOf(state.door).level), COLOURS.ink, 7);
  }
  for (const marks of pending().map((step) => step.spots.filter((spot) => shows(spot.level)))) {
    stroke(pen, pathOf([marks.flatMap(toScreen)]), COLOURS.alert, 2, [5, 4]);
    marks.forEach((spot) => sign(pen, toScreen(spot), SIGNS.pending, COLOURS.alert));
  }
  for (const [i, cell] of [state.from, state.to].entries()) {
    if (cell !== null && shows(spots[cell].level)) drawStop(pen, spots[cell], "AB"[i]);
  }
  if (state.marked && shows(state.marked.level)) {
    const [x, y] = toScreen(state.marked);
    stroke(pen, new Path2D(`M${x - 20} ${y}a20 20 0 1 0 40 0a20 20 0 1 0-40 0`), COLOURS.ink, 3);
  }
}

/** @param {Pen} pen */
function drawScale(pen) {
  const round = 10 ** Math.floor(Math.log10(120 / camera.scale));
  const metres = round * (round * 5 * camera.scale <= 120 ? 5 : 1);
  const [x, y] = [camera.width - 16, camera.height - (camera.width < 600 ? 60 : 14)];
  const left = x - metres * camera.scale;
  stroke(pen, pathOf([[left, y - 5, left, y, x, y, x, y - 5]]), COLOURS.ink, 1.5);
  write(pen, [(left + x) / 2, y - 6], `${Number(metres.toPrecision(1))} m`);
}

/** @param {HTMLCanvasElement} canvas */
export function draw(canvas) {
  const pen = /** @type {Pen} */ (canvas.getContext("2d"));
  pen.resetTransform();
  pen.clearRect(0, 0, canvas.width, canvas.height);
  pen.scale(canvas.width / camera.width, canvas.height / camera.height);
  Object.assign(pen, {
    font: "12px system-ui, sans-serif",
    textAlign: "center",
    lineJoin: "bevel",
  });
  const shows = (/** @type {number} */ level) => camera.isStacked || level === state.level;
  for (const level of [...floors.keys()].filter(shows)) {
    drawCells(pen, level);
    drawWays(pen, level);
    for (const layer of state.layers) drawLayer(pen, layer, level);
    drawSigns(pen, level);
  }
  pen.lineJoin = "round";
  if (state.showsNames && !camera.isStacked) drawNames(pen, state.level);
  drawClimbs(pen);
  drawChoices(pen, shows);
  if (camera.isStacked) {
    pen.font = "bold 13px system-ui, sans-serif";
    for (const [level, box] of extents.entries()) {
      const [x, y] = toScreen(corners(level, box)[0]);
      const label = model.levels[level];
      write(pen, [Math.max(x, 8) + pen.measureText(label).width / 2, y + 14], label);
    }
  } else {
    drawScale(pen);
  }
  if (canvas.matches(":focus-visible")) {
    const crosshair = `M${camera.width / 2} ${camera.height / 2}m-10 0h20m-10-10v20`;
    stroke(pen, new Path2D(crosshair), COLOURS.ink, 2);
  }
}
