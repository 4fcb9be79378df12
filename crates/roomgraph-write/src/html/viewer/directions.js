// Fills the library's phrases with the turns of a route, in the order that `route` gives them.
import { CLIMBS, DOORS, distance, levelName, lineOf, model, nearestOn, say } from "./model.js";
import { graph, stretchesOf } from "./route.js";

/**
 * @import {Cell, Gate, Profile, Spot, Stretch} from "./model.js"
 * @import {Hop, Place} from "./route.js"
 * @typedef {{text: string, stretches: Stretch[]}} Step
 * @typedef {{name: string, cell?: Cell, climb?: string, street?: string, hops: Hop[]}} Leg
 *   What a walker takes for one space, one street or one climb.
 */

/** @param {Hop[]} hops */
function legsOf(hops) {
  /** @type {Leg[]} */
  const legs = [];
  for (const hop of hops) {
    const [cell, last] = [model.cells[hop.edge.cell ?? -1], legs.at(-1)];
    if (DOORS.includes(cell?.kind)) continue;
    const { street, climb = CLIMBS.find((kind) => kind === cell?.kind) } = hop.edge;
    const name = climb ?? street ?? cell.sign;
    const goesOn = last?.name === name && (climb || !last.hops.at(-1)?.gates[1]?.isDoor);
    if (goesOn) last.hops.push(hop);
    else legs.push({ name, cell, climb, street, hops: [hop] });
  }
  // A landing that is only crossed is a space like any other.
  for (const leg of legs.filter(({ climb, hops }) => climb && !hops.some((hop) => hop.edge.climb)))
    [leg.name, leg.climb] = [leg.cell?.sign ?? "", undefined];
  return legs;
}

/** A line cut at its corners, by the Douglas-Peucker algorithm. @param {Spot[]} points
 * @returns {Spot[][]} */
function cutAtCorners(points) {
  const chord = lineOf([points[0], ...points.slice(-1)]);
  const gaps = points.map((point) => nearestOn(chord, point).gap);
  const i = gaps.indexOf(Math.max(...gaps));
  if (gaps[i] <= graph.turns.swerve) return [points];
  return [points.slice(0, i + 1), points.slice(i)].flatMap(cutAtCorners);
}

/** The side that one turns to from one heading to another; empty for no turn.
 * @param {number[]} from @param {number[]} to */
function sideOf([ax, ay], [bx, by]) {
  const angle = (Math.atan2(ax * by - ay * bx, ax * bx + ay * by) * 180) / Math.PI;
  return Math.abs(angle) > graph.turns.angle ? say(angle > 0 ? "left" : "right") : "";
}

/** The parts of a line between its turns, each with the headings at its ends. @param {Spot[]} points */
function straights(points) {
  /** @type {{first: number[], last: number[], points: Spot[], length: number}[]} */
  const all = [];
  for (const part of cutAtCorners(points)) {
    const [a, b, before] = [part[0], part[part.length - 1], all.at(-1)];
    const last = [b.x - a.x, b.y - a.y];
    const length = part.slice(1).reduce((sum, point, i) => sum + distance(point, part[i]), 0);
    if (!before || sideOf(before.last, last)) all.push({ first: last, last, points: part, length });
    else
      Object.assign(before, {
        last,
        points: [...before.points, ...part],
        length: before.length + length,
      });
  }
  return all.filter(({ length }) => length >= graph.turns.walk);
}

/** The direction in which a hop passes the gate at its start or end. @param {Hop} hop @param {number} end */
function headingThrough({ edge, gates }, end) {
  const sign = (gates[end]?.cell === edge.cell) === (end === 1) ? 1 : -1;
  return gates[end]?.outward?.map((value) => sign * value);
}

/** The phrase for what a leg leads to, with its values.
 * @param {Leg} leg @param {Leg | undefined} next @param {string} atEnd
 * @returns {[string, Record<string, string>?]} */
function goalOf(leg, next, atEnd) {
  const isDoor = leg.hops.at(-1)?.gates[1]?.isDoor;
  if (!next) return [atEnd];
  if (leg.street !== undefined) {
    const place = next.cell?.building ?? "";
    return [
      next.street !== undefined ? "" : /\p{L}/u.test(place) ? "to_entrance_of" : "to_entrance",
      { place },
    ];
  }
  if (next.street !== undefined) return ["to_exit"];
  if (next.climb && !next.cell) return ["to_flight", { flight: say(next.climb) }];
  const isUnnamed = next.name === say("the", { kind: say("room") });
  if (next.name === leg.name || (isDoor && isUnnamed)) return [isDoor ? "to_door" : ""];
  return [isDoor ? "to_door_of" : "to_place", { place: next.cell?.sign ?? next.name }];
}

/** The direction in which one comes off a leg. @param {Leg} leg */
function headingAfter({ hops }) {
  return (
    headingThrough(hops[hops.length - 1], 1) ??
    straights(hops.flatMap((hop) => hop.points)).at(-1)?.last
  );
}

