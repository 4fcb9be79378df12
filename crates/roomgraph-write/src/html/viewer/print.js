// Lays the page out for printing: a sheet for each floor, with its key.
import { camera, fit } from "./camera.js";
import { byId, make } from "./dom.js";
import { FULL_PLAN } from "./draw.js";
import { analysisTitle, worstRooms } from "./findings.js";
import { legend } from "./key.js";
import { levelName, model } from "./model.js";
import { drawPlan } from "./plan.js";
import { state } from "./state.js";

/** The size of a plan in CSS pixels, which sets that of its labels, and the printed dots to each. */
const [SHEET_WIDTH, SHEET_HEIGHT, DOTS] = [1600, 950, 2];

export function makeSheets() {
  const [view, chosen] = [{ ...camera }, { ...state }];
  Object.assign(camera, { width: SHEET_WIDTH, height: SHEET_HEIGHT, isStacked: false });
  Object.assign(state, { selected: null, door: null, marked: null, tool: null, step: -1 });
  // An analysis is printed with the longest way out of each floor.
  if (model.analysis) Object.assign(state, { path: null, found: null, from: null, to: null });
  const sheets = model.levels.map((_, level) => {
    const canvas = make("canvas", { width: DOTS * SHEET_WIDTH, height: DOTS * SHEET_HEIGHT });
    state.level = level;
    fit(level, 16);
    drawPlan(canvas, FULL_PLAN);
    const title = make(
      "h2",
      {},
      `${document.title}, ${levelName(level)} `,
      make("small", {}, model.analysis ? analysisTitle() : ""),
    );
    return make("article", {}, title, canvas, legend()[1]);
  });
  Object.assign(camera, view);
  Object.assign(state, chosen);
  const lists = model.analysis
    ? [make("article", {}, make("h2", {}, analysisTitle()), ...worstRooms(Infinity))]
    : [];
  byId("sheets").replaceChildren(...sheets, ...lists);
}
