// The controls that make corrections, and the panel that lists them.
import { correct, correctionsText, download, edits, undo } from "./corrections.js";
import { button, make, row } from "./dom.js";
import { CLIMBS, displayName, isSpace, model, spots } from "./model.js";
import { changed, state } from "./state.js";

/** @import {Known, Note, Spot} from "./model.js" */

const ACCESS = ["public", "staff", "closed"];

/** The name by which a correction refers to a room or door. @param {Known} thing */
function handleOf(thing) {
  return thing.handle ?? thing.key ?? "";
}

/** @param {Known} thing */
function accessOf({ facts = [] }) {
  return ACCESS[facts.includes("out of service") ? 2 : Number(facts.includes("restricted"))];
}

/** A form that passes the changed values to `apply`. A field is a name, its current value and any
 * choices. @param {[string, string, string[]?][]} fields
 * @param {(set: Record<string, string>) => void} apply */
function form(fields, apply) {
  const controls = fields.map(([name, value, choices]) => {
    const options = choices?.map((choice) =>
      make("option", { selected: choice === value }, choice),
    );
    return options ? make("select", { name }, ...options) : make("input", { name, value });
  });
  const onsubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    const set = controls.flatMap(({ name, value }, i) =>
      value.trim() && value !== fields[i][1] ? [[name, value]] : [],
    );
    if (set.length) apply(Object.fromEntries(set));
  };
  const lines = controls.map((control) =>
    make("label", {}, make("span", {}, control.name), control),
  );
  return make("form", { onsubmit }, ...lines, make("button", {}, "Apply"));
}

/** A button after which a second room is picked.
 * @param {string} text @param {number} index @param {(other: number) => void} take */
function withAnother(text, index, take) {
  const hint = `Pick the room to ${text.toLowerCase()} ${displayName(model.cells[index])}, or press Escape`;
  const awaited = {
    hint,
    take: (/** @type {number} */ other) => {
      if (other !== index && isSpace(model.cells[other])) return take(other);
      state.awaited = awaited;
    },
  };
  return button(`${text}…`, () => {
    state.awaited = awaited;
    changed();
  });
}

/** @param {string} action @param {number} index @param {number | undefined} other
 * @param {Record<string, string>} more */
export function correctPair(action, index, other, more = {}) {
  const both = other === undefined ? [index] : [index, other];
  const [names, handles] = [displayName, handleOf].map((name) =>
    both.map((i) => name(model.cells[i])),
  );
  const ends = [handles[0], handles[1] ?? "OUTSIDE"];
  const label = `${action} ${names[0]} and ${names[1] ?? "the outside"}`;
  correct(
    label,
    { [action]: ends, ...more },
    both.map((i) => spots[i]),
  );
}

/** @param {number} index */
export function roomEditor(index) {
  const cell = model.cells[index];
  const [name, room, at] = [displayName(cell), handleOf(cell), [spots[index]]];
  return [
    make("h3", {}, "Correct it"),
    form(
      [
        ["name", cell.name ?? ""],
        ["number", cell.number ?? ""],
        ["type", cell.kind, ["room", "corridor", ...CLIMBS, "void"]],
        ["access", accessOf(cell), ACCESS],
      ],
      (set) => correct(`change ${name}`, { room, set }, at),
    ),
    row(
      withAnother("Connect to", index, (other) => correctPair("connect", index, other)),
      withAnother("Merge with", index, (other) => correctPair("merge", index, other)),
      button("Add an exit", () => correctPair("connect", index, undefined)),
      button("Remove", () => correct(`remove ${name}`, { remove: room }, at)),
    ),
  ];
}

/** For a thin or a thick door, with the rooms at its sides.
 * @param {Known & {kind: string}} thing @param {string} name @param {Spot} spot
 * @param {number[]} rooms */
export function doorEditor(thing, name, spot, rooms) {
  const door = handleOf(thing);
  const goals = rooms.map((i) => model.cells[i]);
  /** @type {Map<string, string>} */
  const ways = new Map(
    thing.kind === "exit"
      ? [
          ["only out", "out"],
          ["only in", "in"],
        ]
      : goals.map((cell) => [`only into ${displayName(cell)}`, handleOf(cell)]),
  ).set("both ways", "no");
  const apply = (/** @type {Record<string, string>} */ { direction, ...set }) => {
    if (direction) set.oneway = ways.get(direction) ?? "no";
    correct(`change ${name}`, { door, set }, [spot]);
  };
  const removeExit = () =>
    correct(`${name} is not an exit`, { door, set: { exit: false } }, [spot]);
  return [
    make("h3", {}, "Correct it"),
    form(
      [
        ["name", thing.name ?? ""],
        ["width", ""],
        ["access", accessOf(thing), ACCESS],
        ["direction", "unchanged", ["unchanged", ...ways.keys()]],
      ],
      apply,
    ),
    row(
      thing.kind === "exit" ? button("This is not an exit", removeExit) : "",
      button("Remove", () => correct(`remove ${name}`, { remove: door }, [spot])),
    ),
  ];
}

/** The correction that a diagnostic suggests, if it does. @param {Note} note */
export function suggestion({ correction, code, spot }) {
  if (!correction) return [];
  const apply = () => correct(`resolve ${code}`, correction, spot ? [spot] : []);
  return [
    make(
      "div",
      { className: "suggestion" },
      make("pre", {}, correction),
      button("Apply this", apply),
    ),
  ];
}

export function fixesPanel() {
  const text = correctionsText();
  const nextStep = model.hasEarlierCorrections
    ? "Download the new entries, and add them to the end of your corrections file."
    : "Download the file, and put it beside the source.";
  const explanation = model.savedIn
    ? `Each correction is saved in ${model.savedIn}, and the plan is updated.`
    : `${nextStep} The next conversion applies them.`;
  const [back, save] = [button("Undo", undo), button("Download", download)];
  [back.disabled, save.disabled] = [edits.steps.length === 0, !text];
  return [
    make("p", {}, text ? explanation : `Pick a room or a door to correct it. ${explanation}`),
    row(back, save),
    make("ol", {}, ...edits.steps.map((step) => make("li", {}, step.label))),
    make("pre", {}, text),
  ];
}
