// Writes the name of each room, wholly inside that room.
import { camera, toScreen } from "./camera.js";
import { boxes, contains, floors, forEachSide, isSpace, model, spots } from "./model.js";
import { write } from "./pen.js";

/**
 * @import {Cell} from "./model.js"
 * @import {Pen} from "./pen.js"
 */

/** The height of a line, and the margin at its ends, in pixels. */
const [LINE, MARGIN] = [14, 2];
/** The shortest that a name is truncated to, in letters. */
const MIN_LETTERS = 5;

/** The intervals of x over which a horizontal band lies inside a cell.
 * @param {Cell} cell @param {number} low @param {number} high */
function clearSpans(cell, low, high) {
  const blocked = /** @type {number[][]} */ ([]);
  forEachSide(cell, (ax, ay, bx, by) => {
    if (Math.max(ay, by) < low || Math.min(ay, by) > high) return;
    const along = (/** @type {number} */ y) => Math.max(0, Math.min(1, (y - ay) / (by - ay)));
    const shares = ay === by ? [0, 1] : [low, high].map(along);
    const ends = shares.map((share) => ax + share * (bx - ax));
    blocked.push([Math.min(...ends), Math.max(...ends)]);
  });
  const spans = [];
  let reached = -Infinity;
  for (const [from, to] of blocked.sort((a, b) => a[0] - b[0])) {
    if (from > reached && contains(cell, (reached + from) / 2, (low + high) / 2))
      spans.push([reached, from]);
    reached = Math.max(reached, to);
  }
  return spans;
}

/** Places a label beside the node if it fits there, or else where it has the most room.
 * @param {number} i @param {number} width */
function placeLabel(i, width) {
  const [{ x, y }, { y0, y1 }, half] = [spots[i], boxes[i], LINE / 2 / camera.scale];
  const heights = [
    y - 1.8 * half,
    y + 1.8 * half,
    y,
    ...[0.5, 0.3, 0.7, 0.15, 0.85].map((share) => y0 + share * (y1 - y0)),
  ];
  let best = { x, y, room: 0 };
  for (const height of heights) {
    const spans = clearSpans(model.cells[i], height - half, height + half);
    for (const [from, to] of spans.sort(
      (a, b) => Math.abs(a[0] + a[1] - 2 * x) - Math.abs(b[0] + b[1] - 2 * x),
    )) {
      const room = Math.min(width, (to - from) * camera.scale - 2 * MARGIN);
      const reach = (room / 2 + MARGIN) / camera.scale;
      if (room > best.room)
        best = { x: Math.max(from + reach, Math.min(to - reach, x)), y: height, room };
      if (room === width) return best;
    }
  }
  return best;
}

/** @param {Pen} pen @param {number} level @param {(cell: Cell) => (string | undefined)[]} labels */
export function drawNames(pen, level, labels) {
  const widthOf = (/** @type {string} */ text) => pen.measureText(text).width;
  for (const i of floors[level].filter((cell) => isSpace(model.cells[cell]))) {
    const [cell, { x0, y0, x1, y1 }] = [model.cells[i], boxes[i]];
    const [left, top, right, bottom] = [
      { level, x: x0, y: y1 },
      { level, x: x1, y: y0 },
    ].flatMap(toScreen);
    const isSeen = right > 0 && left < camera.width && bottom > 0 && top < camera.height;
    const [name, ...shorter] = isSeen && !cell.isRemoved ? labels(cell) : [];
    if (!name || right - left < LINE || bottom - top < LINE) continue;
    const { x, y, room } = placeLabel(i, widthOf(name));
    const letters = [...name].slice(0, Math.ceil(room / 3));
    const cuts = letters
      .map((_, n) => `${letters.slice(0, n).join("")}…`)
      .slice(MIN_LETTERS)
      .reverse();
    const text = [name, ...shorter, ...cuts].find((label) => label && widthOf(label) <= room);
    const [across, down] = toScreen({ level, x, y });
    if (text) write(pen, [across, down + 4], text);
  }
}
