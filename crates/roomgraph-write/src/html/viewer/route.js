// The shortest or quickest route along the network, by Dijkstra's algorithm.
import { cellAt, model, network, spots } from "./model.js";

/**
 * @import {Edge, Profile, Stretch} from "./model.js"
 * @typedef {{profile: Profile, byTime: boolean, avoidsSteps: boolean}} RouteOptions
 * @typedef {{cost: number, length: number, seconds: number, before: number,
 *   edge: Edge | null}} Step
 * @typedef {{length: number, seconds: number, cells: number[], stretches: Stretch[],
 *   isVerified: boolean}} Found
 */

const STEPS = ["stairs", "escalator"];

/** @type {{edge: Edge, rank: number, to: number}[][]} */
const onward = network.nodes.map(() => []);
for (const [rank, edge] of network.edges.entries()) {
  const [a, b] = edge.ends;
  onward[a].push({ edge, rank, to: b });
  if (!edge.isOneWay) onward[b].push({ edge, rank, to: a });
}

/** The cell of the building that a node of the network lies in. @param {number} node */
function wholeOf(node) {
  const { cell } = network.nodes[node];
  return cell < model.building ? cell : (cellAt(spots[cell]) ?? cell);
}

/** The node of a cell, or that of the part in its middle. @param {number} cell */
function nodeOf(cell) {
  const exact = network.nodes.findIndex((node) => node.cell === cell);
  const { level, x, y } = spots[cell];
  const gaps = network.nodes.map((node, i) => {
    const isPart = exact < 0 && model.cells[node.cell].level === level && wholeOf(i) === cell;
    return isPart ? Math.hypot(node.x - x, node.y - y) : Infinity;
  });
  return exact < 0 ? gaps.reduce((best, gap, i) => (gap < gaps[best] ? i : best), 0) : exact;
}

/** @param {number} from @param {number} to @param {RouteOptions} wishes @returns {Found | null} */
export function findRoute(from, to, { profile, byTime, avoidsSteps }) {
  const [start, end, barred] = [nodeOf(from), nodeOf(to), new Set(profile.barred)];
  const isOn = (/** @type {number} */ node, /** @type {string[]} */ kinds) =>
    kinds.includes(model.cells[network.nodes[node].cell].kind) &&
    ![from, to].includes(wholeOf(node));
  /** @type {Step} */
  const first = { cost: 0, length: 0, seconds: 0, before: start, edge: null };
  const best = new Map([[start, first]]);
  // The queue is sorted so that the cheapest node is last.
  const queue = [{ node: start, ...first }];
  for (let next = queue.pop(); next && next.node !== end; next = queue.pop()) {
    for (const { edge, rank, to: node } of onward[next.node]) {
      // A route without steps may start or end on a stair, but may not cross one, even on one floor.
      const hasSteps =
        avoidsSteps && (STEPS.includes(model.ways[edge.way].kind) || isOn(node, STEPS));
      const isBarred = barred.has(network.nodes[node].cell) && wholeOf(node) !== from;
      const seconds = profile.seconds[rank];
      const factor =
        profile.roomFactor > 1 && edge.ends.some((node) => isOn(node, ["room"]))
          ? profile.roomFactor
          : 1;
      const cost = next.cost + factor * (byTime ? seconds : edge.length);
      if (seconds < 0 || hasSteps || isBarred || cost >= (best.get(node)?.cost ?? Infinity))
        continue;
      const step = {
        cost,
        length: next.length + edge.length,
        seconds: next.seconds + seconds,
        before: next.node,
        edge,
      };
      best.set(node, step);
      queue.splice(queue.findLastIndex((other) => other.cost >= cost) + 1, 0, { node, ...step });
    }
  }
  const last = best.get(end);
  if (!last) return null;
  /** @type {Found} */
  const found = {
    length: last.length,
    seconds: last.seconds,
    cells: [to],
    stretches: [],
    isVerified: true,
  };
  const unverified = new Set(profile.unverified.map((rank) => network.edges[rank]));
  for (
    let node = end, step = best.get(end);
    step?.edge;
    node = step.before, step = best.get(node)
  ) {
    const { line, ends } = step.edge;
    found.isVerified &&= !unverified.has(step.edge);
    const points = Array.from({ length: line.length / 2 }, (_, i) => line.slice(2 * i, 2 * i + 2));
    const [near, far] = [node, step.before].map(
      (each) => model.cells[network.nodes[each].cell].level,
    );
    const back = (ends[0] === node ? points : points.reverse()).flat();
    found.stretches.push(
      ...(near === far
        ? [{ level: near, line: back }]
        : [
            { level: near, line: back.slice(0, -2) },
            { level: far, line: back.slice(-4) },
          ]),
    );
    if (wholeOf(step.before) !== found.cells.at(-1)) found.cells.push(wholeOf(step.before));
  }
  found.cells.reverse();
  return found;
}
