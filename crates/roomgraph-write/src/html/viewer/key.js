// The plan's legend.
import { edits, isStale, pending } from "./corrections.js";
import { make } from "./dom.js";
import { egressClasses, isBlocked } from "./findings.js";
import { CLIMBS, COLOURS, hasZones, model, spots } from "./model.js";
import { openNotes } from "./notes.js";
import { KINDS, SIGNS, arrow, colourOf, markStyle, paint, pathOf, sign } from "./pen.js";
import { stroke, tint } from "./pen.js";
import { state, stretches } from "./state.js";

/**
 * @import {Layer} from "./model.js"
 * @import {Pen} from "./pen.js"
 * @typedef {(pen: Pen) => void} Painter
 */

const SWATCH = "M1 1h24v16h-24z";
const kindsDrawn = new Set([
  ...model.cells.slice(0, model.building).map((cell) => cell.kind),
  ...model.ways.filter((way) => way.key).map((way) => way.kind),
]);

/** @param {string} kind A kind of cell, or a colour. @returns {Painter} */
const area = (kind) => (pen) => {
  pen.fillStyle = paint(pen, kind) ?? kind;
  pen.fill(new Path2D(SWATCH));
  stroke(pen, new Path2D(SWATCH), COLOURS.outline, 1);
};

/** @param {string} colour @param {number} width @param {number[]} dashes @returns {Painter} */
const dash =
  (colour, width, dashes = []) =>
  (pen) =>
    stroke(pen, pathOf([[1, 9, 25, 9]]), colour, width, dashes);

/** @param {string} colour @param {number} x @param {string[]} shapes @returns {Painter} */
const signs =
  (colour, x, ...shapes) =>
  (pen) =>
    shapes.forEach((shape) => sign(pen, [x, 9], shape, colour));

/** @param {Painter[]} painters */
function picture(...painters) {
  const canvas = Object.assign(document.createElement("canvas"), { width: 52, height: 36 });
  const pen = /** @type {Pen} */ (canvas.getContext("2d"));
  pen.scale(2, 2);
  painters.forEach((painter) => painter(pen));
  return canvas;
}

/** @param {Layer} layer */
export function swatch(layer) {
  return picture(
    hasZones(layer) ? (pen) => tint(pen, new Path2D(SWATCH), layer) : dash(colourOf(layer), 2),
  );
}

/** An entry, with a name and a small picture, for everything that the chosen layers can show. */
function key() {
  const graphs = [...state.layers].filter((layer) => !hasZones(layer));
  const edges = graphs.flatMap((layer) =>
    layer.edges.map((edge) => {
      const [a, b] = edge.ends.map((end) => spots[layer.nodes[end].cell].level);
      return { isOneWay: edge.isOneWay, isOpen: model.ways[edge.way].isOpen, climbs: a !== b };
    }),
  );
  const hasExit = model.ways.some((way) => way.kind === "exit") || kindsDrawn.has("exit");
  const hasInferredDoor = model.ways.some((way) => way.key && way.facts?.includes("inferred"));
  const hasPassage = model.ways.some((way) => way.kind === "open");
  const hasOneWay = model.ways.some((way) => way.from !== undefined);
  const hasOneWayClimb = edges.some((edge) => edge.climbs && edge.isOneWay);
  const faults = state.showsWarnings
    ? openNotes().filter((note) => note.severity === "warning")
    : [];
  const results = state.showsEgress
    ? (model.analysis?.rooms.map(([, finding]) => finding) ?? [])
    : [];
  const styles = new Set(model.changes?.flatMap(({ marks }) => marks.map(({ style }) => style)));
  const passage = [area("corridor"), dash(COLOURS.outline, 1), dash("#fff", 2, [4, 3])];
  /** Each name, whether it is in use, and how it is drawn. @type {[string, unknown, ...Painter[]][]} */
  const lines = [
    ["blocked", results.some(isBlocked), area("barred")],
    ["unverified", results.some(({ isVerified }) => !isVerified), area("unverified")],
    ["cannot be reached", faults.some(({ code }) => code === "unreachable"), area("unreachable")],
    ["area left out", faults.some(({ outline }) => outline), area("dropped")],
    ["line of the source", state.showsSource && model.source.length, dash(COLOURS.wall, 0.8)],
    ["exit", hasExit, signs(COLOURS.exit, 13, SIGNS.exit)],
    ["inferred door", hasInferredDoor, dash(COLOURS.door, 4, [2, 2])],
    ["open passage", hasPassage, ...passage],
    ["through a wall", edges.some((edge) => !edge.isOpen), dash(COLOURS.closed, 1, [2, 3])],
    [
      "one way",
      hasOneWay,
      dash(COLOURS.network, 1.4),
      (pen) => arrow(pen, [1, 9, 20, 9], COLOURS.network),
    ],
    [
      "leads up, down",
      edges.some((edge) => edge.climbs),
      signs(COLOURS.climb, 4, SIGNS.up, SIGNS.down),
    ],
    ["one-way arrival", hasOneWayClimb, signs(COLOURS.climb, 4, SIGNS.arrival)],
    ["link to outdoors", model.anchors.length, dash(COLOURS.exit, 2, [6, 3])],
    ["warning", faults.length, signs(COLOURS.ink, 13, SIGNS.warning)],
    [
      model.analysis && !state.found ? "longest way out" : "route",
      stretches().length || state.from !== null || state.to !== null,
      dash(COLOURS.route, 4),
    ],
    ["selected", state.selected !== null || state.door || state.marked, dash(COLOURS.ink, 3)],
    ["pending correction", pending().length, signs(COLOURS.added, 13, SIGNS.pending)],
    ["stale correction", edits.fixes.some(isStale), signs(COLOURS.alert, 13, SIGNS.stale)],
  ];
  const kinds = KINDS.filter((kind) => kindsDrawn.has(kind) && kind !== "exit");

  const isShown = (/** @type {string} */ kind) =>
    !state.showsEgress || !["room", "corridor", ...CLIMBS].includes(kind);
  return [
    ...[...styles].map((style) => ({
      name: style === "old" ? "as it was" : style,
      picture: picture(dash(...markStyle(style))),
    })),
    ...egressClasses().map(([, name, colour]) => ({ name, picture: picture(area(colour)) })),
    ...kinds.filter(isShown).map((kind) => ({ name: kind, picture: picture(area(kind)) })),
    ...[...state.layers].map((layer) => ({ name: layer.name, picture: swatch(layer) })),
    ...lines.flatMap(([name, isUsed, ...painters]) =>
      isUsed ? [{ name, picture: picture(...painters) }] : [],
    ),
  ];
}

export function legend() {
  const lines = key().map(({ name, picture }) => make("span", {}, picture, name));
  return [make("h3", {}, "Key"), make("div", { className: "key" }, ...lines)];
}
