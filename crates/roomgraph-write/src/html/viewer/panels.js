// The content of the panels beside the plan.
import { cellDetails, doorDetails, noteLines } from "./details.js";
import { button, checkbox, facts, item, make, row } from "./dom.js";
import { key, swatch } from "./key.js";
import { displayName, duration, isSpace, levelName, model } from "./model.js";
import { changed, setEnds, state, visit } from "./state.js";

export const warnings = model.notes.filter((note) => note.severity === "warning");

function legend() {
  const lines = key().map(({ name, picture }) => make("span", {}, picture, name));
  return [make("h3", {}, "Key"), make("div", { className: "key" }, ...lines)];
}

function overview() {
  const open = () => {
    state.tab = "notes";
    changed();
  };
  return [
    make("p", {}, "Click a room or a door, or find it by name, to see and correct it."),
    warnings.length
      ? item(
          `◆ ${warnings.length} ${warnings.length > 1 ? "warnings" : "warning"}:`,
          "the graph may be wrong or incomplete there",
          open,
        )
      : make("p", {}, "There are no warnings."),
    make(
      "p",
      { className: "quiet" },
      model.analysis
        ? "Rooms are coloured by the walk from their farthest point to an exit. This is a geometric measurement, not an approval under any building code."
        : "",
    ),
    ...legend(),
    make("h3", {}, "Keyboard"),
    facts([
      ["/", "find a room"],
      ["Arrows, + −", "pan and zoom the plan"],
      ["Page Up, Down", "change the floor"],
      ["Enter", "pick the room in the middle"],
      ["Ctrl Z", "undo a correction"],
    ]),
  ];
}

export function detailsPanel() {
  if (state.door) return doorDetails(state.door);
  return state.selected === null ? overview() : cellDetails(state.selected);
}

export function routePanel() {
  const { from, to, found } = state;
  if (from === null && to === null && model.route) {
    const steps = model.route.steps.map((step) => make("li", {}, step));
    return [
      make("h2", {}, `${model.route.length.toFixed(1)} m, ${duration(model.route.seconds)}`),
      make("ol", {}, ...steps),
      ...model.route.unverified.map((line) => make("p", {}, `Unverified: ${line}`)),
      make("p", { className: "quiet" }, "Pick two rooms for another route."),
    ];
  }
  const end = (/** @type {number | null} */ cell) =>
    cell === null
      ? "click a room, or find it by name"
      : `${displayName(model.cells[cell])}, ${levelName(model.cells[cell].level)}`;
  const spaces = found?.cells.filter((cell) => isSpace(model.cells[cell])) ?? [];
  const steps = spaces.map((cell) =>
    make(
      "li",
      {},
      item(displayName(model.cells[cell]), levelName(model.cells[cell].level), () => visit(cell)),
    ),
  );
  const choices = model.profiles.map((profile) =>
    make("option", { selected: profile === state.profile }, profile.name),
  );
  const profiles = make("select", {}, ...choices);
  profiles.onchange = () => {
    state.profile = model.profiles[profiles.selectedIndex];
    setEnds(from, to);
  };
  const failure = state.avoidsSteps
    ? "There is no route without stairs"
    : `There is no route for the profile ${state.profile.name}`;
  const outcome = found ? `${found.length.toFixed(1)} m along the network` : failure;
  return [
    ...(from === null || to === null ? [] : [make("h2", {}, outcome)]),
    make("p", { className: "quiet" }, found ? `About ${duration(found.seconds)}` : ""),
    ...(found?.isVerified === false
      ? [make("p", {}, "Unverified: this route depends on facts that the source does not state.")]
      : []),
    facts([
      ["A", end(from)],
      ["B", end(to)],
    ]),
    row(
      button("Swap", () => setEnds(to, from)),
      button("Clear", () => setEnds(null, null)),
      checkbox("Avoid stairs", state.avoidsSteps, (checked) => {
        state.avoidsSteps = checked;
        setEnds(from, to);
      }),
      checkbox("Quickest", state.byTime, (checked) => {
        state.byTime = checked;
        setEnds(from, to);
      }),
      make("label", {}, "Profile", profiles),
    ),
    make("ol", {}, ...steps),
  ];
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
        group.append(make("p", { className: "quiet" }, advice), ...same.flatMap(noteLines));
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
    ...model.layers.map((layer) => {
      const text = `${layer.name}: ${layer.nodes.length} nodes, ${layer.edges.length} edges`;
      const line = toggle(text, state.layers.has(layer), (now) =>
        state.layers[now ? "add" : "delete"](layer),
      );
      line.firstChild?.after(swatch(layer));
      return line;
    }),
    ...(model.analysis
      ? [toggle("Ways out", state.showsEgress, (now) => (state.showsEgress = now))]
      : []),
    toggle("Names", state.showsNames, (now) => (state.showsNames = now)),
    toggle("Warnings", state.showsWarnings, (now) => (state.showsWarnings = now)),
    ...legend(),
  ];
}
