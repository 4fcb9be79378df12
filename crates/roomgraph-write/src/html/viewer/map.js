// Sets up the canvas, the buttons on it and the URL, for every page.
import { readAddress, writeAddress } from "./address.js";
import { camera, fit, zoom } from "./camera.js";
import { byId, make } from "./dom.js";
import { listen } from "./gestures.js";
import { levelName, model } from "./model.js";
import { drawPlan } from "./plan.js";
import { changed, frameRoute, showLevel, state, stretches } from "./state.js";

/** @import {Extras} from "./plan.js" */

const floorButtons = model.levels.map((label, level) =>
  make("button", { onclick: () => showLevel(level), title: levelName(level) }, label),
);

function showFloors() {
  const walked =
    state.path ??
    (state.found ? state.steps.map((step) => step.stretches[0]) : model.route && stretches());
  const passed = new Set(walked?.map((stretch) => stretch.level));
  for (const [level, element] of floorButtons.entries()) {
    element.ariaPressed = String(level === state.level && !camera.isStacked);
    element.classList.toggle("passed", passed.has(level));
  }
  floorButtons[state.level].scrollIntoView({ block: "nearest", inline: "nearest" });
}

/** @param {Extras} extras @param {() => void} show Brings the rest of the page up to date. */
export function setUpMap(extras, show) {
  const map = /** @type {HTMLCanvasElement} */ (byId("map"));
  let isDrawPending = false;
  const redraw = () => {
    if (isDrawPending) return;
    isDrawPending = true;
    requestAnimationFrame(() => {
      isDrawPending = false;
      drawPlan(map, extras);
    });
  };
  const measure = () => {
    const [width, height] = [map.clientWidth, map.clientHeight].map((size) => Math.max(1, size));
    const isTurned = camera.width > 1 && camera.width !== width;
    Object.assign(camera, { width, height });
    Object.assign(map, { width: width * devicePixelRatio, height: height * devicePixelRatio });
    if (isTurned && width > 1 && state.tab === "route") {
      frameRoute();
      changed();
    }
    redraw();
  };
  measure();
  new ResizeObserver(measure).observe(map);
  fit(state.level);
  if (model.route) frameRoute();
  listen(map, redraw);
  const moves = {
    "zoom-in": () => zoom(1.5),
    "zoom-out": () => zoom(1 / 1.5),
    fit: () => fit(state.level),
  };
  for (const [id, move] of Object.entries(moves)) {
    byId(id)?.addEventListener("click", () => {
      move();
      redraw();
    });
  }
  byId("floors").append(...floorButtons.toReversed());
  document.addEventListener("modelview", () => {
    showFloors();
    show();
    writeAddress();
    redraw();
  });
  window.addEventListener("hashchange", readAddress);
  readAddress();
}
