// Colours, lines and signs. The colours follow Okabe and Ito's palette, and none is the only sign of
// its meaning: stairs and lifts are hatched, and exits and warnings have shapes of their own.
import { camera } from "./camera.js";

/** @typedef {CanvasRenderingContext2D} Pen */

/** @type {Record<string, string>} */
export const FILLS = {
  wall: "#777",
  room: "#f1ede3",
  corridor: "#d6ebf7",
  stairs: "#f6e27f",
  escalator: "#f6e27f",
  ramp: "#f6e27f",
  elevator: "#e6bcd3",
  void: "#fbfbfa",
  door: "#e69f00",
  opening: "#e69f00",
  exit: "#009e73",
  object: "#bbb",
  zone: "#f1ede3",
};
/** The line that each tile of a kind's hatching has. @type {Record<string, number[]>} */
const HATCHES = {
  stairs: [0, 4, 8, 4],
  escalator: [4, 0, 4, 8],
  ramp: [0, 0, 8, 8],
  elevator: [0, 8, 8, 0],
  void: [3, 4, 5, 4],
};
export const INK = "#1d2329";
export const GRAPH = "#0059a0";
export const CLIMB = "#d55e00";
export const ROUTE = "#8e1a6b";
export const TINTS = ["#b0508a", "#009e73", "#d55e00"];

/** @param {number[][]} lines */
export function pathOf(lines, isClosed = false) {
  const path = new Path2D();
  for (const line of lines) {
    for (let i = 0; i < line.length; i += 2) path[i ? "lineTo" : "moveTo"](line[i], line[i + 1]);
    // Closing a subpath takes longer the more a path holds, so the ring is drawn round instead.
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
    small.fillStyle = FILLS[kind];
    small.fillRect(0, 0, 8, 8);
    stroke(small, pathOf([HATCHES[kind]]), "#0005", 1);
    paints.set(kind, pen.createPattern(tile, "repeat") ?? FILLS[kind]);
  }
  return paints.get(kind) ?? FILLS[kind];
}

/** @param {number[]} at */
export function isInSight([x, y]) {
  return x > -40 && y > -20 && x < camera.width + 40 && y < camera.height + 20;
}

/** A small shape about a point of the screen.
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
  exit: "m-4-4h8v8h-8",
  warning: "m0-7l7 7-7 7-7-7",
  farWarning: "m0-4l4 4-4 4-4-4",
};

/** @param {Pen} pen @param {number[]} at @param {string} text @param {string} colour */
export function write(pen, [x, y], text, colour = INK) {
  Object.assign(pen, { strokeStyle: "#fffd", lineWidth: 3, fillStyle: colour });
  pen.setLineDash([]);
  pen.strokeText(text, x, y);
  pen.fillText(text, x, y);
}
