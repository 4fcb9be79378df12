// Drives the page in headless Chromium and Firefox. ROOMGRAPH, CHROMIUM and FIREFOX name the programs.
import assert from "node:assert/strict";
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, readdirSync, statSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium, firefox } from "playwright-core";

export const AWKWARD = "</script><b>&\"' 会議室\u0001";
export const binary = process.env.ROOMGRAPH ?? "target/release/roomgraph";

const onPath = (...names) =>
  execFileSync("sh", ["-c", names.map((name) => `command -v ${name}`).join(" || ")])
    .toString()
    .trim();
const root = mkdtempSync(join(tmpdir(), "page-"));
const downloadsPath = mkdtempSync(join(root, "downloads-"));
const browsers = {
  Chromium: await chromium.launch({
    downloadsPath,
    executablePath: process.env.CHROMIUM ?? onPath("chromium"),
    args: [
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
      "--no-first-run",
    ],
  }),
  Firefox: await firefox.launch({
    channel: "moz-firefox",
    downloadsPath,
    executablePath: process.env.FIREFOX ?? onPath("firefox-esr", "firefox"),
  }),
};
after(async () => {
  await Promise.all(Object.values(browsers).map((browser) => browser.close()));
  rmSync(root, { recursive: true });
});

export function feature(properties, type, coordinates) {
  return { type: "Feature", properties, geometry: { type, coordinates } };
}

export function room(id, [x0, y0, x1, y1], more = {}) {
  const ring = [x0, x1, x1, x0, x0].map((x, i) => [x, [y0, y0, y1, y1, y0][i]]);
  return feature({ id, level: 0, ...more }, "Polygon", [ring]);
}

export function door(id, x, y, more = {}) {
  return feature({ id, type: "door", level: 0, ...more }, "Point", [x, y]);
}

export function writePlan(file, features) {
  writeFileSync(file, JSON.stringify({ type: "FeatureCollection", features }));
}

/** With an awkward name, and with a door that stands in no wall. */
const clinic = [
  ...JSON.parse(
    readFileSync("testdata/clinic.geojson", "utf8").replace('"Triage"', JSON.stringify(AWKWARD)),
  ).features,
  door("stray", 6.5, 2, { level: 1 }),
];

/** Runs the steps in each browser, on a blank page and with a folder that has the plan in it. The
 * page must log no error. */
export function inBrowsers(name, steps, { features = clinic, viewport } = {}) {
  for (const [maker, browser] of Object.entries(browsers)) {
    test(`${maker}: ${name}`, async () => {
      const [folder, trouble] = [mkdtempSync(join(root, "test-")), []];
      const plan = join(folder, "plan.geojson");
      writePlan(plan, features);
      const page = await browser.newPage({
        viewport: viewport ?? { width: 1280, height: 720 },
      });
      page.setDefaultTimeout(30_000);
      page.on(
        "console",
        (message) => /status of (409|422)/.test(message.text()) || trouble.push(message.text()),
      );
      page.on("pageerror", (error) => trouble.push(error.message));
      try {
        await steps(page, { folder, plan });
        await picture(page);
        assert.deepEqual(trouble, []);
      } finally {
        await page.close();
      }
    });
  }
}

/** Opens the page that a command writes, from file://. */
export async function openWritten(page, folder, ...command) {
  const file = join(mkdtempSync(join(folder, "page-")), "plan.html");
  // `analyse` fails if a room is too far from an exit, and writes its page all the same.
  const { status, stderr } = spawnSync(binary, [...command, "-q", "-o", file]);
  assert.ok(status === 0 || command.includes("--max-egress"), String(stderr));
  await page.goto(pathToFileURL(file).href);
  return readFileSync(file, "utf8");
}

/** The same on the page that a command writes, which must ask for nothing. */
export function drive(name, steps, { command = ["convert", "--subdivide"], ...more } = {}) {
  const open = async (page, files) => {
    const requests = [];
    page.on("request", (request) => /^https?:/.test(request.url()) && requests.push(request.url()));
    const html = await openWritten(page, files.folder, ...command, files.plan);
    await steps(page, { ...files, html });
    assert.deepEqual(requests, []);
  };
  inBrowsers(name, open, more);
}

/** Runs the steps on the page that `roomgraph view` serves. */
export async function served(page, inputs, steps) {
  const server = spawn(binary, ["view", ...inputs, "-q"]);
  try {
    await page.goto(String((await once(server.stdout, "data"))[0]).trim());
    await steps();
  } finally {
    server.kill();
  }
}

export const press = (page, name) =>
  page.getByRole("button", { name, exact: true }).first().click();

/** Waits until the page lists this many corrections. */
export const made = (page, count) =>
  page
    .locator("#tab-fixes", { hasText: count ? new RegExp(`^Fixes ${count}( ◆)?$`) : /^Fixes$/ })
    .waitFor();

/** The names in the key, which lists what the plan shows. */
export async function keyNames(page) {
  await page.click("#tab-layers");
  return page.locator("#layers .key span").allTextContents();
}

/** Returns a function that clicks at a point of the plan, whose rooms have this box on the shown floor.
 * The floor is centred in the room that the buttons leave, as large as it fits. */
export async function clicker(page, [x0, y0, x1, y1]) {
  await page.click("#fit");
  const { width, height } = await page.locator("#map").boundingBox();
  const scale = Math.min((width - 170) / (x1 - x0), (height - 116) / (y1 - y0));
  return (x, y) =>
    page.click("#map", {
      position: {
        x: width / 2 + 25 + (x - (x0 + x1) / 2) * scale,
        y: height / 2 - (y - (y0 + y1) / 2) * scale,
      },
    });
}

/** The rows of each table that `convert` gives. It fails on any correction that does not apply. */
export function converted(plan, ...options) {
  const file = join(mkdtempSync(join(root, "out-")), "out.geojson");
  const report = execFileSync(binary, [
    "convert",
    plan,
    ...options,
    "--doors",
    "thin",
    "--json",
    "-o",
    file,
  ]);
  assert.doesNotMatch(String(report), /correction-unmatched/);
  const rows = JSON.parse(readFileSync(file, "utf8")).features;
  return (table) =>
    rows
      .filter((row) => row.properties.feature === table)
      .map((row) => ({ ...row.properties, coordinates: row.geometry?.coordinates }));
}

export function picture(page) {
  return page.evaluate(async () => {
    await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
    return document.getElementById("map").toDataURL();
  });
}

export const floor = (page) => page.locator("#floors [aria-pressed=true]").allTextContents();
export const heading = (page, panel) => page.locator(`#${panel} h2`).textContent();

export async function find(page, text) {
  await page.keyboard.press("/");
  await page.keyboard.type(text);
  await page.keyboard.press("Enter");
}

/** The text of the file that an action downloads. Firefox sends no event for it. */
export async function downloaded(page, action) {
  const known = readdirSync(downloadsPath);
  const isWhole = (name) =>
    !/\.(part|crdownload)$/.test(name) &&
    statSync(join(downloadsPath, name), { throwIfNoEntry: false })?.size;
  await action();
  for (let waits = 0; waits < 300; waits++) {
    const name = readdirSync(downloadsPath).find((file) => !known.includes(file) && isWhole(file));
    if (name) return readFileSync(join(downloadsPath, name), "utf8");
    await page.waitForTimeout(100);
  }
  throw new Error("nothing was downloaded");
}
