// The corrections that are made by clicking on the plan: rooms, cuts and doors.
import { camera } from "./camera.js";
import { correct, entry, handleOf, pending, refuse } from "./corrections.js";
import { button, row } from "./dom.js";
import { boxOf, contains, displayName, distance, forEachSide, lineOf, model } from "./model.js";
import { nearestOn, verticesOf, waysOf, wholeOf } from "./model.js";
import { closed, editing, inSource, sitesOn, snapDoor, snapPoint } from "./snap.js";
import { changed, showLevel, state } from "./state.js";

/**
 * @import {Cell, Mark, Site, Spot, Way} from "./model.js"
 * @import {Tool} from "./state.js"
 */

/** @param {Tool} tool */
export function useTool(tool) {
  Object.assign(state, { tool, cursor: null, problem: "" });
  if (camera.isStacked) showLevel(state.level);
  changed();
}

/** The outlines of all parts of a room. @param {number} index */
export function ringsOf(index) {
  return model.cells
    .slice(0, model.building)
    .flatMap((cell, i) => (wholeOf(i) === wholeOf(index) ? cell.rings : []));
}

/** @param {Spot[]} points */
function wellKnown(points) {
  return `(${points.map((point) => inSource(point, " ")).join(", ")})`;
}

/** Why an outline is no room's, if it is not. @param {number[]} ring */
function faultOf(ring) {
  /** @type {number[][]} */
  const sides = [];
  forEachSide({ rings: [ring] }, (...side) => sides.push(side));
  const parts = (
    /** @type {number[]} */ [ax, ay, bx, by],
    /** @type {number[]} */ [cx, cy, dx, dy],
  ) =>
    ((bx - ax) * (cy - ay) - (by - ay) * (cx - ax)) *
      ((bx - ax) * (dy - ay) - (by - ay) * (dx - ax)) <
    -1e-9;
  if (sides.some((a) => sides.some((b) => parts(a, b) && parts(b, a))))
    return "The outline crosses itself.";
  const area = sides.reduce((sum, [ax, ay, bx, by]) => sum + (ax * by - bx * ay) / 2, 0);
  return Math.abs(area) < editing.leastArea ? "That is too small for a room." : "";
}

/** A tool that collects snapped points of one floor.
 * @param {string} hint @param {(points: Spot[]) => Omit<Mark, "level">} shape
 * @param {(points: Spot[]) => boolean} isComplete @param {(points: Spot[]) => void} finish */
function usePoints(hint, shape, isComplete, finish) {
  /** @type {Spot[]} */
  let points = [];
  const withPoint = (/** @type {Spot} */ spot) => {
    const placed = points.filter(({ level }) => level === spot.level);
    return [...placed, snapPoint(spot, placed)];
  };
  useTool({
    hint,
    place(spot) {
      [points, state.problem] = [withPoint(spot), ""];
      if (isComplete(points)) finish(points);
      changed();
    },
    preview(cursor) {
      const shown = cursor ? withPoint(cursor) : points;
      const dots = shown.map(({ level, x, y }) => ({ level, style: "point", link: [x, y] }));
      return shown.length ? [{ level: shown[0].level, ...shape(shown) }, ...dots] : [];
    },
    finish: () => (points.length < 2 ? refuse("Click at least two points first.") : finish(points)),
    back: () => points.pop(),
  });
}

/** Two points are opposite corners of a rectangle. @param {Spot[]} points */
function cornersOf(points) {
  const all = points.filter(
    (point, i) => points.findIndex((other) => distance(point, other) < 1e-3) === i,
  );
  const [a, b] = all;
  return all.length === 2 ? [a, { ...a, x: b.x }, b, { ...a, y: b.y }] : all;
}

/** @param {Spot[]} corners @param {Record<string, string>} set */
export function roomEntry(corners, set = {}) {
  const level = model.levels[corners[0].level];
  return entry({ add: `POLYGON (${wellKnown([...corners, corners[0]])})`, set: { ...set, level } });
}

