// The key to the plan.
import { model } from "./model.js";
import { CLIMB, FILLS, GRAPH, INK, SIGNS, paint, pathOf, sign, stroke } from "./pen.js";

/** @import {Pen} from "./pen.js" */

/** The signs that this model uses, each with its name and a small picture. */
export function key() {
  /** @param {(pen: Pen) => void} paints */
  const picture = (paints) => {
    const canvas = Object.assign(document.createElement("canvas"), { width: 52, height: 36 });
    const pen = /** @type {Pen} */ (canvas.getContext("2d"));
    pen.scale(2, 2);
    paints(pen);
    return canvas;
  };
  const kinds = new Set(
    [
      ...model.cells.slice(0, model.building),
      ...model.ways.filter((way) => way.kind === "door"),
    ].map((each) => each.kind),
  );
  const area = (/** @type {string} */ kind) =>
    picture((pen) => {
      const path = new Path2D("M1 1h24v16h-24z");
      pen.fillStyle = paint(pen, kind);
      pen.fill(path);
      stroke(pen, path, "#59626b", 1);
    });
  return [
    ...Object.keys(FILLS)
      .filter((kind) => kinds.has(kind) && kind !== "exit")
      .map((kind) => ({ name: kind, picture: area(kind) })),
    { name: "exit", picture: picture((pen) => sign(pen, [13, 9], SIGNS.exit, FILLS.exit)) },
    { name: "edge", picture: picture((pen) => stroke(pen, pathOf([[1, 9, 25, 9]]), GRAPH, 1.4)) },
    {
      name: "leads up, down",
      picture: picture((pen) =>
        [SIGNS.up, SIGNS.down].forEach((shape) => sign(pen, [4, 9], shape, CLIMB)),
      ),
    },
    { name: "warning", picture: picture((pen) => sign(pen, [13, 9], SIGNS.warning, INK)) },
  ];
}
