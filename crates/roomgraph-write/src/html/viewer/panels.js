// The content of the Details, Route and Layers panels.
import { pending } from "./corrections.js";
import { cellDetails, doorDetails } from "./details.js";
import { button, checkbox, facts, item, make, row } from "./dom.js";
import { legend, swatch } from "./key.js";
import { counted, duration, levelName, model } from "./model.js";
import { bulkButtons, cutOff, openNotes, warnings } from "./notes.js";
import { NEAREST, graph } from "./route.js";
import { changed, select, setEnds, state, visitSpot } from "./state.js";
import { stepList } from "./steps.js";
import { addButtons } from "./tools.js";

/** @import {Place} from "./route.js" */

function overview() {
  const open = openNotes().filter((note) => note.severity === "warning");
  const about = "the graph may be wrong or incomplete there";
  return [
    make(
      "p",
      {},
      `Click a room or a door, or find it by name, to see ${model.editing ? "and correct " : ""}it.`,
    ),
    ...addButtons(),
    warnings.length
      ? item(`◆ ${counted(warnings.length, "warning")}:`, about, () => select({ tab: "notes" }))
      : make("p", {}, model.editing ? "There are no warnings." : ""),
    ...bulkButtons(open, 1),
    ...legend(),
    make("h3", {}, "Keyboard"),
    facts([
      ["/", "find a room"],
      ["Arrows, + −", "pan and zoom the plan"],
      ["Page Up, Down", "change the floor"],
      ["Enter", "click in the middle of the plan"],
      ["Ctrl Z", model.editing && "undo a correction"],
    ]),
  ];
}

export function detailsPanel() {
  if (state.door) return doorDetails(state.door);
  return state.selected === null ? overview() : cellDetails(state.selected);
}

/** Why nothing at all joins two places. @param {Place[]} ends */
function whyApart(ends) {
  if (ends.some(({ nodes }) => nodes === graph.exits && nodes.length === 0))
    return "The building has no exit.";
  const unreachable = cutOff();
  const lost = ends.filter(({ cells }) => cells.length === 1 && unreachable.has(cells[0]));
  const causes = lost.map(({ name }) => ` ${name} cannot be reached from an exit.`);
  const round = " To leave the building and enter again, give the paths round it with --outdoor.";
  return `No door, passage or stair joins them.${causes.join("") || (model.anchors.length ? "" : round)}`;
}

/** The heading of the planned route, and its steps or its obstacles. @param {Place[]} ends */
function outcome(ends) {
  const { found, profile } = state;
  if (!found) return [make("h2", {}, "There is no route"), make("p", {}, whyApart(ends))];
  if (found.obstacles.length) {
    const lines = found.obstacles.map(({ cause, spot }) =>
      item(cause, levelName(spot.level), () => visitSpot(spot)),
    );
    return [
      make("h2", {}, `There is no route for the profile ${profile.name}`),
      make("div", {}, ...lines),
    ];
  }
  const unverified = `Unverified: it depends on facts that the source does not state (${found.assumed.join(", ")}).`;
  return [
    make("h2", {}, `${found.length.toFixed(1)} m, ${duration(found.seconds)}`),
    ...(found.assumed.length ? [make("p", { className: "caution" }, unverified)] : []),
    ...stepList(),
  ];
}

export function routePanel() {
  const { from, to } = state;
  if (!from && !to && model.route) {
    const steps = model.route.steps.map((step) => make("li", {}, step));
    return [
      make("h2", {}, `${model.route.length.toFixed(1)} m, ${duration(model.route.seconds)}`),
      make("ol", {}, ...steps),
      ...model.route.unverified.map((line) => make("p", {}, `Unverified: ${line}`)),
      make("p", { className: "quiet" }, "Pick two rooms for another route."),
    ];
  }
  const end = (/** @type {Place | null} */ place) =>
    place
      ? place.name + (place.spot ? `, ${levelName(place.spot.level)}` : "")
      : "click a room or an exit, or find it by name";
  const choices = graph.profiles.map((profile) =>
    make("option", { selected: profile === state.profile }, profile.name),
  );
  const profiles = make("select", {}, ...choices);
  const wish = (/** @type {Partial<typeof state>} */ wishes) => {
    Object.assign(state, wishes);
    setEnds(from, to);
  };
  profiles.onchange = () => wish({ profile: graph.profiles[profiles.selectedIndex] });
  const goals = [NEAREST.exit, NEAREST.toilet].filter(({ nodes }) => !to && nodes.length);
  const [heading, ...rest] = from && to ? outcome([from, to]) : [make("div")];
  return [
    heading,
    facts([
      ["A", end(from)],
      ["B", end(to)],
    ]),
    row(
      from ? "" : button("From the nearest entrance", () => setEnds(NEAREST.entrance, to)),
      ...goals.map((goal) =>
        button(`To the ${goal.name.toLowerCase()}`, () => setEnds(from, goal)),
      ),
      ...(from || to
        ? [button("Swap", () => setEnds(to, from)), button("Clear", () => setEnds(null, null))]
        : []),
    ),
    row(
      make("label", {}, "Profile", profiles),
      checkbox("Avoid stairs", state.avoidsSteps, (avoidsSteps) => wish({ avoidsSteps })),
      checkbox("Quickest", state.byTime, (byTime) => wish({ byTime })),
    ),
    make(
      "p",
      { className: "quiet" },
      pending().length ? "Routes do not use the pending corrections yet." : "",
    ),
    ...rest,
  ];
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
    ...(model.source.length
      ? [toggle("Source", state.showsSource, (now) => (state.showsSource = now))]
      : []),
    toggle("Names", state.showsNames, (now) => (state.showsNames = now)),
    toggle("Warnings", state.showsWarnings, (now) => (state.showsWarnings = now)),
    ...legend(),
  ];
}