/** @param {Leg} leg @param {Leg | undefined} before @param {ReturnType<typeof goalOf>} goal
 * @returns {Step[]} */
function walkSteps({ name, street, hops }, before, [goal, named]) {
  const where =
    street === undefined
      ? say("inside", { place: name })
      : say(street ? "on_street" : "outside", { street });
  const all = straights(hops.flatMap((hop) => hop.points));
  const entered =
    street === undefined ? headingThrough(hops[0], 0) : before && headingAfter(before);
  // One who starts in a room faces no known way, and so has no left or right.
  const out =
    street === undefined && (entered || all.length > 1) && headingThrough(hops[hops.length - 1], 1);
  return all.map(({ first, last, points, length }, i) => {
    const heading = i ? all[i - 1].last : entered;
    const side = heading && sideOf(heading, first);
    const opening = side ? (street ? "turn_onto" : "turn") : heading ? "go_ahead" : "go";
    const phrase = i ? (side ? "then_turn" : "go_on") : opening;
    const metres = model.isVisitor ? Math.max(1, Math.round(length)) : length.toFixed(1);
    let step = say(phrase, { where, side, street, metres });
    if (goal && i === all.length - 1) {
      step = say(goal, { step, ...named });
      if (out && sideOf(last, out)) step = say("on_side", { step, side: sideOf(last, out) });
      else if (out && goal.startsWith("to_door")) step = say("ahead", { step });
    }
    return { text: `${step}.`, stretches: [{ level: points[0].level, line: lineOf(points) }] };
  });
}

/** @param {Leg} leg @param {Leg | undefined} next @returns {Step} */
function climbStep({ name, hops }, next) {
  const rise = hops.reduce((sum, { edge, end }) => sum + (edge.rise ?? 0) * (end ? -1 : 1), 0);
  const level = (!next?.climb && next?.cell?.floor) || levelName(hops[hops.length - 1].level);
  const text = say(rise > 0 ? "take_up" : "take_down", { flight: say(name), level });
  return { text, stretches: stretchesOf(hops) };
}

/** @param {Hop[]} hops @param {Place} from @param {Place} to @returns {Step[]} */
export function directions(hops, from, to) {
  const legs = legsOf(hops);
  if (legs.length === 0) return [];
  const [first, last] = [legs[0].hops[0], hops[hops.length - 1]];
  const at = (/** @type {string} */ text, /** @type {Hop} */ { points, level }, end = 0) => ({
    text,
    stretches: [
      {
        level: end ? level : points[0].level,
        line: lineOf(end ? points.slice(-1) : points.slice(0, 1)),
      },
    ],
  });
  const isSpaceEnd = (/** @type {Place} */ { cells }) => model.cells[cells[0]]?.sign !== undefined;
  const [start, goal] = [
    model.cells[first.edge.cell ?? from.cells[0]],
    model.cells[last.edge.cell ?? to.cells[0]],
  ];
  const leaves = graph.exits.includes(last.edge.ends[1 - last.end]);
  const atEnd = leaves ? "to_exit" : isSpaceEnd(to) ? "" : "to_door";
  const level = (!CLIMBS.includes(start?.kind) && start?.floor) || levelName(first.points[0].level);
  return [
    at(
      say(isSpaceEnd(from) ? "start_in" : "start_at_door", {
        place: start?.sign ?? say("the_outside"),
        level,
      }),
      first,
    ),
    ...legs.flatMap((leg, i) => [
      ...(leg.street !== undefined && legs[i - 1]?.cell ? [at(say("leave"), leg.hops[0])] : []),
      ...(leg.climb
        ? [climbStep(leg, legs[i + 1])]
        : walkSteps(leg, legs[i - 1], goalOf(leg, legs[i + 1], atEnd))),
    ]),
    at(
      say(leaves ? "leave" : atEnd ? "arrive_at_door" : "arrive_in", {
        place: goal?.sign ?? to.name,
      }),
      last,
      1,
    ),
  ];
}

/** What the traveller has to know: opening hours, and ways that the source does not show or that are
 * of limited use. @param {Hop[]} hops @param {Profile} profile */
export function cautions(hops, profile) {
  const notes = hops.flatMap(({ edge, rank, gates: [, gate] }, i) => {
    const ahead = hops.slice(i + 1).map((hop) => model.cells[hop.edge.cell ?? -1]?.sign);
    const [place, cell] = [ahead.find(Boolean) ?? say("the_outside"), model.cells[edge.cell ?? -1]];
    return [
      ...[edge.caution, gate?.caution, gate && profile.limited[rank] && "limited"].map(
        (key) => key && say(key, { place }),
      ),
      gate?.hours && say("hours", { place: say("the_door_of", { place }), hours: gate.hours }),
      cell?.hours && say("hours", { place: cell.sign, hours: cell.hours }),
    ];
  });
  return [...new Set(notes.flatMap((note) => note || []))];
}
