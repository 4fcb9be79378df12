// Ties the controls to the state, and shows each change.
import { camera, fit, zoom } from "./camera.js";
import { byId, make, refill } from "./dom.js";
import { draw } from "./draw.js";
import { listen } from "./gestures.js";
import { called, isSpace, levelName, model, search } from "./model.js";
import { detailsPanel, layersPanel, notesPanel, routePanel, warnings } from "./panels.js";
import { changed, frameRoute, pick, showLevel, state, toggleStack, visit } from "./state.js";

const TABS = ["details", "route", "notes", "layers"];
const MOST_MATCHES = 30;

const map = /** @type {HTMLCanvasElement} */ (byId("map"));
const field = /** @type {HTMLInputElement} */ (byId("search"));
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
  make("button", { title: levelName(level), onclick: () => showLevel(level) }, label),
);

function show() {
  floorButtons.forEach(
    (button, level) => (button.ariaPressed = String(level === state.level && !camera.isStacked)),
  );
  byId("stack").ariaPressed = String(camera.isStacked);
  for (const tab of TABS) {
    Object.assign(byId(`tab-${tab}`), {
      ariaSelected: String(tab === state.tab),
      tabIndex: tab === state.tab ? 0 : -1,
    });
    byId(tab).hidden = tab !== state.tab;
  }
  refill(byId("details"), detailsPanel());
  refill(byId("route"), routePanel());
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
      next.click();
      next.focus();
    };
  }
  byId("tab-notes").append(warnings.length ? ` ◆${warnings.length}` : "");
  byId("notes").append(...notesPanel());
  byId("layers").append(...layersPanel());
}

function setUpSearch() {
  /** @type {number[]} */
  let matches = [];
  let active = 0;
  const choose = (/** @type {number} */ cell) => {
    field.value = "";
    list();
    visit(cell);
    pick(cell);
  };
  const list = () => {
    const lines = matches.map((cell, i) => {
      const { kind, level } = model.cells[cell];
      const properties = {
        id: `match-${i}`,
        role: "option",
        ariaSelected: String(i === active),
        onclick: () => choose(cell),
      };
      return make(
        "li",
        properties,
        called(model.cells[cell]),
        " ",
        make("small", {}, `${kind}, ${levelName(level)}`),
      );
    });
    byId("matches").replaceChildren(
      ...(lines.length
        ? lines
        : [make("li", { className: "quiet" }, "Nothing has this name or id")]),
    );
    byId("matches").hidden = !field.value.trim();
    field.ariaExpanded = String(!byId("matches").hidden);
    field.setAttribute("aria-activedescendant", lines[active]?.id ?? "");
    lines[active]?.scrollIntoView({ block: "nearest" });
  };
  field.oninput = field.onfocus = () => {
    [matches, active] = [search(field.value).slice(0, MOST_MATCHES), 0];
    list();
  };
  field.onkeydown = (event) => {
    const step = ["ArrowUp", "Enter", "ArrowDown"].indexOf(event.key) - 1;
    if (step < -1 || matches.length === 0 || !field.value || event.isComposing) return;
    event.preventDefault();
    active = (active + step + matches.length) % matches.length;
    if (step === 0) choose(matches[active]);
    else list();
  };
  // A press on a match must not take the focus, or the list would close before the click.
  byId("matches").onmousedown = (event) => event.preventDefault();
  field.onblur = () => (byId("matches").hidden = true);
  document.addEventListener("keydown", (event) => {
    if (event.key !== "/" || (document.activeElement === field && field.value)) return;
    event.preventDefault();
    field.focus();
  });
}

function setUpMap() {
  const measure = () => {
    Object.assign(camera, {
      width: Math.max(1, map.clientWidth),
      height: Math.max(1, map.clientHeight),
    });
    Object.assign(map, {
      width: camera.width * devicePixelRatio,
      height: camera.height * devicePixelRatio,
    });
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
document.addEventListener("modelview", show);
setUpTabs();
setUpSearch();
setUpMap();
show();
