// The panel that lists the differences of two models.
import { item, longList, make } from "./dom.js";
import { counted, levelName, model, verticesOf } from "./model.js";
import { goTo, select, state } from "./state.js";

/** @import {Change} from "./model.js" */

/** @param {Change} change */
function changeLine(change) {
  const { title, values, marks } = change;
  const lines = marks.flatMap(({ level, rings = [], link = [] }) =>
    [...rings, link].map((line) => ({ level, line })),
  );
  const line = item(title, levelName(marks[0].level), () => {
    goTo(lines.flatMap(verticesOf), 20);
    select({ change });
  });
  for (const [what, old, now] of values) {
    const before = old ? [make("del", {}, old), " → "] : [];
    line.append(make("span", {}, `${what}: `, ...before, make("ins", {}, now || "none")));
  }
  line.ariaCurrent = change === state.change ? "true" : null;
  return line;
}

/** @param {Node[]} legend */
export function changesPanel(legend) {
  const all = model.changes ?? [];
  const groups = ["cut off", "removed", "added", "changed"].flatMap((status) => {
    const same = all.filter((change) => change.status === status);
    const title = status === "cut off" ? "cut off from every exit" : status;
    return same.length
      ? [make("h3", {}, `${same.length} ${title}`), longList(status, same, changeLine, 50)]
      : [];
  });
  return [
    make("h2", {}, all.length ? counted(all.length, "difference") : "There is no difference"),
    ...groups,
    ...legend,
  ];
}
