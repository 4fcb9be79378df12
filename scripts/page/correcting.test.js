// Correcting a model on the page, with and without a server.
import assert from "node:assert/strict";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { AWKWARD, converted, door, downloaded, drive, find, heading } from "./harness.js";
import { inBrowsers, keyNames, made, openWritten, picture, press, room } from "./harness.js";
import { served, writePlan } from "./harness.js";

const features = [
  room("hall", [0, -2, 12, 0], { type: "corridor" }),
  ...["shop", "cafe", "store"].map((id, i) => room(id, [4 * i, 0, 4 * i + 4, 4])),
  ...[door("front", 0, -1), door("hatch", 2, 4), door("d1", 2, 0), door("d2", 10, 0)],
];

/** The edges and exits that `convert` gives, and the names of the rooms. */
function network(plan, corrections) {
  const of = converted(plan, "--corrections", corrections, "--strict");
  return {
    edges: of("edge")
      .map((row) => row.key.split("|", 2).join("-"))
      .sort(),
    exits: of("door").flatMap((row) => (row.type === "exit" ? [row.ref] : [])),
    names: of("cell").flatMap((row) => row.name ?? []),
  };
}

async function unmakeExitAndConnect(page, earlier = 0) {
  await find(page, "hatch");
  await press(page, "This is not an exit");
  await made(page, earlier + 1);
  await find(page, "shop");
  await press(page, "Connect to…");
  await find(page, "cafe");
  await made(page, earlier + 2);
}

const CORRECTED = { edges: ["cafe-shop", "hall-shop", "hall-store"], exits: ["front"] };

for (const doors of ["thin", "thick"]) {
  inBrowsers(
    `the server saves each correction and shows its result, with ${doors} doors`,
    async (page, { folder, plan }) => {
      await served(page, [plan, "--doors", doors], async () => {
        assert.match(await page.textContent("#summary"), /2 exits, 1 warning$/);
        await unmakeExitAndConnect(page);
        assert.match(await page.textContent("#summary"), /1 exit, 0 warnings$/);
        assert.match(await page.textContent("#details"), /^room shop.*room cafe door/);

        await press(page, "Connect to…");
        await find(page, "store");
        await page.getByText("These rooms share no wall.").waitFor();
        await press(page, "Cancel");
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
      });
    },
    { features },
  );
}

const EARLIER = "[[fix]]\nroom = 'store'\nset.name = 'Stock'";

/** Writes a page with these earlier corrections, and makes three more on it. Returns the bytes of the
 * page, the text of the download, and the file of corrections. */
async function correctWrittenPage(page, { folder, plan }, earlier) {
  const corrections = join(folder, "fixes.toml");
  writeFileSync(corrections, earlier);
  const html = await openWritten(page, folder, "convert", plan, "--corrections", corrections);
  await unmakeExitAndConnect(page, 1);
  await find(page, "cafe");
  await page
    .getByLabel("name", { exact: true })
    .evaluate((field, text) => (field.value = text), AWKWARD);
  await press(page, "Apply");
  await press(page, "Remove");
  await page.click("#tab-fixes");
  await press(page, "Undo");
  const download = await downloaded(page, () => press(page, "Download"));
  return { html, download, corrections };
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

drive(
  "a page with no server checks a width, and shows each edit at once",
  async (page, { folder, plan }) => {
    await find(page, "d1");
    await page.getByLabel("width").fill("wide");
    await press(page, "Apply");
    assert.equal(await page.textContent("#tab-fixes"), "Fixes");
    await page.getByLabel("width").fill("1,2");
    await press(page, "Apply");
    assert.match(await page.textContent("#details"), /Width1\.2 m/);
    await find(page, "store");
    const before = await picture(page);
    await page.getByLabel("name", { exact: true }).fill("Stock");
    await press(page, "Apply");
    assert.equal(await heading(page, "details"), "Stock");
    assert.notEqual(await picture(page), before);
    await page.keyboard.press("Control+z");
    assert.equal(await heading(page, "details"), "room store");
    await page.click("#tab-fixes");
    writeFileSync(join(folder, "new.toml"), await downloaded(page, () => press(page, "Download")));
    const doors = converted(plan, "--corrections", join(folder, "new.toml"))("door");
    assert.equal(doors.find((row) => row.ref === "d1").width, 1.2);
  },
  { features, command: ["convert", "--doors", "thin"] },
);

/** Rooms with no ids, from west to east. */
const offices = (...names) => [
  features[0],
  door("front", 0, -1),
  ...names.map((name, i) => room(undefined, [4 * i, 0, 4 * i + 4, 4], { name })),
  ...names.map((_, i) => door(undefined, 4 * i + 2, 0)),
];

inBrowsers(
  "a changed source refuses an edit, and makes one stale that can be deleted after a restart",
  async (page, { folder, plan }) => {
    const file = join(folder, "plan.corrections.toml");
    const restrict = async (name) => {
      await find(page, name);
      await page.getByLabel("access").selectOption("staff");
      await press(page, "Apply");
    };
    writeFileSync(file, "# Checked in May\n[[fix]]\ndoor = 'front'\nset.width = 1.5\n");
    await served(page, [plan], async () => {
      await restrict("Anna");
      await made(page, 2);
      const saved = readFileSync(file, "utf8");
      writePlan(plan, offices("Ben", "Anna", "Cleo"));
      await restrict("Ben");
      await page
        .getByText("Not saved: the source has changed. This is the plan as it is now.")
        .waitFor();
      assert.match(await page.textContent("#summary"), /^4 spaces/);
      assert.equal(readFileSync(file, "utf8"), saved);
    });
    await served(page, [plan], async () => {
      await find(page, "Ben");
      assert.equal(await page.getByLabel("access").inputValue(), "public");
      assert.ok((await keyNames(page)).includes("stale correction"));
      await page.click("#tab-fixes");
      const [stale, applied] = await page.locator("#fixes li").allTextContents();
      assert.match(stale, /^Change .*"Anna".*access = "staff".*Stale: .*"Ben"/);
      assert.match(applied, /^Change .*"front".*width = 1\.5/);
      await page.getByRole("button", { name: /^Delete: .*front/ }).click();
      await made(page, 1);
      await page.getByRole("button", { name: /^Delete: .*Anna/ }).click();
      await made(page, 0);
      assert.equal(readFileSync(file, "utf8"), "# Checked in May\n");
    });
  },
  { features: offices("Anna", "Ben") },
);
