// Connects the controls to the state, and shows each change.
import { readAddress, writeAddress } from "./address.js";
import { camera, fit, zoom } from "./camera.js";
import { correctionsText, edits, pending, restoreView } from "./corrections.js";
import { byId, make, refill } from "./dom.js";
import { draw } from "./draw.js";
import { fixesPanel } from "./editor.js";
import { listen } from "./gestures.js";
import { isSpace, levelName, model } from "./model.js";
import { detailsPanel, layersPanel, notesPanel, routePanel, warnings } from "./panels.js";
import { setUpSearch } from "./search.js";
import { changed, frameRoute, showLevel, state, stretches, toggleStack } from "./state.js";

const TABS = ["details", "route", "notes", "layers", "fixes"];
/** The panels that follow the state. */
const PANELS = { details: detailsPanel, route: routePanel, layers: layersPanel, fixes: fixesPanel };

const map = /** @type {HTMLCanvasElement} */ (byId("map"));
let isDrawPending = false;

function redraw() {
  if (isDrawPending) return;
  isDrawPending = true;
  requestAnimationFrame(() => {
    isDrawPending = false;
    draw(map);
  });
}

const floorButtons = model.levels.map((label, level) =>
  make("button", { onclick: () => showLevel(level) }, label),
);

/** Shows an error or a prompt, or else the floor and the route, which a panel may hide. */
function showStatus() {
  const length = state.found?.length ?? (stretches().length ? model.route?.length : undefined);
  const floor = camera.isStacked ? "all floors" : levelName(state.level);
  const urgent =
    edits.problem || (edits.isBusy ? "Deriving the model again…" : state.awaited?.hint);
  byId("status").textContent =
    urgent ?? floor + (length ? `, route of ${length.toFixed(0)} m` : "");
  byId("status").className = urgent ? "urgent" : "";
}

function showFloors() {
  const passed = new Set(stretches().map((stretch) => stretch.level));
  for (const [level, element] of floorButtons.entries()) {
    element.ariaPressed = String(level === state.level && !camera.isStacked);
    element.classList.toggle("passed", passed.has(level));
    element.title = levelName(level) + (passed.has(level) ? ", on the route" : "");
  }
  floorButtons[state.level].scrollIntoView({ block: "nearest", inline: "nearest" });
}

function show() {
  showFloors();
  showStatus();
  byId("stack").ariaPressed = String(camera.isStacked);
  for (const tab of TABS) {
    Object.assign(byId(`tab-${tab}`), {
      ariaSelected: String(tab === state.tab),
      tabIndex: tab === state.tab ? 0 : -1,
    });
    byId(tab).hidden = tab !== state.tab;
  }
  for (const [tab, content] of Object.entries(PANELS))
    refill(byId(tab), tab === state.tab ? content() : []);
  byId("tab-fixes").textContent = edits.steps.length ? `Fixes ${edits.steps.length}` : "Fixes";
  writeAddress();
  redraw();
}

function setUpTabs() {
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
  byId("notes").append(...notesPanel());
}

function setUpMap() {
  const measure = () => {
    const isTurned = camera.width > 1 && camera.width !== Math.max(1, map.clientWidth);
    Object.assign(camera, {
      width: Math.max(1, map.clientWidth),
      height: Math.max(1, map.clientHeight),
    });
    Object.assign(map, {
      width: camera.width * devicePixelRatio,
      height: camera.height * devicePixelRatio,
    });
    if (isTurned && state.tab === "route") {
      frameRoute();
      changed();
    }
    redraw();
  };
  measure();
  new ResizeObserver(measure).observe(map);
  fit(state.level);
  frameRoute();
  listen(map, redraw);
  const moves = {
    "zoom-in": () => zoom(1.5),
    "zoom-out": () => zoom(1 / 1.5),
    fit: () => fit(state.level),
    stack: toggleStack,
  };
  for (const [id, move] of Object.entries(moves)) {
    byId(id).onclick = () => {
      move();
      redraw();
    };
  }
  byId("floors").append(...floorButtons.toReversed());
  byId("stack").hidden = model.levels.length < 2;
}

const counts = [
  [model.cells.slice(0, model.building).filter(isSpace).length, "space"],
  [model.levels.length, "level"],
  [model.ways.filter((way) => way.kind === "exit" && way.cells[0] < model.building).length, "exit"],
  [warnings.length, "warning"],
];
byId("summary").textContent = counts
  .map(([count, word]) => `${count} ${word}${count === 1 ? "" : "s"}`)
  .join(", ");
setUpTabs();
setUpSearch();
setUpMap();
readAddress();
restoreView();
document.addEventListener("modelview", show);
window.addEventListener("hashchange", readAddress);
window.addEventListener("beforeunload", (event) => {
  if (pending().length && edits.downloaded !== correctionsText()) event.preventDefault();
});
show();
