// The page for the public: where to, and the way there.
import { toScreen } from "./camera.js";
import { button, byId, checkbox, make, refill, row } from "./dom.js";
import { setUpMap } from "./map.js";
import { COLOURS, floors, isSpace, levelName, model, say, spots } from "./model.js";
import { SIGNS, sign } from "./pen.js";
import { drawCells, drawWays, fillCells } from "./plan.js";
import { NEAREST, findRoute, graph, placeOf } from "./route.js";
import { setUpSearch } from "./search.js";
import { changed, select, setEnds, showStep, state } from "./state.js";
import { stepList } from "./steps.js";

/** @import {Place} from "./route.js" */

const [walking, stepFree] = graph.profiles;
const [fromField, toField] = ["from", "to"].map((id) => /** @type {HTMLInputElement} */ (byId(id)));

/** One who has not said where they are starts at an entrance, unless they want to leave.
 * @param {Place} goal */
function goToPlace(goal) {
  const isInside = state.from && state.from !== NEAREST.entrance;
  const canEnter = goal !== NEAREST.exit && graph.exits.length > 0;
  setEnds(isInside ? state.from : canEnter ? NEAREST.entrance : null, goal);
}

/** @param {number | import("./model.js").Way} thing */
function card(thing) {
  const [place, close] = [placeOf(thing), button(say("close"), () => select({}))];
  if (!place?.spot) return [make("h2", {}, say("not_public")), close];
  const go = Object.assign(
    button(say("go_here"), () => goToPlace(place)),
    { className: "primary" },
  );
  return [
    make("h2", {}, place.name, " ", make("small", {}, levelName(place.spot.level))),
    row(
      go,
      button(say("start_here"), () => setEnds(place, state.to)),
      close,
    ),
  ];
}

/** @param {Place} from @param {Place} to */
function whyNoRoute(from, to) {
  if (!state.found) return "no_route";
  const onFoot = findRoute(from, to, { ...state, profile: walking });
  return onFoot?.obstacles.length === 0 ? "no_step_free_route" : "no_open_route";
}

/** The part of the sheet that stays in view, and the part that scrolls. @returns {Node[][]} */
function sheet() {
  const { from, to, found, step, steps } = state;
  const picked = state.door ?? state.selected;
  if (picked !== null && (state.door || isSpace(model.cells[Number(picked)]) || placeOf(picked)))
    return [card(picked), []];
  if (!from || !to) return [[make("p", {}, say(to ? "ask_start" : "ask_goal"))], []];
  if (found?.obstacles.length !== 0)
    return [[make("p", { className: "caution" }, say(whyNoRoute(from, to)))], []];
  const [previous, next] = [-1, 1].map((by) =>
    Object.assign(
      button(say(by < 0 ? "previous" : "next"), () => showStep(step + by)),
      { disabled: !steps[step + by] },
    ),
  );
  next.className = "primary";
  const summary = {
    metres: Math.round(found.length),
    minutes: Math.max(1, Math.round(found.seconds / 60)),
  };
  // An assumed height changes only the length of a route.
  const isUnverified =
    state.profile.name === "wheelchair" && found.assumed.some((fact) => fact !== "height");
  const caution = isUnverified
    ? [make("p", { className: "caution" }, say("step_free_unverified"))]
    : [];
  return [[row(make("h2", {}, say("summary", summary)), previous, next), ...caution], stepList()];
}

function show() {
  if (document.activeElement !== fromField) fromField.value = state.from?.name ?? "";
  if (document.activeElement !== toField) toField.value = state.to?.name ?? "";
  const offer = (/** @type {Place} */ goal) =>
    Object.assign(
      button(goal.name, () => goToPlace(goal)),
      { ariaPressed: String(state.to === goal) },
    );
  const toggle = checkbox(say("step_free"), state.profile.name === "wheelchair", (isOn) => {
    state.profile = isOn ? stepFree : walking;
    setEnds(state.from, state.to);
  });
  refill(byId("offers"), [
    ...[NEAREST.toilet, NEAREST.exit].filter(({ nodes }) => nodes.length).map(offer),
    toggle,
  ]);
  const [head, list] = sheet();
  refill(byId("head"), head);
  refill(byId("route"), list);
  // The heading of its floor comes into view with the step, if there is room for both.
  const current = document.querySelector("[aria-current]");
  for (const part of [current?.parentElement, current]) part?.scrollIntoView({ block: "nearest" });
}

document.documentElement.lang = say("language");
for (const element of document.querySelectorAll("[data-label]"))
  element.ariaLabel = say(element.getAttribute("data-label") ?? "");
for (const field of [fromField, toField]) {
  field.labels?.[0].append(say(field.id));
  field.placeholder = say("find");
  field.addEventListener("blur", () => setTimeout(changed));
  setUpSearch(field, (thing) => {
    const place = placeOf(thing);
    if (place) field === toField ? goToPlace(place) : setEnds(place, state.to);
  });
}
byId("swap").onclick = () => {
  const [from, to] = [state.to === NEAREST.exit ? NEAREST.entrance : state.to, state.from];
  setEnds(from, to === NEAREST.entrance ? NEAREST.exit : to);
};
byId("floors").hidden = model.levels.length < 2;
const isLinked = location.hash.length > 1;
setUpMap(
  {
    floor(pen, level) {
      drawCells(pen, level);
      fillCells(pen, level, "private", COLOURS.blocked, (cell) => isSpace(cell) && !cell.key);
      drawWays(pen, level);
      for (const i of floors[level].filter((cell) => model.cells[cell].kind === "exit"))
        sign(pen, toScreen(spots[i]), SIGNS.exit, COLOURS.exit);
    },
    labels({ name, number, purpose, kind }) {
      const what = purpose === "toilet" ? purpose : ["room", "corridor"].includes(kind) ? "" : kind;
      return [name ?? (what ? say(what) : number), number];
    },
  },
  show,
);
if (model.ends && !isLinked)
  setEnds(placeOf(model.ends[0]) ?? null, placeOf(model.ends[1]) ?? null);