function drawRoom() {
  usePoints(
    "Click each corner of the room and then the first again, or two opposite corners and then Finish.",
    (points) => ({ style: "room", rings: [lineOf(cornersOf(points))] }),
    (points) => points.length > 3 && distance(points[0], points[points.length - 1]) < 1e-3,
    (points) => {
      const corners = cornersOf(points);
      const [{ level }, rings] = [corners[0], [lineOf(corners)]];
      if (faultOf(rings[0])) return refuse(faultOf(rings[0]));
      const text = roomEntry(corners);
      const spot = commonSpot(level, rings, rings);
      correct(
        [{ words: "Add a room", text, spot, marks: [{ level, style: "room", rings }] }],
        spot,
      );
    },
  );
}

/** A point that lies in both of two shapes, found by sampling, if there is one.
 * @param {number} level @param {number[][]} a @param {number[][]} b */
export function commonSpot(level, a, b) {
  const [p, q] = [a, b].map(boxOf);
  const [x0, y0, x1, y1] = [
    Math.max(p.x0, q.x0),
    Math.max(p.y0, q.y0),
    Math.min(p.x1, q.x1),
    Math.min(p.y1, q.y1),
  ];
  const shares = [0.5, 0.3, 0.7, 0.4, 0.6, 0.2, 0.8, 0.1, 0.9, 0.03, 0.97];
  const samples = shares.flatMap((s) =>
    shares.map((t) => ({ level, x: x0 + s * (x1 - x0), y: y0 + t * (y1 - y0) })),
  );
  const isWellInside = (/** @type {Spot} */ spot, /** @type {number[][]} */ rings) =>
    contains({ rings }, spot.x, spot.y) &&
    rings.every((ring) => nearestOn(closed(ring), spot).gap > 0.1);
  return samples.find((spot) => isWellInside(spot, a) && isWellInside(spot, b));
}

/** @param {number} index */
export function splitRoom(index) {
  const [cell, rings] = [model.cells[index], ringsOf(index)];
  const gap = (/** @type {Spot} */ spot) =>
    Math.min(...rings.map((ring) => nearestOn(closed(ring), spot).gap));
  const isInside = (/** @type {Spot} */ spot) =>
    contains({ rings }, spot.x, spot.y) && gap(spot) > 0.02;
  const isAcross = (/** @type {Spot[]} */ points) =>
    points.length > 1 && !isInside(points[points.length - 1]);
  usePoints(
    `Click on a wall of ${displayName(cell)}, at any bends, and then on another wall.`,
    (points) => ({ style: "changed", link: lineOf(points) }),
    isAcross,
    (points) => {
      const middles = points
        .slice(1)
        .map((b, i) => ({ ...b, x: (points[i].x + b.x) / 2, y: (points[i].y + b.y) / 2 }));
      const spot = middles.find(isInside);
      if (!spot || spot.level !== cell.level || isInside(points[0]) || !isAcross(points)) {
        splitRoom(index);
        return refuse("The line must cross the room from wall to wall. Start again.");
      }
      const text = entry({ split: handleOf(cell), along: `LINESTRING ${wellKnown(points)}` }, [
        index,
      ]);
      const marks = [{ level: spot.level, style: "changed", link: lineOf(points) }];
      correct([{ words: `Split ${displayName(cell)}`, text, spot, marks }]);
    },
  );
}

/** @param {Site} site */
function siteKind({ cells }) {
  return cells.length === 1 ? "exit" : "door";
}

/** @param {Site} site */
function isOpenPassage({ cells, line }) {
  const passages = (waysOf[cells[0]] ?? []).filter((way) => way.kind === "open" && !way.isRemoved);
  const isOpenAt = (/** @type {Spot} */ end) =>
    passages.some((way) => nearestOn(way.line, end).gap < 0.1);
  return verticesOf({ level: 0, line }).every(isOpenAt);
}

