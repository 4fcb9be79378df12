// Drives the HTML output in headless Chromium. ROOMGRAPH and CHROMIUM name the two programs.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const AWKWARD = "</script><b>&\"' 会議室\u0001";
const binary = process.env.ROOMGRAPH ?? "target/release/roomgraph";
const executablePath =
  process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"]).toString().trim();
const quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"];
const browser = await chromium.launch({ executablePath, args: quiet });
const folder = mkdtempSync(join(tmpdir(), "viewer-"));
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

// The clinic, with an awkward name and with a door that stands in no wall.
const plan = JSON.parse(
  readFileSync("testdata/clinic.geojson", "utf8").replace('"Triage"', JSON.stringify(AWKWARD)),
);
const properties = { id: "stray", type: "door", level: 1 };
plan.features.push({
  type: "Feature",
  properties,
  geometry: { type: "Point", coordinates: [6.5, 2] },
});
writeFileSync(join(folder, "plan.geojson"), JSON.stringify(plan));

/** Runs the steps on the page of a command, which must log no error and ask for nothing. */
function drive(name, steps, { command = ["convert", "--subdivide"], ...device } = {}) {
  test(name, async () => {
    const file = join(folder, "plan.html");
    execFileSync(binary, [...command, join(folder, "plan.geojson"), "-q", "-o", file]);
    const page = await browser.newPage(device);
    const [url, trouble] = [pathToFileURL(file).href, []];
    page.setDefaultTimeout(10_000);
    page.on("console", (message) => trouble.push(message.text()));
    page.on("pageerror", (error) => trouble.push(error.message));
    page.on("request", (request) => request.url() === url || trouble.push(request.url()));
    await page.goto(url);
    await steps(page);
    await picture(page);
    assert.deepEqual(trouble, []);
    await page.close();
  });
}

function picture(page) {
  return page.evaluate(async () => {
    await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
    return document.getElementById("map").toDataURL();
  });
}

const floor = (page) => page.locator("#floors [aria-pressed=true]").allTextContents();
const heading = (page, panel) => page.locator(`#${panel} h2`).textContent();

async function find(page, text) {
  await page.keyboard.press("/");
  await page.keyboard.type(text);
  await page.keyboard.press("Enter");
}

drive("floors, the stack, layers, panning and zooming each change the picture", async (page) => {
  const seen = [await picture(page)];
  const act = async (action) => {
    await action;
    seen.push(await picture(page));
  };
  await act(page.getByRole("button", { name: "1", exact: true }).click());
  assert.deepEqual(await floor(page), ["1"]);
  await act(page.click("#stack"));
  assert.deepEqual(await floor(page), []);
  await page.click("#tab-layers");
  await act(page.getByLabel("subspace").uncheck());
  await act(page.click("#zoom-in"));
  await act(
    page.locator("#map").dragTo(page.locator("#map"), { targetPosition: { x: 300, y: 300 } }),
  );
  assert.equal(new Set(seen).size, seen.length);
});

drive("a search shows the room, and a click in the middle finds it again", async (page) => {
  await find(page, "meet");
  assert.deepEqual([await heading(page, "details"), await floor(page)], ["Meeting", ["1"]]);
  await page.locator("#map").press("Escape");
  assert.equal(await page.locator("#details h2").count(), 0);
  await page.click("#map");
  assert.equal(await heading(page, "details"), "Meeting");
  assert.match(await page.textContent("#details"), /Joined toCorridor door/);
});

drive("two rooms give a route, which can avoid the stairs", async (page) => {
  await page.click("#tab-route");
  await find(page, "Stairs");
  await find(page, "Meeting");
  assert.match(await heading(page, "route"), /^\d+\.\d m along the network$/);
  assert.match(await page.textContent("#route ol"), /^Stairs level 0Stairs level 1.*Meeting/);
  await page.getByLabel("Avoid stairs").check();
  assert.match(await page.textContent("#route ol"), /^Stairs level 0Corridor.*Lift.*Meeting/);
});

drive("a diagnostic leads to its spot, and the keyboard picks the room there", async (page) => {
  await page.locator("#tab-details").press("ArrowRight");
  await page.keyboard.press("ArrowRight");
  await page.getByRole("button", { name: /stray/ }).press("Enter");
  assert.deepEqual(await floor(page), ["1"]);
  await page.locator("#map").press("PageDown");
  await page.keyboard.press("Enter");
  assert.equal(await heading(page, "details"), AWKWARD);
  assert.equal(await page.locator("b").count(), 0);
});

drive(
  "on a phone, all of it fits the screen",
  async (page) => {
    await page.getByRole("button", { name: "1", exact: true }).tap();
    assert.deepEqual(await floor(page), ["1"]);
    for (const id of ["search", "map", "fit", "tab-layers"]) {
      const { x, y, width, height } = await page.locator(`#${id}`).boundingBox();
      assert.ok(x >= 0 && x + width <= 360.5 && y + height <= 640, id);
    }
  },
  { viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true },
);

drive(
  "the page of a route has its steps",
  async (page) => {
    assert.match(await page.textContent("#route ol"), /^Start in Meeting.*Leave the building/);
  },
  { command: ["route", "--from", "Meeting", "--to", "exit"] },
);
