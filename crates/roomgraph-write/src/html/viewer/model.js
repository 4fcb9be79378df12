// The model that the page holds, and lookups in it. Lines are lists of x, y, x, y, ...

/**
 * @typedef {{ref?: string, name?: string, key?: string, handle?: string, facts?: string[],
 *   attributes?: string[][], assumed?: string}} Known
 * @typedef {Known & {id: string, kind: string, level: number, number?: string,
 *   building?: string, area: number, isPart: boolean, rings: number[][]}} Cell
 * @typedef {Known & {kind: string, isOpen: boolean, cells: number[], width?: number,
 *   evidence?: string, from?: number, line: number[]}} Way
 * @typedef {{ends: number[], way: number, length: number, isOneWay: boolean, line: number[]}} Edge
 * @typedef {{name: string, nodes: {cell: number, x: number, y: number}[], edges: Edge[]}} Layer
 * @typedef {{level: number, x: number, y: number}} Spot
 * @typedef {{level: number, line: number[]}} Stretch
 * @typedef {{code: string, severity: string, message: string, advice: string, feature?: string,
 *   correction?: string, spot?: Spot}} Note
 * @typedef {{name: string, roomFactor: number, barred: number[], unverified: number[],
 *   seconds: number[]}} Profile
 * @typedef {[string, {rank?: number, facts: (string | null)[][]}]} Finding
 * @typedef {{classes: [number, string, string][], rooms: Finding[], doors: Finding[]}} Analysis
 * @typedef {{length: number, seconds: number, steps: string[], unverified: string[],
 *   stretches: Stretch[]}} Given
 * @typedef {{building: number, levels: string[], cells: Cell[], ways: Way[], layers: Layer[],
 *   anchors: Stretch[], notes: Note[], route?: Given, corrections: string,
 *   hasEarlierCorrections: boolean, savedIn?: string, profiles: Profile[], analysis?: Analysis,
 *   paths?: Stretch[], palette: Record<string, string>, network: number,
 *   ground?: number}} Model
 * @typedef {{x0: number, y0: number, x1: number, y1: number}} Box
 */

/** @type {Model} */
export const model = JSON.parse(document.getElementById("data")?.textContent ?? "");

/** The palette that the SVG pictures and the QGIS styles use too. */
export const COLOURS = model.palette;

export const DOORS = ["door", "opening", "exit"];
export const CLIMBS = ["stairs", "escalator", "elevator", "ramp"];

/** @param {number[][]} lines @returns {Box} */
export function boxOf(lines) {
  const box = { x0: Infinity, y0: Infinity, x1: -Infinity, y1: -Infinity };
  for (const line of lines) {
    for (let i = 0; i < line.length; i += 2) {
      box.x0 = Math.min(box.x0, line[i]);
      box.x1 = Math.max(box.x1, line[i]);
      box.y0 = Math.min(box.y0, line[i + 1]);
      box.y1 = Math.max(box.y1, line[i + 1]);
    }
  }
  return box;
}

export const boxes = model.cells.map((cell) => boxOf(cell.rings));

/** For each level, the cells of the building. @type {number[][]} */
export const floors = model.levels.map(() => []);
for (let i = 0; i < model.building; i++) floors[model.cells[i].level].push(i);

/** For each cell, where its node is. @type {Spot[]} */
export const spots = [];
for (const layer of model.layers) {
  for (const { cell, x, y } of layer.nodes)
    spots[cell] ??= { level: model.cells[cell].level, x, y };
}

/** For each cell, its passable boundaries. @type {Way[][]} */
export const waysOf = model.cells.map(() => []);
for (const way of model.ways) {
  if (way.isOpen && way.cells.every((cell) => cell < model.building)) {
    for (const cell of way.cells) waysOf[cell].push(way);
  }
}

/** The finest network that people walk on. */
export const network = model.layers[model.network];

/** @param {Cell} cell */
export function isSpace(cell) {
  return cell.kind === "room" || cell.kind === "corridor" || CLIMBS.includes(cell.kind);
}

/** @param {Cell} cell */
export function displayName(cell) {
  const id = cell.ref ?? cell.id;
  return cell.name ?? `${cell.kind} ${id.length > 20 ? `${id.slice(0, 8)}…` : id}`;
}

/** @param {number} level */
export function levelName(level) {
  const label = model.levels[level];
  return /^level/i.test(label) ? label : `level ${label}`;
}

/** Whether a point is inside a cell, by the even-odd rule.
 * @param {Cell} cell @param {number} x @param {number} y */
export function contains(cell, x, y) {
  let isInside = false;
  forEachSide(cell, (ax, ay, bx, by) => {
    if (ay > y !== by > y && x < ax + ((y - ay) / (by - ay)) * (bx - ax)) isInside = !isInside;
  });
  return isInside;
}

/** @param {Cell} cell @param {(ax: number, ay: number, bx: number, by: number) => void} visit */
export function forEachSide(cell, visit) {
  for (const ring of cell.rings) {
    for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2)
      visit(ring[j], ring[j + 1], ring[i], ring[i + 1]);
  }
}

/** The vertices of a line. @param {Stretch} stretch @returns {Spot[]} */
export function verticesOf({ level, line }) {
  return line.flatMap((x, i) => (i % 2 ? [] : [{ level, x, y: line[i + 1] }]));
}

/** The cell at a spot. A door is preferred to the wall above it. @param {Spot} spot */
export function cellAt({ level, x, y }) {
  const found = floors[level].filter((i) => contains(model.cells[i], x, y));
  return found.find((i) => model.cells[i].kind !== "wall") ?? found.at(0);
}

/** The middle of a thin door. @param {Way} way @returns {Spot} */
export function spotOf(way) {
  const [x0, y0, x1, y1] = [...way.line.slice(0, 2), ...way.line.slice(-2)];
  const near = spots[way.cells[0]];
  return way.line.length ? { level: near.level, x: (x0 + x1) / 2, y: (y0 + y1) / 2 } : near;
}

/** The nearest thin door within `reach` metres. @param {Spot} spot @param {number} reach */
export function doorAt({ level, x, y }, reach) {
  let found;
  for (const way of model.ways.filter((door) => door.key && spotOf(door).level === level)) {
    for (let i = 2; i < way.line.length; i += 2) {
      const [ax, ay, bx, by] = way.line.slice(i - 2, i + 2);
      const along =
        ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2);
      const share = Math.max(0, Math.min(1, along));
      const gap = Math.hypot(ax + share * (bx - ax) - x, ay + share * (by - ay) - y);
      if (gap < reach) [found, reach] = [way, gap];
    }
  }
  return found;
}

/** Whether a layer consists of zones, and is not a graph of the building's spaces. @param {Layer} layer */
export function hasZones({ nodes }) {
  const first = nodes.at(0)?.cell ?? -1;
  return (
    first >= model.building &&
    !model.cells[first].isPart &&
    !isSpace(model.cells[first]) &&
    !DOORS.includes(model.cells[first].kind)
  );
}

const findings = [model.analysis?.rooms, model.analysis?.doors].map((list) => new Map(list));

/** The analysis result of a space or a door. A part of a corridor has that of the whole corridor.
 * @param {Known & {kind: string}} thing */
export function findingOf({ key = "", kind }) {
  return findings[Number(DOORS.includes(kind))].get(key.replace(/\/@[^/]*$/, ""));
}

/** @param {number} seconds */
export function duration(seconds) {
  const whole = Math.round(seconds);
  return whole < 60 ? `${whole} s` : `${Math.floor(whole / 60)} min ${whole % 60} s`;
}
