// Moves the plan by mouse, touch and keyboard.
import { camera, fit, pan, toPlan, zoom } from "./camera.js";
import { cellAt, doorAt, floors } from "./model.js";
import { pick, select, showLevel, state } from "./state.js";

/** A press that moves less than this many pixels is a click. */
const CLICK_TOLERANCE = 6;

/** @param {number} left @param {number} top */
function pickAt(left, top) {
  const spot = toPlan(state.level, left, top);
  if (state.tool?.place) return camera.isStacked ? undefined : state.tool.place(spot);
  const door = doorAt(spot, Math.min(CLICK_TOLERANCE / camera.scale, 0.5));
  if (door && !camera.isStacked && !state.tool) return pick(door);
  const levels = camera.isStacked ? [...floors.keys()].reverse() : [state.level];
  pick(levels.map((level) => cellAt(toPlan(level, left, top))).find((cell) => cell !== undefined));
}

/** @type {Record<string, () => void>} */
const KEYS = {
  ArrowLeft: () => pan(40, 0),
  ArrowRight: () => pan(-40, 0),
  ArrowUp: () => pan(0, 40),
  ArrowDown: () => pan(0, -40),
  "+": () => zoom(1.4),
  "=": () => zoom(1.4),
  "-": () => zoom(1 / 1.4),
  PageUp: () => showLevel(state.level + 1),
  PageDown: () => showLevel(state.level - 1),
  Home: () => fit(state.level),
  Enter: () => pickAt(camera.width / 2, camera.height / 2),
  Escape: () => select({ tool: null }),
  Backspace: () => state.tool?.back?.(),
};

/** @param {HTMLCanvasElement} canvas @param {() => void} redraw */
export function listen(canvas, redraw) {
  /** @type {Map<number, number[]>} */
  const pointers = new Map();
  let travelled = 0;
  canvas.onpointerdown = (event) => {
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
    travelled = pointers.size > 1 ? Infinity : 0;
  };
  canvas.onpointermove = ({ pointerId, offsetX, offsetY }) => {
    const before = pointers.get(pointerId);
    state.cursor = before ? null : toPlan(state.level, offsetX, offsetY);
    if (!before) return state.tool && redraw();
    const other = [...pointers].find(([id]) => id !== pointerId)?.[1];
    if (other) {
      const [was, is] = [before, [offsetX, offsetY]].map(([x, y]) =>
        Math.hypot(x - other[0], y - other[1]),
      );
      zoom(Math.max(is, 1) / Math.max(was, 1), (offsetX + other[0]) / 2, (offsetY + other[1]) / 2);
    }
    pan((offsetX - before[0]) / pointers.size, (offsetY - before[1]) / pointers.size);
    travelled += Math.hypot(offsetX - before[0], offsetY - before[1]);
    pointers.set(pointerId, [offsetX, offsetY]);
    redraw();
  };
  canvas.onpointerup = (event) => {
    if (pointers.delete(event.pointerId) && travelled < CLICK_TOLERANCE)
      pickAt(event.offsetX, event.offsetY);
  };
  canvas.onpointerleave = () => {
    state.cursor = null;
    redraw();
  };
  canvas.onpointercancel = (event) => pointers.delete(event.pointerId);
  canvas.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      zoom(
        Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)),
        event.offsetX,
        event.offsetY,
      );
      redraw();
    },
    { passive: false },
  );
  document.addEventListener("keydown", (event) => {
    const target = /** @type {Element} */ (event.target);
    const isHandled =
      event.defaultPrevented || (event.key === "Enter" && target.matches("button, summary"));
    if (isHandled || event.altKey || target.matches("input:not([type=checkbox]), select")) return;
    if (event.ctrlKey || event.metaKey || !Object.hasOwn(KEYS, event.key)) return;
    event.preventDefault();
    KEYS[event.key]();
    redraw();
  });
  canvas.onfocus = canvas.onblur = redraw;
}
