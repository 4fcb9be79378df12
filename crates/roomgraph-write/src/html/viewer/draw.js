// Draws what only the full page shows: the source, graphs, findings, diagnostics and corrections.
import { camera, toScreen } from "./camera.js";
import { edits, isStale, pending } from "./corrections.js";
import { egressClasses, findingOf, isBlocked } from "./findings.js";
import { COLOURS, hasZones, isSpace, model, spotOf, spots, wholeOf } from "./model.js";
import { cutOff, openNotes } from "./notes.js";
import { SIGNS, arrow, colourOf, isInSight, markStyle, paint, pathOf, sign } from "./pen.js";
import { stroke, tint } from "./pen.js";
import { cachedPath, doorThickness, drawCells, drawWays, fillCells } from "./plan.js";
import { isShown, onScreen } from "./plan.js";
import { sourceLines } from "./snap.js";
import { state } from "./state.js";

/**
 * @import {Layer, Mark, Spot} from "./model.js"
 * @import {Pen} from "./pen.js"
 */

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

/** Draws the direction of one-way exits, and the links to the streets.
 * @param {Pen} pen @param {number} level */
function drawExits(pen, level) {
  for (const way of model.ways.filter(({ kind, from }) => kind === "exit" && from !== undefined)) {
    const [cell] = way.cells;
    if (cell >= model.building || model.cells[cell].level !== level || camera.scale < 3) continue;
    const [ax, ay, x, y] = [spots[cell], spotOf(way)].flatMap(toScreen);
    const step = (way.from ? -16 : 16) / Math.max(1, Math.hypot(x - ax, y - ay));
    arrow(pen, [x, y, x + step * (x - ax), y + step * (y - ay)], COLOURS.network);
  }
  const anchors = () =>
    model.anchors.filter((anchor) => anchor.level === level).map((anchor) => anchor.line);
  stroke(pen, cachedPath("anchors", level, anchors), COLOURS.exit, 2, [6, 3]);
}

/** @param {Pen} pen @param {number} level */
function drawFindings(pen, level) {
  for (const [rank, , colour] of egressClasses())
    fillCells(pen, level, `egress ${rank}`, colour, (cell) => findingOf(cell)?.rank === rank);
  fillCells(
    pen,
    level,
    "unverified",
    paint(pen, "unverified"),
    (cell) => findingOf(cell)?.isVerified === false,
  );
  fillCells(
    pen,
    level,
    "blocked",
    paint(pen, "barred"),
    (cell) => isSpace(cell) && isBlocked(findingOf(cell)),
  );
}

/** @param {Pen} pen @param {number} level */
function drawFaults(pen, level) {
  /** @type {Set<number> | undefined} */
  let cells;
  fillCells(pen, level, "cut off", paint(pen, "unreachable"), (_, i) =>
    (cells ??= cutOff()).has(wholeOf(i)),
  );
  const dropped = () =>
    openNotes().flatMap(({ spot, outline }) => (outline && spot?.level === level ? [outline] : []));
  const path = cachedPath("dropped", level, dropped, true);
  pen.fillStyle = paint(pen, "dropped");
  pen.fill(path);
  stroke(pen, path, COLOURS.warning, 1.5, [5, 3]);
}

/** @param {Pen} pen @param {Mark[]} marks */
function drawMarks(pen, marks, boldness = 1) {
  for (const { level, style, rings = [], link = [] } of marks.filter((mark) =>
    isShown(mark.level),
  )) {
    const [colour, width, dashes] = markStyle(style);
    const area = onScreen(pathOf(rings, true), level);
    Object.assign(pen, { fillStyle: colour, globalAlpha: style === "old" ? 0 : 0.2 });
    pen.fill(area);
    pen.globalAlpha = 1;
    stroke(pen, area, colour, width * boldness, dashes);
    stroke(pen, onScreen(pathOf([link]), level), colour, width * boldness, dashes);
    if (style === "point")
      sign(pen, toScreen({ level, x: link[0], y: link[1] }), SIGNS.exit, colour);
  }
}

/** @param {Pen} pen */
function drawNotes(pen) {
  for (const { spot, severity, entry, code } of state.showsWarnings && !camera.isStacked
    ? openNotes()
    : []) {
    // Rooms that cannot be reached are hatched instead.
    if (severity === "warning" && !entry && code !== "unreachable" && spot?.level === state.level)
      sign(pen, toScreen(spot), camera.scale > 12 ? SIGNS.warning : SIGNS.farWarning, COLOURS.ink);
  }
  for (const fix of edits.fixes) {
    if (!fix.spot || !isShown(fix.spot.level)) continue;
    if (isStale(fix)) sign(pen, toScreen(fix.spot), SIGNS.stale, COLOURS.alert);
    else if (fix.text && !fix.marks?.some(({ rings, link }) => rings ?? link))
      sign(pen, toScreen(fix.spot), SIGNS.pending, COLOURS.added);
  }
}

/** @type {import("./plan.js").Extras} */
export const FULL_PLAN = {
  floor(pen, level) {
    const hasSource = state.showsSource && !camera.isStacked && model.source.length > 0;
    if (hasSource)
      stroke(
        pen,
        cachedPath("source", level, () => sourceLines(level)),
        COLOURS.wall,
        0.8,
      );
    pen.globalAlpha = hasSource ? 0.65 : 1;
    drawCells(pen, level);
    pen.globalAlpha = 1;
    if (state.showsEgress) drawFindings(pen, level);
    if (state.showsWarnings) drawFaults(pen, level);
    drawWays(pen, level);
    for (const kind of model.doors ? ["door", "exit"] : [])
      stroke(
        pen,
        cachedPath(`${kind}s`, level, () => model.doors?.[level][kind] ?? []),
        COLOURS[kind],
        doorThickness(),
      );
    for (const layer of state.layers) drawLayer(pen, layer, level);
    drawExits(pen, level);
    const marks = [...(model.changes ?? []), ...pending()].flatMap((each) => each.marks ?? []);
    drawMarks(
      pen,
      marks.filter((mark) => mark.level === level),
    );
  },
  labels(cell) {
    const name =
      cell.name ?? cell.number ?? (cell.ref && cell.ref.length <= 12 ? cell.ref : undefined);
    const egress = state.showsEgress ? findingOf(cell)?.egress : null;
    const withWalk = egress
      ? [name, cell.number].map((text) => text && `${text} · ${Math.round(egress)} m`)
      : [];
    return [...withWalk, name, cell.number].filter(Boolean);
  },
  top(pen) {
    drawClimbs(pen);
    drawNotes(pen);
    drawMarks(pen, state.change?.marks ?? [], 2);
    drawMarks(pen, state.tool?.preview?.(state.cursor) ?? []);
  },
};
