// The content of the panels beside the plan.
import { checkbox, item, make } from "./dom.js";
import { key } from "./key.js";
import { DOORS, called, isSpace, levelName, model, waysOf } from "./model.js";
import { changed, setEnds, state, subject, visit, visitNote } from "./state.js";

/** @import {Note} from "./model.js" */

export const warnings = model.notes.filter((note) => note.severity === "warning");

/** @param {string[][]} rows */
function facts(rows) {
  return make(
    "dl",
    {},
    ...rows
      .filter(([, value]) => value)
      .flatMap(([name, value]) => [make("dt", {}, name), make("dd", {}, value)]),
  );
}

function overview() {
  const signs = key().map(({ name, picture }) => make("span", {}, picture, name));
  const open = () => {
    state.tab = "notes";
    changed();
  };
  return [
    make("p", {}, "Click a room, or find it by name, to see what it is joined to."),
    warnings.length
      ? item(
          `◆ ${warnings.length} ${warnings.length > 1 ? "warnings" : "warning"}:`,
          "the graph may be wrong or incomplete there",
          open,
        )
      : make("p", {}, "There are no warnings."),
    make("h3", {}, "Key"),
    make("div", { className: "key" }, ...signs),
    make("h3", {}, "Keyboard"),
    facts([
      ["/", "find a room"],
      ["Arrows, + −", "pan and zoom the plan"],
      ["Page Up, Down", "change the floor"],
      ["Enter", "pick the room in the middle"],
    ]),
  ];
}

/** What lies beyond each way of a cell, and beyond the thick doors there. @param {number} own */
function joined(own) {
  return waysOf[own].map((way) => {
    const next = way.cells.find((cell) => cell !== own);
    const door =
      next !== undefined && DOORS.includes(model.cells[next].kind) ? model.cells[next] : null;
    const far =
      next !== undefined && door
        ? waysOf[next].flatMap((each) => each.cells).find((cell) => cell !== own && cell !== next)
        : next;
    const words = [
      door?.kind ?? (way.kind === "open" ? "open passage" : way.kind),
      ...((door ?? way).facts ?? []),
    ];
    if (way.width) words.push(`${way.width} m wide`);
    if (far === undefined) return item("Outside", words.join(", "), () => visit(next ?? own));
    if (model.cells[far].level !== model.cells[own].level)
      words.push(`to ${levelName(model.cells[far].level)}`);
    return item(called(model.cells[far]), words.join(", "), () => visit(far));
  });
}

export function detailsPanel() {
  const own = state.selected;
  if (own === null) return overview();
  const cell = model.cells[own];
  const about = model.notes.filter(
    (note) => note.feature && note.feature === (cell.ref ?? cell.name),
  );
  const ways = joined(own);
  return [
    make("h2", {}, called(cell)),
    make(
      "div",
      { className: "row" },
      make("button", { onclick: () => setEnds(own, state.to) }, "Route from here"),
      make("button", { onclick: () => setEnds(state.from, own) }, "Route to here"),
    ),
    facts([
      ["Type", [cell.kind, ...(cell.facts ?? [])].join(", ")],
      ["Level", model.levels[cell.level]],
      ["Area", `${cell.area} m²`],
      ["Input id", cell.ref ?? ""],
      ["gml:id", cell.id],
    ]),
    make("h3", {}, ways.length ? "Joined to" : "Joined to nothing"),
    ...ways,
    ...(about.length ? [make("h3", {}, "Diagnostics"), ...about.map(noteLine)] : []),
  ];
}

export function routePanel() {
  const { from, to, found } = state;
  if (from === null && to === null && model.route) {
    const steps = model.route.steps.map((step) => make("li", {}, step));
    return [
      make("h2", {}, `${model.route.length.toFixed(1)} m`),
      make("ol", {}, ...steps),
      make("p", { className: "quiet" }, "Pick two rooms for another route."),
    ];
  }
  const end = (/** @type {number | null} */ cell) =>
    cell === null
      ? "click a room, or find it by name"
      : `${called(model.cells[cell])}, ${levelName(model.cells[cell].level)}`;
  const spaces = found?.cells.filter((cell) => isSpace(model.cells[cell])) ?? [];
  const steps = spaces.map((cell) =>
    make(
      "li",
      {},
      item(called(model.cells[cell]), levelName(model.cells[cell].level), () => visit(cell)),
    ),
  );
  const outcome = found
    ? [make("h2", {}, `${found.length.toFixed(1)} m along the network`), make("ol", {}, ...steps)]
    : [
        make(
          "h2",
          {},
          state.avoidsSteps ? "No way without stairs joins them" : "No way joins them",
        ),
      ];
  return [
    facts([
      ["A", end(from)],
      ["B", end(to)],
    ]),
    make(
      "div",
      { className: "row" },
      make("button", { onclick: () => setEnds(to, from) }, "Swap"),
      make("button", { onclick: () => setEnds(null, null) }, "Clear"),
      checkbox("Avoid stairs", state.avoidsSteps, (checked) => {
        state.avoidsSteps = checked;
        setEnds(from, to);
      }),
    ),
    make("p"),
    ...(from === null || to === null ? [] : outcome),
  ];
}

/** @param {Note} note */
function noteLine(note) {
  const hasPlace = note.spot || subject(note) >= 0;
  const level = note.spot ? levelName(note.spot.level) : "";
  return hasPlace ? item(note.message, level, () => visitNote(note)) : make("p", {}, note.message);
}

/** A group for each code, which is filled when it is first opened. */
export function notesPanel() {
  const groups = [...new Set(model.notes.map((note) => note.code))].map((code) => {
    const same = model.notes.filter((note) => note.code === code);
    const { severity, advice } = same[0];
    const title = make(
      "summary",
      {},
      `${severity === "warning" ? "◆ " : ""}${code} `,
      make("small", {}, `${severity}, ${same.length}`),
    );
    const group = make(
      "details",
      { className: severity, open: severity === "warning" && warnings.length <= 20 },
      title,
    );
    const fill = () => {
      if (group.childElementCount === 1)
        group.append(make("p", { className: "quiet" }, advice), ...same.map(noteLine));
    };
    group.ontoggle = fill;
    return group;
  });
  return groups.length ? groups : [make("p", {}, "Nothing was repaired or assumed.")];
}

export function layersPanel() {
  /** @param {string} text @param {boolean} checked @param {(checked: boolean) => void} set */
  const toggle = (text, checked, set) =>
    checkbox(text, checked, (now) => {
      set(now);
      changed();
    });
  return [
    ...model.layers.map((layer) =>
      toggle(
        `${layer.name}: ${layer.nodes.length} nodes, ${layer.edges.length} edges`,
        state.layers.has(layer),
        (now) => state.layers[now ? "add" : "delete"](layer),
      ),
    ),
    toggle("Names", state.showsNames, (now) => (state.showsNames = now)),
    toggle("Warnings", state.showsWarnings, (now) => (state.showsWarnings = now)),
  ];
}
