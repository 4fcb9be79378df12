// Connects the controls of the full page to the state, and shows each change.
import { camera } from "./camera.js";
import { changesPanel } from "./changes.js";
import { correctionsText, edits, isStale, restoreView, undo } from "./corrections.js";
import { button, byId, refill } from "./dom.js";
import { FULL_PLAN } from "./draw.js";
import { fixesPanel } from "./editor.js";
import { analysisTitle, findingsPanel } from "./findings.js";
import { legend } from "./key.js";
import { setUpMap } from "./map.js";
import { counted, isSpace, levelName, model, wholeOf } from "./model.js";
import { notesPanel, warnings } from "./notes.js";
import { detailsPanel, layersPanel, routePanel } from "./panels.js";
import { makeSheets } from "./print.js";
import { setUpSearch } from "./search.js";
import { changed, pick, state, stretches, toggleStack, visit, visitDoor } from "./state.js";

/** Each tab, whether this page has it, and its content. @type {[string, unknown, () => Node[]][]} */
const PANELS = [
  ["findings", model.analysis, () => findingsPanel(legend())],
  ["changes", model.changes, () => changesPanel(legend())],
  ["details", true, detailsPanel],
  ["route", model.routing, routePanel],
  ["notes", model.editing, notesPanel],
  ["layers", model.editing, layersPanel],
  ["fixes", model.editing, fixesPanel],
];
const TABS = PANELS.flatMap(([tab, isPresent]) => (isPresent ? [tab] : []));
const searchField = /** @type {HTMLInputElement} */ (byId("search"));

/** Shows an error or a prompt, or else the floor and the route, which a panel may hide. */
function showStatus() {
  const { found, tool, problem } = state;
  const planned = found?.obstacles.length === 0 ? found.length : undefined;
  const length = planned ?? (!found && stretches().length ? model.route?.length : undefined);
  const floor = camera.isStacked ? "all floors" : levelName(state.level);
  const urgent = problem || (edits.isBusy ? "Deriving the model again…" : tool?.hint);
  const cancel = () => {
    Object.assign(state, { tool: null, problem: "" });
    changed();
  };
  refill(byId("status"), [
    new Text(urgent ?? floor + (length ? `, route of ${length.toFixed(0)} m` : "")),
    ...(tool?.finish ? [button("Finish", tool.finish)] : []),
    ...(tool ? [button("Cancel", cancel)] : []),
  ]);
  byId("status").className = problem ? "urgent problem" : urgent ? "urgent" : "";
  byId("map").classList.toggle("placing", Boolean(tool));
}

function show() {
  showStatus();
  byId("stack").ariaPressed = String(camera.isStacked);
  for (const [tab, isPresent, content] of PANELS) {
    const isOpen = tab === state.tab;
    Object.assign(byId(`tab-${tab}`), {
      ariaSelected: String(isOpen),
      tabIndex: isOpen ? 0 : -1,
      hidden: !isPresent,
    });
    byId(tab).hidden = !isOpen;
    refill(byId(tab), isOpen ? content() : []);
  }
  const stale = edits.fixes.some(isStale) ? " ◆" : "";
  byId("tab-fixes").textContent = edits.fixes.length
    ? `Fixes ${edits.fixes.length}${stale}`
    : "Fixes";
}

for (const [i, tab] of TABS.entries()) {
  byId(`tab-${tab}`).onclick = () => {
    state.tab = tab;
    changed();
  };
  byId(`tab-${tab}`).onkeydown = (event) => {
    const step = ["ArrowLeft", "", "ArrowRight"].indexOf(event.key) - 1;
    const next = byId(`tab-${TABS.at((i + step) % TABS.length)}`);
    if (step < -1) return;
    event.preventDefault();
    next.click();
    next.focus();
  };
}
byId("tab-notes").append(warnings.length ? ` ◆${warnings.length}` : "");
Object.assign(byId("stack"), { onclick: toggleStack, hidden: model.levels.length < 2 });

const counts = [
  counted(
    model.cells.filter((cell, i) => i < model.building && isSpace(cell) && wholeOf(i) === i).length,
    "space",
  ),
  counted(model.levels.length, "level"),
  counted(
    model.ways.filter((way) => way.kind === "exit" && way.cells[0] < model.building).length,
    "exit",
  ),
  counted(warnings.length, "warning"),
];
byId("summary").textContent = model.analysis
  ? analysisTitle()
  : counts.slice(0, model.changes ? 2 : 4).join(", ");

setUpSearch(searchField, (thing) => {
  if (state.tool?.take || (state.tab === "route" && !(state.from && state.to))) return pick(thing);
  state.tab = "details";
  if (typeof thing === "number") visit(thing);
  else visitDoor(thing);
});
document.addEventListener("keydown", (event) => {
  const isTyping =
    /** @type {Element} */ (event.target).matches("form input") ||
    (event.target === searchField && searchField.value);
  const isUndo = event.key === "z" && (event.ctrlKey || event.metaKey);
  if (isTyping || !(isUndo || event.key === "/")) return;
  event.preventDefault();
  if (isUndo) undo();
  else searchField.focus();
});
window.addEventListener("beforeprint", makeSheets);
window.addEventListener("beforeunload", (event) => {
  if (!model.savedIn && edits.downloaded !== correctionsText()) event.preventDefault();
});
setUpMap(FULL_PLAN, show);
restoreView();
