// Keeps the floor, the selection and the route in the URL, by their keys.
import { camera, fit } from "./camera.js";
import { model } from "./model.js";
import { changed, setEnds, state, visit, visitDoor } from "./state.js";

export function writeAddress() {
  const keyOf = (/** @type {number | null} */ cell) => (cell === null ? "" : model.cells[cell].key);
  const parts = {
    floor: model.levels[state.level],
    stacked: camera.isStacked ? "yes" : "",
    room: keyOf(state.selected),
    door: state.door?.key,
    from: keyOf(state.from),
    to: keyOf(state.to),
    profile: state.profile === model.profiles[0] ? "" : state.profile.name,
    by: state.byTime ? "time" : "",
    avoid: state.avoidsSteps ? "stairs" : "",
  };
  const given = Object.entries(parts).flatMap(([name, value]) => (value ? [[name, value]] : []));
  try {
    history.replaceState(null, "", `#${new URLSearchParams(given)}`);
  } catch {
    // A page in a sandboxed frame, as in a notebook, has no address of its own.
  }
}

/** Shows what the URL holds. A key that the model lacks is ignored. */
export function readAddress() {
  const parts = new URLSearchParams(location.hash.slice(1));
  const [room, from, to] = ["room", "from", "to"].map((name) => {
    const found = model.cells.findIndex((cell) => cell.key === parts.get(name));
    return found < 0 ? null : found;
  });
  const door = model.ways.find((way) => way.key === parts.get("door"));
  const level = model.levels.findIndex((label) => label === parts.get("floor"));
  state.profile =
    model.profiles.find(({ name }) => name === parts.get("profile")) ?? model.profiles[0];
  state.byTime = parts.get("by") === "time";
  state.avoidsSteps = parts.has("avoid");
  if (from !== null || to !== null || state.from !== null || state.to !== null) setEnds(from, to);
  if (room !== null) visit(room);
  if (door) visitDoor(door);
  const isStacked = parts.has("stacked");
  if (level >= 0 && (level !== state.level || isStacked !== camera.isStacked)) {
    [state.level, camera.isStacked] = [level, isStacked];
    fit(level);
  }
  changed();
}
