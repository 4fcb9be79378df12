// Mending a plan over its source, with and without a server.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { clicker, converted, door, downloaded, drive, feature, find } from "./harness.js";
import { inBrowsers, keyNames, made, openWritten, picture, press, room } from "./harness.js";
import { served } from "./harness.js";

const rounded = (row) => row.coordinates.flat(2).map((value) => Math.round(value * 10) / 10 + 0);

/** The annex has only its wall, east of the shop. */
const features = [
  room("hall", [0, -2, 12, 0], { type: "corridor" }),
  room("shop", [0, 0, 8, 4]),
  room("loft", [0, 0, 8, 4], { level: 1 }),
  feature({ type: "wall", level: 0 }, "LineString", [
    [8, 4],
    [11.37, 4],
    [11.37, 2.5],
  ]),
  door("d1", 2, 0),
];

for (const hasServer of [true, false]) {
  inBrowsers(
    `rooms, cuts, doors, exits and a lift are placed with snapping, with ${hasServer ? "a" : "no"} server`,
    async (page, { folder, plan }) => {
      const mend = async () => {
        const click = await clicker(page, [0, -2, 12, 4]);
        let count = 0;
        const use = async (tool, ...points) => {
          const before = await picture(page);
          await press(page, tool);
          for (const point of points)
            await (point === "Finish" ? press(page, point) : click(...point));
          await made(page, ++count);
          await page.locator("#map").press("Escape");
          assert.notEqual(await picture(page), before);
        };
        await use("Draw a room", [8.05, 0.06], [11.3, 3.95], "Finish");
        await use("Place a door", [10, 0.1]);
        await use("Place an exit", [12.1, -1]);
        await click(2, 0);
        await use("Move…", [6, -0.1]);
        await click(4, 2);
        await use("Split…", [3, 3.95], [3.03, 0.05]);
        await click(6, 2);
        await press(page, "Lift…");
        await find(page, "loft");
        await made(page, ++count);
      };
      if (hasServer) {
        await served(page, [plan], mend);
      } else {
        await openWritten(page, folder, "convert", plan, "--doors", "thin");
        await mend();
        await page.click("#tab-fixes");
        writeFileSync(
          join(folder, "plan.corrections.toml"),
          await downloaded(page, () => press(page, "Download")),
        );
      }
      const of = converted(plan, "--strict");
      const areas = of("cell").map((row) => Math.round(row.area * 10) / 10);
      assert.deepEqual(
        areas.sort((a, b) => a - b),
        [12, 13.5, 20, 24, 32],
      );
      const middles = of("door")
        .map(rounded)
        .map(([ax, ay, , bx, by]) => `${Math.round((ax + bx) / 2)},${Math.round((ay + by) / 2)}`);
      assert.deepEqual(middles.sort(), ["10,0", "12,-1", "6,0"]);
      assert.ok(of("edge").some((row) => row.type === "elevator"));
    },
    { features },
  );
}

drive(
  "the source's lines can be hidden, and an outline that crosses itself is refused",
  async (page) => {
    const click = await clicker(page, [0, -2, 12, 4]);
    await press(page, "Draw a room");
    for (const point of [
      [9, 1],
      [11, 3],
      [11, 1],
      [9, 3],
      [9, 1],
    ])
      await click(...point);
    assert.match(await page.textContent("#status"), /^The outline crosses itself/);
    await press(page, "Cancel");
    assert.ok((await keyNames(page)).includes("line of the source"));
    const shown = await picture(page);
    await page.getByLabel("Source").uncheck();
    assert.notEqual(await picture(page), shown);
  },
  { features, command: ["convert"] },
);

/** More rooms without a door than the report lists. */
const doorless = [
  room("hall", [0, -2, 360, 0], { type: "corridor" }),
  door("front", 0, -1),
  ...Array.from({ length: 120 }, (_, i) => room(undefined, [3 * i, 0, 3 * i + 3, 4])),
];

inBrowsers(
  "every unreachable room is marked, and all are mended at once by suggestions or inferred doors",
  async (page, { plan }) => {
    await served(page, [plan], async () => {
      assert.ok((await keyNames(page)).includes("cannot be reached"));
      await page.click("#tab-notes");
      assert.match(await page.textContent("#notes"), /unreachable 120 warnings/);
      await press(page, "Add a door: Apply all 120");
      await made(page, 120);
      assert.match(await page.textContent("#summary"), /0 warnings$/);
      assert.ok(converted(plan)("edge").every((row) => row.key.includes("hall")));
      await page.keyboard.press("Control+z");
      await made(page, 0);
      await press(page, "Missing doors: Infer them");
      await made(page, 1);
      assert.match(await page.textContent("#summary"), /0 warnings$/);
      const names = await keyNames(page);
      assert.ok(names.includes("inferred door") && !names.includes("cannot be reached"));
    });
  },
  { features: doorless },
);
