// The page on real buildings. SHARED names the folder with the corpus; without it, these are left out.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { binary, converted, inBrowsers, keyNames, openWritten, press, served } from "./harness.js";

const corpus = join(process.env.SHARED ?? "../shared", "corpus");
const institute = join(corpus, "geojson/institute/institute.geojson");

/** Pairs of keys, each with the length that `route` gives. They are found once for both browsers. */
let trips;

function findTrips() {
  const rooms = converted(institute)("cell")
    .filter((row) => row.type === "room")
    .map((row) => row.key);
  const found = [];
  for (let i = 0; found.length < 100; i++) {
    const [from, to] = [
      rooms[(7 * i) % rooms.length],
      rooms[(31 * i + 11 + Math.floor(i / rooms.length)) % rooms.length],
    ];
    const { stdout, status } = spawnSync(binary, [
      "route",
      institute,
      "--from",
      from,
      "--to",
      to,
      "--json",
      "-q",
    ]);
    if (from !== to) found.push({ from, to, length: status ? null : JSON.parse(stdout).length });
  }
  return found;
}

if (existsSync(corpus)) {
  inBrowsers(
    "100 routes of a real building are within 5% of the command's",
    async (page, { folder }) => {
      await openWritten(page, folder, "convert", institute);
      trips ??= findTrips();
      const headings = await page.evaluate(async (trips) => {
        const all = [];
        for (const { from, to } of trips) {
          history.replaceState(null, "", `#${new URLSearchParams({ from, to })}`);
          dispatchEvent(new Event("hashchange"));
          all.push(document.querySelector("#route h2").textContent);
        }
        return all;
      }, trips);
      for (const [i, { from, to, length }] of trips.entries()) {
        const agrees =
          length === null
            ? headings[i] === "There is no route"
            : Math.abs(parseFloat(headings[i]) / length - 1) <= 0.05;
        assert.ok(agrees, `${from} to ${to}: ${headings[i]}, and not ${length} m`);
      }
      assert.ok(trips.filter(({ length }) => length).length >= 90);
    },
  );

  inBrowsers(
    "every room of a drawing with no doors reaches an exit after a few clicks",
    async (page, { folder }) => {
      const drawing = [
        join(corpus, "as-found/offices.dxf"),
        "--corrections",
        join(folder, "fixes.toml"),
      ];
      await served(page, drawing, async () => {
        assert.ok((await keyNames(page)).includes("area left out"));
        await page.click("#tab-details");
        for (const name of [/^Add a door: Apply/, /^Add an exit: Apply/]) {
          await Promise.all([
            page.waitForEvent("load"),
            page.getByRole("button", { name }).click(),
          ]);
        }
        await page.click("#tab-notes");
        await Promise.all([page.waitForEvent("load"), press(page, "It is a void")]);
        assert.doesNotMatch(
          await page.textContent("#notes"),
          /unreachable|no-exit|room-dropped|correction-unmatched/,
        );
      });
    },
  );
}
