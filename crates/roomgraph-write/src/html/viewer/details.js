// The panel with the details of the selected room or door.
import { button, facts, item, make, row } from "./dom.js";
import { correctPair, doorEditor, roomEditor } from "./editor.js";
import { findingOf } from "./findings.js";
import { DOORS, contains, displayName, isSpace, levelName, model } from "./model.js";
import { spotOf, spots, waysOf } from "./model.js";
import { noteLine, openNotes } from "./notes.js";
import { placeOf } from "./route.js";
import { setEnds, state, visit, visitDoor } from "./state.js";

/** @import {Known, Note, Way} from "./model.js" */

/** @param {number | Way} thing */
function routeButtons(thing) {
  const place = placeOf(thing);
  if (!place) return [];
  return [
    row(
      button("Route from here", () => setEnds(place, state.to)),
      button("Route to here", () => setEnds(state.from, place)),
    ),
  ];
}

/** The diagnostics about a cell or door. @param {Known} thing */
function notesOf({ ref }, index = -1) {
  const cell = model.cells[index];
  const isAbout = (/** @type {Note} */ { feature, spot }) =>
    ref ? feature === ref : spot && spot.level === cell?.level && contains(cell, spot.x, spot.y);
  const about = openNotes().filter((note) => !note.entry && isAbout(note));
  return about.length ? [make("h3", {}, "Diagnostics"), ...about.map(noteLine)] : [];
}

/** @param {Known} thing */
function attributesOf({ attributes }) {
  return attributes ? [make("h3", {}, "Attributes"), facts(attributes)] : [];
}

/** @param {Way} way */
function widthOf({ width, assumed }) {
  return assumed?.includes("width") ? "width not known" : `${width} m wide`;
}

/** A list item for the space beyond one of a cell's boundaries, looking through any thick door.
 * @param {number} index @param {Way} way */
function joinedLine(index, way) {
  const next = way.cells.find((cell) => cell !== index);
  const door = next !== undefined && DOORS.includes(model.cells[next].kind) ? next : undefined;
  const beyond = door === undefined ? [] : waysOf[door].flatMap((each) => each.cells);
  const far = door === undefined ? next : beyond.find((cell) => cell !== index && cell !== door);
  const through = door === undefined ? way : model.cells[door];
  const words = [through.kind === "open" ? "open passage" : through.kind, ...(through.facts ?? [])];
  if (way.width) words.push(widthOf(way));
  if (way.from !== undefined)
    words.push(way.cells[way.from] === index ? "one way, outgoing" : "one way, incoming");
  if (far !== undefined && model.cells[far].level !== model.cells[index].level)
    words.push(`to ${levelName(model.cells[far].level)}`);
  const showDoor = () => (door === undefined ? visitDoor(way) : visit(door));
  const name = far === undefined ? "Outside" : displayName(model.cells[far]);
  const line = item(name, words.join(", "), () => (far === undefined ? showDoor() : visit(far)));
  if (!isSpace(model.cells[index]) || way.kind === "virtual") return line;
  const action = through.key
    ? button("Door", showDoor)
    : button("Close", () =>
        correctPair("Disconnect", far === undefined ? [index] : [index, far], {}, [
          [way, { isRemoved: true }],
        ]),
      );
  action.ariaLabel = `${through.key ? "The door to" : "Close the way to"} ${name}`;
  return make("div", { className: "joined" }, line, action);
}

/** @param {number} index */
export function cellDetails(index) {
  const cell = model.cells[index];
  const ways = waysOf[index].filter((way) => !way.isRemoved).map((way) => joinedLine(index, way));
  const editor = () => {
    if (DOORS.includes(cell.kind))
      return doorEditor(cell, displayName(cell), spots[index], waysOf[index]);
    return isSpace(cell) || cell.kind === "void" ? roomEditor(index) : [];
  };
  return [
    make("h2", {}, displayName(cell)),
    ...routeButtons(index),
    facts([
      ["Type", [cell.kind, ...(cell.facts ?? [])].join(", ")],
      ...(findingOf(cell)?.facts ?? []),
      ["Number", cell.number],
      ["Building", cell.building],
      ["Level", model.levels[cell.level]],
      ["Area", `${cell.area} m²`],
      ["Assumed", cell.assumed],
      ["Input id", cell.ref],
      ["Key", cell.key],
      ["gml:id", cell.id],
    ]),
    ...notesOf(cell, index),
    ...(model.editing
      ? [make("h3", {}, ways.length ? "Joined to" : "Joined to nothing"), ...ways, ...editor()]
      : []),
    ...attributesOf(cell),
  ];
}

/** @param {Way} way */
function doorName(way) {
  return way.name ?? [way.kind, way.ref].join(" ").trim();
}

/** @param {Way} way */
export function doorDetails(way) {
  const side = (/** @type {number} */ cell, /** @type {number} */ i) => {
    const flow =
      way.from === undefined ? "" : way.from === i ? "one way, from here" : "one way, to here";
    return item(displayName(model.cells[cell]), flow, () => visit(cell));
  };
  return [
    make("h2", {}, doorName(way)),
    ...routeButtons(way),
    facts([
      ["Type", [way.kind, ...(way.facts ?? [])].join(", ")],
      ...(findingOf(way)?.facts ?? []),
      ["Width", way.width && !way.assumed?.includes("width") ? `${way.width} m` : ""],
      ["Assumed", way.assumed],
      ["Evidence", way.evidence],
      ["Input id", way.ref],
      ["Key", way.key],
    ]),
    make("h3", {}, way.cells.length > 1 ? "Between" : "Between the outside and"),
    ...way.cells.map(side),
    ...doorEditor(way, doorName(way), spotOf(way), [way]),
    ...notesOf(way),
    ...attributesOf(way),
  ];
}
