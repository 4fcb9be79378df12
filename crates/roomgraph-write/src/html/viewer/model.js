// The model that the page holds, and lookups in it. Lines are lists of x, y, x, y, ...

/**
 * @typedef {{ref?: string, name?: string, key?: string, handle?: string, facts?: string[],
 *   attributes?: string[][], assumed?: string, node?: number, isRemoved?: boolean}} Known
 * @typedef {Known & {id?: string, kind: string, level: number, number?: string, building?: string,
 *   area: number, isPart?: boolean, whole?: number, at?: number[], rings: number[][],
 *   was?: Record<string, string | number>, sign: string, floor: string, purpose?: string,
 *   hours?: string, isAccessible?: boolean}} Cell
 * @typedef {Known & {kind: string, isOpen: boolean, cells: number[], width?: number,
 *   evidence?: string, from?: number, line: number[]}} Way
 * @typedef {{ends: number[], way: number, isOneWay: boolean, line: number[]}} Edge
 * @typedef {{name: string, nodes: {cell: number, x: number, y: number}[], edges: Edge[]}} Layer
 * @typedef {{level: number, x: number, y: number}} Spot
 * @typedef {{level: number, line: number[]}} Stretch
 * @typedef {{level: number, style: string, rings?: number[][], link?: number[]}} Mark
 * @typedef {{code: string, severity: string, message: string, advice: string, feature?: string,
 *   correction?: string, action?: string, spot?: Spot, outline?: number[], isCase?: boolean,
 *   wall?: number[], entry?: string, file?: string, piece?: number}} Note
 * @typedef {{cell: number, outward?: number[], isDoor: boolean, caution?: string,
 *   hours?: string}} Gate
 * @typedef {{ends: number[], length: number, line: number[], cell?: number, climb?: string,
 *   rise?: number, caution?: string, street?: string, gates?: (number | null)[]}} Path
 * @typedef {{name: string, roomFactor: number, seconds: number[], causes: string[],
 *   barred: Record<number, (number | null)[]>, limited: Record<number, boolean>,
 *   assumed: Record<number, string>}} Profile
 * @typedef {{levels: (number | null)[], exits: number[], gates: Gate[], edges: Path[],
 *   profiles: Profile[], turns: {swerve: number, angle: number, walk: number}}} Routing
 * @typedef {{rank: number, egress: number | null, isReachable: boolean, isVerified: boolean,
 *   fails: boolean, cause: string | null, path: Stretch[] | null,
 *   facts: (string | null)[][]}} Finding
 * @typedef {{profile: string, egressProfile: string, limit: number | null,
 *   classes: [number, string, string][], rooms: [string, Finding][], doors: [string, Finding][],
 *   paths: Stretch[]}} Analysis
 * @typedef {{length: number, seconds: number, steps: string[], unverified: string[],
 *   stretches: Stretch[]}} Given
 * @typedef {{status: string, title: string, values: string[][], marks: Mark[]}} Change
 * @typedef {{hasShapes: boolean, canInfer: boolean, toSource: number[][] | null, decimals: number,
 *   widths: number[], doorWidth: number, leastArea: number}} Editing
 * @typedef {{cells: number[], line: number[]}} Site
 * @typedef {{building: number, levels: string[], ground?: number, palette: Record<string, string>,
 *   words: Record<string, string>, cells: Cell[], ways: Way[], layers: Layer[], network: number,
 *   anchors: Stretch[], notes: Note[], routing?: Routing, route?: Given, analysis?: Analysis,
 *   editing?: Editing, sites: Site[], source: {levels: number[], lines: number[][]}[],
 *   pieces: string[], hasEarlierCorrections?: boolean, savedIn?: string, revision?: number,
 *   changes?: Change[], doors?: Record<string, number[][]>[], isVisitor?: boolean,
 *   ends?: number[]}} Model
 * @typedef {{x0: number, y0: number, x1: number, y1: number}} Box
 */

/** @type {Model} */
export const model = {
  ...{ ways: [], layers: [], anchors: [], notes: [], sites: [], source: [], pieces: [], words: {} },
  ...JSON.parse(document.getElementById("data")?.textContent ?? ""),
};

/** The palette that the SVG pictures and the QGIS styles use too. */
export const COLOURS = model.palette;

export const DOORS = ["door", "opening", "exit"];
export const CLIMBS = ["stairs", "escalator", "elevator", "ramp"];

/** A text from the table of words, with values in place of its words in braces.
 * @param {string} key @param {Record<string, string | number | undefined>} values */
export function say(key, values = {}) {
  return (model.words[key] ?? key).replace(/\{(\w+)\}/g, (_, name) => String(values[name]));
}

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
for (const [i, { level, at, rings }] of model.cells.entries()) {
  const [x, y] = at ?? rings[0] ?? [];
  spots[i] ??= { level, x, y };
}

