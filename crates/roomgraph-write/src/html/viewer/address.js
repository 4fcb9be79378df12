// Keeps the floor, the selection and the route in the URL, by their keys, and in the browser's history.
import { camera, fit } from "./camera.js";
import { model } from "./model.js";
import { graph, placeWithKey } from "./route.js";
import { changed, select, setEnds, showStep, state, visit, visitDoor } from "./state.js";

/** What the current entry of the history shows; undefined while the URL is being read.
 * @type {string | undefined} */
let visited;

/** A new selection or route is a new entry of the history. Another floor or step is not. */
export function writeAddress() {
  if (visited === undefined) return;
  const parts = {
    floor: model.levels[state.level],
    stacked: camera.isStacked ? "yes" : "",
    ...subject(),
    step: state.step > 0 ? String(state.step) : "",
  };
  const given = Object.entries(parts).flatMap(([name, value]) => (value ? [[name, value]] : []));
  const method = JSON.stringify(subject()) === visited ? "replaceState" : "pushState";
  visited = JSON.stringify(subject());
  try {
    history[method](null, "", `#${new URLSearchParams(given)}`);
  } catch {
    // A page in a sandboxed frame, as in a notebook, has no address of its own.
  }
}

function subject() {
  return {
    room: model.cells[state.selected ?? -1]?.key,
    door: state.door?.key,
    from: state.from?.key,
    to: state.to?.key,
    profile: state.profile === graph.profiles[0] ? "" : state.profile.name,
    by: state.byTime ? "time" : "",
    avoid: state.avoidsSteps ? "stairs" : "",
  };
}

/** Shows what the URL holds. A key that the model lacks is ignored. */
export function readAddress() {
  const parts = new URLSearchParams(location.hash.slice(1));
  const [from, to] = ["from", "to"].map((end) => placeWithKey(parts.get(end)) ?? null);
  const room = model.cells.findIndex((cell) => cell.key === parts.get("room"));
  const door = model.ways.find((way) => way.key === parts.get("door"));
  const level = model.levels.findIndex((label) => label === parts.get("floor"));
  const step = Number(parts.get("step"));
  visited = undefined;
  state.profile =
    graph.profiles.find(({ name }) => name === parts.get("profile")) ?? graph.profiles[0];
  state.byTime = parts.get("by") === "time";
  state.avoidsSteps = parts.has("avoid");
  if (from || to || state.from || state.to) setEnds(from, to);
  else select({});
  if (step && state.steps[step]) showStep(step);
  if (room >= 0) visit(room);
  if (room >= 0 && state.tab === "route") state.tab = "details";
  if (door) visitDoor(door);
  const isStacked = parts.has("stacked");
  if (level >= 0 && (level !== state.level || isStacked !== camera.isStacked)) {
    [state.level, camera.isStacked] = [level, isStacked];
    fit(level);
  }
  visited = JSON.stringify(subject());
  changed();
}
