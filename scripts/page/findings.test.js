// The pages of an analysis and of a difference.
import assert from "node:assert/strict";
import { join } from "node:path";
import { door, drive, floor, heading, inBrowsers, openWritten, picture } from "./harness.js";
import { room, writePlan } from "./harness.js";

const wing = [
  room("hall", [0, -2, 40, 0], { type: "corridor" }),
  room("near", [0, 0, 4, 4], { name: "Reception" }),
  room("narrow", [4, 0, 8, 4], { name: "Archive" }),
  room("far", [36, 0, 40, 4], { name: "Studio" }),
  room("loft", [0, 0, 8, 4], { level: 1, name: "Loft" }),
  door("front", 0, -1, { width: 1.2, step: 0 }),
  door("d1", 2, 0, { width: 1 }),
  door("d2", 6, 0, { width: 0.6 }),
  door("d3", 38, 0),
];

drive(
  "an analysis shows blocked, unverified and too distant rooms, with their paths, and prints",
  async (page) => {
    assert.equal(await heading(page, "findings"), "Profile: wheelchair; limit 30 m");
    assert.match(
      await page.textContent("#findings dl"),
      /^Blocked2 of 5 spacesToo far2 of 5 spacesUnverified1 of/,
    );
    const key = await page
      .locator("#findings .key span")
      .evaluateAll((all) => all.map((line) => [line.textContent, line.firstChild.toDataURL()]));
    for (const name of ["blocked", "unverified", "over 30 m"])
      assert.ok(
        key.some(([each]) => each === name),
        name,
      );
    assert.equal(new Set(key.map(([, drawn]) => drawn)).size, key.length);

    const seen = [await picture(page)];
    for (const name of [
      /^Studio .*unverified ?\d+\.\d m to an exit, too far/,
      /^Archive .*0\.60 m wide/,
    ]) {
      await page.getByRole("button", { name }).click();
      assert.equal(
        (await page.locator("#floors .passed").count()) + page.url().includes("to=narrow"),
        1,
      );
      seen.push(await picture(page));
    }
    assert.equal(new Set(seen).size, 3);

    await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
    const titles = await page
      .locator("#sheets article:has(> canvas):has(.key) h2")
      .allTextContents();
    assert.deepEqual(
      titles,
      [0, 1].map((level) => `plan.geojson, level ${level} Profile: wheelchair; limit 30 m`),
    );
    const sheets = await page
      .locator("#sheets article > canvas")
      .evaluateAll((all) => all.map((sheet) => sheet.toDataURL()));
    assert.notEqual(sheets[0], sheets[1]);
  },
  { features: wing, command: ["analyse", "--profile", "wheelchair", "--max-egress", "30"] },
);

inBrowsers(
  "each difference leads to its place, with names, the old outline, and old and new values",
  async (page, { folder, plan }) => {
    const changed = wing.filter(({ properties }) => !["loft", "d1", "d2"].includes(properties.id));
    changed.push(
      room("loft", [0, 0, 6, 4], { level: 1, name: "<b>Attic" }),
      door("d2", 6, 0, { width: 0.9 }),
    );
    writePlan(join(folder, "new.geojson"), changed);
    await openWritten(page, folder, "diff", plan, join(folder, "new.geojson"));
    assert.deepEqual(await page.locator("#changes .item").allTextContents(), [
      "Reception (near) level 0",
      "door between corridor hall and Reception (near) level 0",
      "<b>Attic (loft) level 1name: Loft → <b>Atticoutline: 32.0 m² → 24.0 m²",
      "door between corridor hall and Archive (narrow) level 0width: 0.60 m → 0.90 m",
    ]);
    assert.match(await page.textContent("#changes .key"), /as it was/);
    await page.getByRole("button", { name: /Attic/ }).click();
    assert.deepEqual(await floor(page), ["1"]);
    await page.click("#map");
    assert.equal(await heading(page, "details"), "<b>Attic");
    assert.equal(await page.locator("b, form").count(), 0);
  },
  { features: wing },
);