/** For each cell, its passable boundaries. @type {Way[][]} */
export const waysOf = model.cells.map(() => []);
for (const way of model.ways) {
  if (way.isOpen && way.cells.every((cell) => cell < model.building)) {
    for (const cell of way.cells) waysOf[cell].push(way);
  }
}

/** The finest network that people walk on. @type {Layer | undefined} */
export const network = model.layers[model.network];

/** @param {{kind: string}} cell */
export function isSpace(cell) {
  return cell.kind === "room" || cell.kind === "corridor" || CLIMBS.includes(cell.kind);
}

/** The cell that stands for all parts of a subdivided corridor. @param {number} cell */
export function wholeOf(cell) {
  return model.cells[cell].whole ?? cell;
}

/** @param {Cell} cell */
export function displayName({ name, number, sign, kind, ref, id }) {
  if (model.isVisitor)
    return sign ? sign[0].toUpperCase() + sign.slice(1) : (name ?? say("entrance"));
  const word = number ?? ref ?? id ?? "";
  return name ?? `${kind} ${word.length > 20 ? `${word.slice(0, 8)}…` : word}`;
}

/** @param {number} level */
export function levelName(level) {
  const label = model.levels[level];
  if (/^level| floor$/i.test(label)) return label;
  return model.isVisitor ? say("level", { label }) : `level ${label}`;
}

/** Whether a point is inside a cell, by the even-odd rule.
 * @param {{rings: number[][]}} cell @param {number} x @param {number} y */
export function contains(cell, x, y) {
  let isInside = false;
  forEachSide(cell, (ax, ay, bx, by) => {
    if (ay > y !== by > y && x < ax + ((y - ay) / (by - ay)) * (bx - ax)) isInside = !isInside;
  });
  return isInside;
}

/** @param {{rings: number[][]}} cell
 * @param {(ax: number, ay: number, bx: number, by: number) => void} visit */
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

/** @param {Spot[]} vertices */
export function lineOf(vertices) {
  return vertices.flatMap(({ x, y }) => [x, y]);
}

/** @param {Spot} a @param {Spot} b */
export function distance(a, b) {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

/** The point of a line that is nearest to a spot, and no nearer to a vertex than `margin`.
 * @param {number[]} line @param {Spot} spot */
export function nearestOn(line, { level, x, y }, margin = 0) {
  let best = { level, x, y, gap: Infinity };
  for (let i = 2; i < line.length; i += 2) {
    const [ax, ay, dx, dy] = [
      line[i - 2],
      line[i - 1],
      line[i] - line[i - 2],
      line[i + 1] - line[i - 1],
    ];
    const length = Math.hypot(dx, dy) || Infinity;
    const [along, end] = [
      ((x - ax) * dx + (y - ay) * dy) / length ** 2,
      Math.min(0.5, margin / length),
    ];
    const share = Math.max(end, Math.min(1 - end, along));
    const gap = Math.hypot(ax + share * dx - x, ay + share * dy - y);
    if (gap < best.gap) best = { level, x: ax + share * dx, y: ay + share * dy, gap };
  }
  return best;
}

/** The cell at a spot. A door is preferred to the wall above it. @param {Spot} spot */
export function cellAt({ level, x, y }) {
  const isAt = (/** @type {number} */ i) =>
    x >= boxes[i].x0 &&
    x <= boxes[i].x1 &&
    !model.cells[i].isRemoved &&
    contains(model.cells[i], x, y);
  const found = floors[level].filter(isAt);
  return found.find((i) => model.cells[i].kind !== "wall") ?? found.at(0);
}

/** The middle of a thin door. @param {Way} way @returns {Spot} */
export function spotOf(way) {
  const [x0, y0, x1, y1] = [...way.line.slice(0, 2), ...way.line.slice(-2)];
  // A lift or stair may be one cell for several floors.
  const level = Math.max(...way.cells.map((cell) => model.cells[cell].level));
  return way.line.length ? { level, x: (x0 + x1) / 2, y: (y0 + y1) / 2 } : spots[way.cells[0]];
}

/** The nearest thin door within `reach` metres. @param {Spot} spot @param {number} reach */
export function doorAt(spot, reach) {
  let found;
  for (const way of model.ways.filter((door) => door.key && !door.isRemoved)) {
    const { gap } = nearestOn(way.line, spot);
    if (gap < reach && spotOf(way).level === spot.level) [found, reach] = [way, gap];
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

/** @param {number} seconds */
export function duration(seconds) {
  const whole = Math.round(seconds);
  return whole < 60 ? `${whole} s` : `${Math.floor(whole / 60)} min ${whole % 60} s`;
}

/** Such as "3 doors". @param {number} count @param {string} noun */
export function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
