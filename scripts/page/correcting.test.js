// Correcting a model on the page, with and without a server.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { AWKWARD, binary, door, downloaded, find, inBrowsers, room } from "./harness.js";

const features = [
  room("hall", [0, -2, 12, 0], { type: "corridor" }),
  ...["shop", "cafe", "store"].map((id, i) => room(id, [4 * i, 0, 4 * i + 4, 4])),
  ...[door("front", 0, -1), door("hatch", 2, 4), door("d1", 2, 0), door("d2", 10, 0)],
];

/** The edges and exits that `convert` gives, and the names of the rooms. */
function network(plan, corrections) {
  const file = `${plan}.out.geojson`;
  execFileSync(binary, [
    "convert",
    plan,
    "--corrections",
    corrections,
    "--doors",
    "thin",
    "--strict",
    "-q",
    "-o",
    file,
  ]);
  const rows = JSON.parse(readFileSync(file, "utf8")).features.map((row) => row.properties);
  const of = (table) => rows.filter((row) => row.feature === table);
  return {
    edges: of("edge")
      .map((row) => row.key.split("|", 2).join("-"))
      .sort(),
    exits: of("door").flatMap((row) => (row.type === "exit" ? [row.ref] : [])),
    names: of("cell").flatMap((row) => row.name ?? []),
  };
}

const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
const made = (page, count) =>
  page.locator("#tab-fixes", { hasText: count ? `Fixes ${count}` : /^Fixes$/ }).waitFor();

async function unmakeExitAndConnect(page) {
  await find(page, "hatch");
  await press(page, "This is not an exit");
  await made(page, 1);
  await find(page, "shop");
  await press(page, "Connect to…");
  await find(page, "cafe");
  await made(page, 2);
}

const CORRECTED = { edges: ["cafe-shop", "hall-shop", "hall-store"], exits: ["front"] };

for (const doors of ["thin", "thick"]) {
  inBrowsers(
    `the server saves each correction and shows its result, with ${doors} doors`,
    async (page, { folder, plan }) => {
      const server = spawn(binary, ["view", plan, "--doors", doors, "-q"]);
      try {
        await page.goto(String((await once(server.stdout, "data"))[0]).trim());
        assert.match(await page.textContent("#summary"), /2 exits, 1 warning$/);
        await unmakeExitAndConnect(page);
        assert.match(await page.textContent("#summary"), /1 exit, 0 warnings$/);
        assert.match(await page.textContent("#details"), /^room shop.*room cafe door/);

        await press(page, "Connect to…");
        await find(page, "store");
        await page.getByText(/^Not saved: .*share no wall/).waitFor();
        await find(page, "store");
        await press(page, "Remove");
        await made(page, 3);
        await page.keyboard.press("Control+z");
        await made(page, 2);
        assert.deepEqual(readdirSync(folder), ["plan.corrections.toml", "plan.geojson"]);
        assert.deepEqual(network(plan, join(folder, "plan.corrections.toml")), {
          ...CORRECTED,
          names: [],
        });
      } finally {
        server.kill();
      }
    },
    { features },
  );
}

const EARLIER = "[[fix]]\nroom = 'store'\nset.name = 'Stock'";

/** Writes a page with these earlier corrections, and makes three more on it. Returns the bytes of the
 * page, the text of the download, and the file of corrections. */
async function correctWrittenPage(page, { folder, plan }, earlier) {
  const [corrections, file] = ["fixes.toml", "plan.html"].map((name) => join(folder, name));
  writeFileSync(corrections, earlier);
  execFileSync(binary, ["convert", plan, "--corrections", corrections, "-q", "-o", file]);
  await page.goto(pathToFileURL(file).href);
  await unmakeExitAndConnect(page);
  await find(page, "cafe");
  await page
    .getByLabel("name", { exact: true })
    .evaluate((field, text) => (field.value = text), AWKWARD);
  await press(page, "Apply");
  await press(page, "Remove");
  await page.click("#tab-fixes");
  await press(page, "Undo");
  const download = await downloaded(page, () => press(page, "Download"));
  return { html: readFileSync(file, "utf8"), download, corrections };
}

inBrowsers(
  "a page with no server gives the file, with the earlier corrections in it",
  async (page, files) => {
    const { download, corrections } = await correctWrittenPage(page, files, EARLIER);
    assert.ok(download.startsWith(`${EARLIER}\n\n[[fix]]\n`), download);
    writeFileSync(corrections, download);
    assert.deepEqual(network(files.plan, corrections), { ...CORRECTED, names: [AWKWARD, "Stock"] });
  },
  { features },
);

for (const [remark, earlier] of Object.entries({
  comment: `# By the caretaker\n${EARLIER}`,
  note: `${EARLIER}\nnote = 'By the caretaker'`,
})) {
  inBrowsers(
    `a page with no server withholds a file with a ${remark}, and gives only the new entries`,
    async (page, files) => {
      const { html, download, corrections } = await correctWrittenPage(page, files, earlier);
      assert.doesNotMatch(html, /caretaker|room = 'store'|set\.name = 'Stock'/);
      assert.match(await page.textContent("#fixes"), /^Download the new entries/);
      assert.equal(download.match(/^\[\[fix\]\]$/gm).length, 3);
      writeFileSync(corrections, download);
      assert.deepEqual(network(files.plan, corrections), { ...CORRECTED, names: [AWKWARD] });
      writeFileSync(corrections, `${earlier}\n${download}`);
      assert.deepEqual(network(files.plan, corrections).names, [AWKWARD, "Stock"]);
    },
    { features },
  );
}
