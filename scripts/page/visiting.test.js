// The page for the public, on a phone.
import assert from "node:assert/strict";
import { door, drive, floor, press, room } from "./harness.js";

const features = [0, 1].flatMap((level) => [
  room(`secret-hall-${level}`, [0, -2, 30, 0], { level, type: "corridor" }),
  room(`secret-stairs-${level}`, [0, 0, 3, 5], { level, type: "stairs" }),
  room(`secret-lift-${level}`, [27, 0, 30, 3], { level, type: "elevator" }),
  ...[1.5, 28.5].map((x) => door(`secret-door-${level}-${x}`, x, 0, { level })),
]);
features.push(
  room("secret-a", [4, 0, 8, 4], { level: 1, number: "3104", name: "Admissions", owner: "secret" }),
  room("secret-b", [4, 0, 8, 4], { number: "E023" }),
  room("secret-c", [20, 0, 24, 4], { name: "WC" }),
  room("secret-d", [8, 0, 12, 4], { name: "Secret WC", number: "secret7", access: "staff" }),
  room("secret-e", [12, 0, 16, 4], { name: "Vault" }),
  room("secret-f", [16, 0, 20, 4], { name: "Gallery" }),
  door("secret-1", 6, 0, { level: 1 }),
  ...[6, 10, 22].map((x) => door(`secret-${x}`, x, 0)),
  door("secret-14", 14, 0, { access: "staff" }),
  door("secret-18", 18, 0, { width: 0.6 }),
  door("secret-front", 0, -1),
);
const viewport = { width: 360, height: 640 };
const onPhone = {
  features,
  viewport,
  command: ["convert", "--page", "visitor", "--attributes", "all"],
};

async function choose(page, field, text) {
  await page.click(`#${field}`);
  await page.keyboard.type(text);
  await page.keyboard.press("Enter");
}

const steps = (page) => page.locator("#route .item").allTextContents();

drive(
  "a visitor finds rooms and the nearest toilet or exit, and sees nothing private",
  async (page, { html }) => {
    assert.doesNotMatch(html, /secret|plan\.geojson|"notes"|\[\[fix/i);
    for (const [text, name] of [
      ["room 3104", "Admissions (3104)"],
      ["E 023", "Room E023"],
      ["toilet", "WC"],
    ]) {
      await choose(page, "to", text);
      assert.equal(await page.inputValue("#to"), name);
    }
    assert.equal(await page.inputValue("#from"), "Nearest entrance");
    await choose(page, "from", "e023");
    await press(page, "Nearest toilet");
    assert.equal((await steps(page)).at(-1), "Arrive in WC.");
    await press(page, "Nearest exit");
    assert.equal((await steps(page)).at(-1), "Leave the building.");
    await page.goBack();
    await page.getByText("Arrive in WC.").waitFor();
    await choose(page, "to", "vault");
    assert.equal(await page.textContent("#head"), "No route that is open to visitors leads there.");
    await page.getByLabel("Step-free").check();
    await choose(page, "to", "gallery");
    assert.match(await page.textContent("#head"), /^No step-free route is known/);
  },
  onPhone,
);

drive(
  "a visitor's route goes floor by floor with its step in view, and says what is unverified",
  async (page) => {
    await choose(page, "to", "3104");
    assert.match((await steps(page)).join(), /Take the stairs up to level 1/);
    assert.doesNotMatch(await page.textContent("#head"), /not verified/);
    await page.getByLabel("Step-free").check();
    assert.match((await steps(page)).join(), /Take the elevator up to level 1/);
    assert.match(await page.textContent("#head"), /Step-free access is not verified/);
    assert.deepEqual(await page.locator("#route h3").allTextContents(), ["level 0", "level 1"]);
    const floors = await floor(page);
    for (const text of (await steps(page)).slice(1)) {
      await press(page, "Next");
      const [step, list] = await Promise.all(
        ["[aria-current]", "#route"].map((part) => page.locator(part).boundingBox()),
      );
      assert.equal(await page.textContent("[aria-current]"), text);
      assert.ok(step.y >= list.y - 1 && step.y + step.height <= viewport.height + 1, text);
      floors.push(...(await floor(page)));
    }
    assert.match(floors.join(""), /^0+1+$/);
    assert.equal(await page.evaluate(() => document.body.scrollWidth), viewport.width);
  },
  onPhone,
);

drive(
  "a visitor's page is translated by a table",
  async (page) => {
    await choose(page, "from", "Raum E023");
    await choose(page, "to", "3104");
    assert.deepEqual(
      [await page.title(), await page.getAttribute("html", "lang")],
      ["Wegweiser", "de"],
    );
    assert.match(
      (await steps(page)).join(),
      /^Start: Raum E023, Etage 0\..*Treppe: hinauf zu Etage 1/,
    );
    assert.doesNotMatch(await page.innerText("body"), /\b(the|to|level|room|exit|next)\b/i);
  },
  { features, viewport, command: ["convert", "--config", "examples/visitor/de.toml"] },
);
