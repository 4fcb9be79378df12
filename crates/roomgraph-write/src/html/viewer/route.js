// The places that a route can join, and the route between them on the library's routing graph.
import { displayName, lineOf, model, say, spotOf, spots, verticesOf, wholeOf } from "./model.js";

/**
 * @import {Gate, Path, Profile, Routing, Spot, Stretch, Way} from "./model.js"
 * @typedef {{key: string, name: string, nodes: number[], cells: number[], spot?: Spot}} Place
 * @typedef {{profile: Profile, byTime: boolean, avoidsSteps: boolean}} RouteOptions
 * @typedef {{edge: Path, rank: number, end: number}} Arc An edge, travelled from one of its ends.
 * @typedef {Arc & {points: Spot[], level: number, gates: (Gate | undefined)[]}} Hop
 *   Its points are on the level where it starts, and `level` is where it ends.
 * @typedef {{hops: Hop[], length: number, seconds: number, assumed: string[],
 *   obstacles: {cause: string, spot: Spot}[]}} Found
 */

/** As in `route`: any detour is taken to avoid the one, and the other only shows why there is no way. */
const [LIMITED, BARRED] = [1e4, 1e8];
const STEPS = ["stairs", "escalator"];

export const graph = /** @type {Routing} */ (
  model.routing ?? { levels: [], exits: [], edges: [], profiles: [] }
);

/** @type {Arc[][]} */
const onward = graph.levels.map(() => []);
for (const [rank, edge] of graph.edges.entries())
  edge.ends.forEach((node, end) => onward[node].push({ edge, rank, end }));

/** A cell or a thin door as the end of a route, if it can be one.
 * @param {number | Way} thing @returns {Place | undefined} */
export function placeOf(thing) {
  const isCell = typeof thing === "number";
  const { key, node } = isCell ? model.cells[wholeOf(thing)] : thing;
  if (key === undefined || node === undefined) return undefined;
  if (isCell) {
    const name = displayName(model.cells[thing]);
    return { key, name, nodes: [node], cells: [wholeOf(thing)], spot: spots[thing] };
  }
  const name =
    thing.name ?? (model.isVisitor ? say("entrance") : `${thing.kind} ${thing.ref ?? ""}`.trim());
  return { key, name, nodes: [node], cells: [], spot: spotOf(thing) };
}

/** @param {string} key @param {number[]} nodes @param {number[]} cells @returns {Place} */
const nearest = (key, nodes, cells = []) => ({ key, name: say(key), nodes, cells });
const toilets = [...model.cells.keys()].flatMap(
  (i) => (model.cells[i].purpose === "toilet" && placeOf(i)) || [],
);

/** @param {Place[]} places */
function nearestToilet(places) {
  return nearest(
    "nearest_toilet",
    places.flatMap(({ nodes }) => nodes),
    places.flatMap(({ cells }) => cells),
  );
}

export const NEAREST = {
  entrance: nearest("nearest_entrance", graph.exits),
  exit: nearest("nearest_exit", graph.exits),
  toilet: nearestToilet(toilets),
};

/** @param {string | null} key */
export function placeWithKey(key) {
  const [cell, way] = [
    model.cells.findIndex((each) => each.key === key),
    model.ways.find((each) => each.key === key),
  ];
  return (
    Object.values(NEAREST).find((place) => place.key === key) ??
    (cell >= 0 ? placeOf(cell) : way && placeOf(way))
  );
}

/** Dijkstra's algorithm. Returns the cheapest path to any of the goals, if there is one.
 * @param {number[]} starts @param {number[]} goals @param {(arc: Arc) => number} weight */
