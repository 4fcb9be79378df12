// Drives the page in headless Chromium and Firefox. ROOMGRAPH, CHROMIUM and FIREFOX name the programs.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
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
    args: ["--disable-background-networking", "--disable-component-update", "--disable-sync"],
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
      writeFileSync(plan, JSON.stringify({ type: "FeatureCollection", features }));
      const page = await browser.newPage({
        viewport: viewport ?? { width: 1280, height: 720 },
      });
      page.setDefaultTimeout(30_000);
      page.on(
        "console",
        (message) => /status of 422/.test(message.text()) || trouble.push(message.text()),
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

/** The same on the page that a command writes, which must ask for nothing. */
export function drive(name, steps, { command = ["convert", "--subdivide"], ...more } = {}) {
  const open = async (page, files) => {
    const [file, requests] = [join(files.folder, "plan.html"), []];
    execFileSync(binary, [...command, files.plan, "-q", "-o", file]);
    page.on("request", (request) => /^https?:/.test(request.url()) && requests.push(request.url()));
    await page.goto(pathToFileURL(file).href);
    await steps(page, files);
    assert.deepEqual(requests, []);
  };
  inBrowsers(name, open, more);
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
