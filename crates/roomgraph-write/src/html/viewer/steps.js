// The directions of the planned route as a list, floor by floor.
import { cautions } from "./directions.js";
import { make } from "./dom.js";
import { levelName } from "./model.js";
import { showStep, state } from "./state.js";

export function stepList() {
  const levelOf = (/** @type {number} */ i) => state.steps[i]?.stretches[0].level;
  const lines = state.steps.map(({ text }, i) => {
    const ariaCurrent = i === state.step ? "step" : null;
    const line = make(
      "button",
      { className: "item", ariaCurrent, onclick: () => showStep(i) },
      text,
    );
    const isNewFloor = levelOf(i) !== levelOf(i - 1);
    return make("li", {}, isNewFloor ? make("h3", {}, levelName(levelOf(i))) : "", line);
  });
  const notes = cautions(state.found?.hops ?? [], state.profile);
  return [
    make("ol", { className: "steps" }, ...lines),
    ...notes.map((note) => make("p", { className: "quiet" }, note)),
  ];
}