function cheapest(starts, goals, weight) {
  /** @type {Map<number, {cost: number, arc?: Arc}>} */
  const best = new Map(starts.map((node) => [node, { cost: 0 }]));
  // The queue is sorted so that the cheapest node is last.
  const queue = starts.map((node) => ({ node, cost: 0 }));
  let next = queue.pop();
  for (; next && !goals.includes(next.node); next = queue.pop()) {
    for (const arc of onward[next.node]) {
      const [node, cost] = [arc.edge.ends[1 - arc.end], next.cost + weight(arc)];
      if (cost >= (best.get(node)?.cost ?? Infinity)) continue;
      best.set(node, { cost, arc });
      queue.splice(queue.findLastIndex((other) => other.cost >= cost) + 1, 0, { node, cost });
    }
  }
  if (!next) return undefined;
  const arcs = [];
  for (let arc = best.get(next.node)?.arc; arc; arc = best.get(arc.edge.ends[arc.end])?.arc)
    arcs.push(arc);
  return arcs.reverse();
}

/** @param {Arc[]} arcs @returns {Hop[]} */
function hopsOf(arcs) {
  let level = 0;
  return arcs.map((arc) => {
    const { line, ends, gates } = arc.edge;
    // A street is shown on the level of the exit that leads to it.
    const points = verticesOf({ level: graph.levels[ends[arc.end]] ?? level, line });
    level = graph.levels[ends[1 - arc.end]] ?? points[0].level;
    const passed = [arc.end, 1 - arc.end].map((end) => graph.gates[gates?.[end] ?? -1]);
    return { ...arc, points: arc.end ? points.reverse() : points, level, gates: passed };
  });
}

/** The best route, or else the one with the fewest obstacles. Null if nothing joins the places.
 * @param {Place} from @param {Place} to @param {RouteOptions} wishes @returns {Found | null} */
export function findRoute(from, to, { profile, byTime, avoidsSteps }) {
  if (to === NEAREST.toilet && profile.name === "wheelchair") {
    const fit = (/** @type {Place} */ { cells }) => model.cells[cells[0]].isAccessible;
    if (toilets.some(fit)) to = nearestToilet(toilets.filter(fit));
  }
  const ends = new Set([...from.cells, ...to.cells]);
  const crossed = (/** @type {Arc} */ { edge: { cell = -1 } }) =>
    ends.has(cell) ? "" : model.cells[cell]?.kind;
  const obstacle = (/** @type {Arc} */ arc) =>
    profile.causes[profile.barred[arc.rank]?.[arc.end] ?? -1] ??
    (avoidsSteps && STEPS.includes(arc.edge.climb ?? crossed(arc))
      ? "stairs are avoided"
      : undefined);
  const weight = (/** @type {Arc} */ arc) =>
    (byTime ? profile.seconds[arc.rank] : arc.edge.length) *
      (crossed(arc) === "room" ? profile.roomFactor : 1) +
    (profile.limited[arc.rank] ? LIMITED : 0) +
    (obstacle(arc) === undefined ? 0 : BARRED);
  const arcs = cheapest(from.nodes, to.nodes, weight);
  if (!arcs) return null;
  const hops = hopsOf(arcs);
  const obstacles = hops.flatMap((hop, i) => {
    const cause = obstacle(hop);
    if (cause === undefined || (i > 0 && cause === obstacle(hops[i - 1]))) return [];
    // The rules of a door apply to the whole edge that leads to it.
    const isAtEnd =
      hop.gates[1] && (!hop.gates[0] || cause === (hops[i + 1] && obstacle(hops[i + 1])));
    const end = { ...hop.points[hop.points.length - 1], level: hop.level };
    return [{ cause, spot: isAtEnd || hop.edge.climb ? end : hop.points[0] }];
  });
  return {
    hops,
    length: hops.reduce((sum, hop) => sum + hop.edge.length, 0),
    seconds: hops.reduce((sum, hop) => sum + profile.seconds[hop.rank], 0),
    assumed: [...new Set(hops.flatMap((hop) => profile.assumed[hop.rank]?.split(",") ?? []))],
    obstacles,
  };
}

/** The lines of some hops. A flight is drawn on the level where it starts.
 * @param {Hop[]} hops @returns {Stretch[]} */
export function stretchesOf(hops) {
  return hops.flatMap(({ points, level }) => [
    { level: points[0].level, line: lineOf(points) },
    ...(level === points[0].level ? [] : [{ level, line: lineOf(points.slice(-1)) }]),
  ]);
}
