// Draws lines, fills and symbols. Colour is never the only cue: stairs and lifts are hatched, and
// exits and warnings have distinct shapes.
import { camera } from "./camera.js";
import { CLIMBS, COLOURS, DOORS, model, network } from "./model.js";

/**
 * @import {Layer} from "./model.js"
 * @typedef {CanvasRenderingContext2D} Pen
 */

/** The kinds of cell, in drawing order. */
export const KINDS = ["wall", "room", "corridor", ...CLIMBS, "void", ...DOORS, "object", "zone"];
/** The lines in each tile of a hatching, and their colour. @type {Record<string, [number[][], string?]>} */
const HATCHES = {
  stairs: [[[0, 4, 8, 4]]],
  escalator: [[[4, 0, 4, 8]]],
  ramp: [[[0, 0, 8, 8]]],
  elevator: [[[0, 8, 8, 0]]],
  void: [[[3, 4, 5, 4]]],
  unverified: [[[3, 4.5, 5, 4.5]], COLOURS.outline],
  barred: [
    [
      [0, 0, 8, 8],
      [0, 8, 8, 0],
    ],
    "#0008",
  ],
  unreachable: [[[0, 0, 8, 8]], `${COLOURS.alert}88`],
  dropped: [[[0, 8, 8, 0]], `${COLOURS.warning}88`],
};

/** The colour, width and dashes of a mark. @param {string} style @returns {[string, number, number[]?]} */
export function markStyle(style) {
  /** @type {Record<string, ReturnType<typeof markStyle>>} */
  const styles = {
    changed: [COLOURS.network, 2.5],
    removed: [COLOURS.alert, 2.5, [6, 5]],
    "cut off": [COLOURS.tint4, 2.5, [10, 3, 2, 3]],
    old: [COLOURS.ink, 1.5, [3, 3]],
    door: [COLOURS.door, 6],
    exit: [COLOURS.exit, 6],
    wall: [COLOURS.passage, 3],
  };
  return styles[style] ?? [COLOURS.added, 2.5];
}

/** No two layers have the same colour. @param {Layer} layer */
export function colourOf(layer) {
  const rank = model.layers.filter((other) => other !== network).indexOf(layer);
  return rank < 0
    ? COLOURS.network
    : (COLOURS[`tint${rank + 1}`] ?? `hsl(${(rank * 137.5) % 360} 70% 30%)`);
}

/** A zone, tinted and outlined. @param {Pen} pen @param {Path2D} path @param {Layer} layer */
export function tint(pen, path, layer) {
  Object.assign(pen, { fillStyle: colourOf(layer), globalAlpha: 0.13 });
  pen.fill(path);
  pen.globalAlpha = 1;
  stroke(pen, path, colourOf(layer), 1.5, [8 + 6 * (model.layers.indexOf(layer) % 3), 3]);
}

/** An arrowhead at the second point of the screen, coming from the first.
 * @param {Pen} pen @param {number[]} line @param {string} colour */
export function arrow(pen, [ax, ay, x, y], colour, size = 1) {
  const tail = (/** @type {number} */ turn) => {
    const angle = Math.atan2(ay - y, ax - x) + turn;
    return [x + 10 * size * Math.cos(angle), y + 10 * size * Math.sin(angle)];
  };
  const path = pathOf([[...tail(0.5), x, y, ...tail(-0.5)]]);
  stroke(pen, path, "#fff", 4.5 * size);
  stroke(pen, path, colour, 2.5 * size);
}

/** @param {number[][]} lines */
export function pathOf(lines, isClosed = false) {
  const path = new Path2D();
  for (const line of lines) {
    for (let i = 0; i < line.length; i += 2) path[i ? "lineTo" : "moveTo"](line[i], line[i + 1]);
    // Closing a subpath takes longer the more a path holds, so repeat the first side instead.
    if (isClosed) for (const i of [0, 2]) path.lineTo(line[i], line[i + 1]);
  }
  return path;
}

/** @param {Pen} pen @param {Path2D} path @param {string} colour @param {number} width
 * @param {number[]} dashes */
export function stroke(pen, path, colour, width, dashes = []) {
  Object.assign(pen, { strokeStyle: colour, lineWidth: width });
  pen.setLineDash(dashes);
  pen.stroke(path);
}

/** @type {Map<string, CanvasPattern | string>} */
const paints = new Map();

/** @param {Pen} pen @param {string} kind */
export function paint(pen, kind) {
  if (!paints.has(kind) && HATCHES[kind]) {
    const tile = Object.assign(document.createElement("canvas"), { width: 8, height: 8 });
    const small = /** @type {Pen} */ (tile.getContext("2d"));
    small.fillStyle = COLOURS[kind] ?? "#0000";
    small.fillRect(0, 0, 8, 8);
    stroke(small, pathOf(HATCHES[kind][0]), HATCHES[kind][1] ?? "#0005", 1);
    paints.set(kind, pen.createPattern(tile, "repeat") ?? COLOURS[kind]);
  }
  return paints.get(kind) ?? COLOURS[kind];
}

/** @param {number[]} at */
export function isInSight([x, y]) {
  return x > -40 && y > -20 && x < camera.width + 40 && y < camera.height + 20;
}

/** Draws a symbol at a point of the screen.
 * @param {Pen} pen @param {number[]} at @param {string} shape @param {string} colour */
export function sign(pen, at, shape, colour) {
  if (!isInSight(at)) return;
  const path = new Path2D(`M${at[0]} ${at[1]}${shape}z`);
  stroke(pen, path, "#fff", 2);
  pen.fillStyle = colour;
  pen.fill(path);
}
export const SIGNS = {
  up: "m4-1h10l-5-8",
  down: "m4 1h10l-5 8",
  arrival: "m4 0h10v3h-10",
  pending: "m-6-2h4v-4h4v4h4v4h-4v4h-4v-4h-4",
  stale: "m0-4l6-6 4 4-6 6 6 6-4 4-6-6-6 6-4-4 6-6-6-6 4-4",
  exit: "m-4-4h8v8h-8",
  warning: "m0-7l7 7-7 7-7-7",
  farWarning: "m0-4l4 4-4 4-4-4",
};

/** @param {Pen} pen @param {number[]} at @param {string} text @param {string} colour */
export function write(pen, [x, y], text, colour = COLOURS.ink) {
  Object.assign(pen, { strokeStyle: "#fffd", lineWidth: 3, fillStyle: colour });
  pen.setLineDash([]);
  pen.strokeText(text, x, y);
  pen.fillText(text, x, y);
}