/** A tool that puts a door into one of some walls.
 * @param {string} hint @param {(site: Site) => boolean} fits
 * @param {(site: Site, at: Spot, marks: Mark[]) => void} take @param {Way[]} moved */
function useWalls(hint, fits, take, moved = []) {
  const sites = () => sitesOn(state.level).filter((site) => fits(site) && !isOpenPassage(site));
  const marksOf = (/** @type {ReturnType<typeof snapDoor>} */ door) =>
    door ? [{ level: door.at.level, style: siteKind(door.site), link: door.link }] : [];
  useTool({
    hint,
    preview: (cursor) => [
      ...sites().map(({ line }) => ({ level: state.level, style: "wall", link: line })),
      ...marksOf(cursor ? snapDoor(cursor, sites()) : undefined),
    ],
    place(spot) {
      const door = snapDoor(spot, sites());
      if (!door) return refuse("Click on one of the marked walls.");
      const ways = model.cells.flatMap((_, i) =>
        wholeOf(i) === door.site.cells[0] ? waysOf[i] : [],
      );
      const drawn = pending()
        .flatMap((fix) => fix.marks ?? [])
        .filter(({ level, style }) => level === spot.level && ["door", "exit"].includes(style));
      const lines = ways.filter(
        (way) => way.kind !== "virtual" && !way.isRemoved && !moved.includes(way),
      );
      const taken = [...lines.map((way) => way.line), ...drawn.map((mark) => mark.link ?? [])];
      if (taken.some((line) => nearestOn(line, door.at).gap < 0.6 * editing.doorWidth))
        return refuse("There is a door or an open passage here already.");
      take(door.site, door.at, marksOf(door));
    },
  });
}

/** The fields and the words of an entry about two rooms, or about one and the outside.
 * @param {string} verb @param {number[]} rooms */
export function pairEntry(verb, rooms) {
  const [a, b] = rooms.map((i) => model.cells[i]);
  const words = `${verb} ${displayName(a)} and ${b ? displayName(b) : "the outside"}`;
  return { words, fields: { [verb.toLowerCase()]: [handleOf(a), b ? handleOf(b) : "OUTSIDE"] } };
}

/** @param {string} kind */
function addDoor(kind) {
  const fits = (/** @type {Site} */ site) => siteKind(site) === kind || site.cells.length === 0;
  useWalls(`Click on a marked wall to put the ${kind} there.`, fits, ({ cells }, spot, marks) => {
    const { words, fields } = cells.length
      ? pairEntry("Connect", cells)
      : {
          words: "Add a door",
          fields: { add: `POINT ${wellKnown([spot])}`, set: { level: model.levels[spot.level] } },
        };
    const text = entry({ ...fields, ...(cells.length ? { at: inSource(spot, ",") } : {}) }, cells);
    correct([{ words, text, spot, marks }]);
  });
}

/** @param {Cell | Way} door @param {string} name @param {Way[]} faces @param {number[]} rooms To record. */
export function moveDoor(door, name, faces, rooms) {
  const take = (/** @type {Site} */ _, /** @type {Spot} */ spot, /** @type {Mark[]} */ marks) => {
    const text = entry({ move: handleOf(door), to: inSource(spot, ",") }, rooms);
    correct([
      {
        words: `Move ${name}`,
        text,
        spot,
        marks,
        effects: [door, ...faces].map((thing) => [thing, { isRemoved: true }]),
      },
    ]);
  };
  const { level } = state;
  const fits = (/** @type {Site} */ { cells }) => cells.length > 0 && state.level === level;
  useWalls(`Click on a marked wall to move ${name} there.`, fits, take, faces);
}

export function canDraw() {
  return Boolean(editing?.hasShapes && editing.toSource);
}

export function addButtons() {
  const tools = {
    "Draw a room": drawRoom,
    "Place a door": () => addDoor("door"),
    "Place an exit": () => addDoor("exit"),
  };
  return canDraw()
    ? [row(...Object.entries(tools).map(([text, start]) => button(text, start)))]
    : [];
}
