// Looking at a model, and finding one's way in it.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { inBrowsers, openWritten } from "./harness.js";
import {
  AWKWARD,
  binary,
  door,
  drive,
  feature,
  find,
  floor,
  heading,
  picture,
  press,
  room,
} from "./harness.js";

/** Directions without their lengths, which differ a little between the page and the command. */
const inOutline = (steps) => steps.map((step) => step.replace(/\d+\.\d m/, "N m"));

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
  await page.getByLabel("Quickest").check();
  assert.match(await heading(page, "route"), /^\d+\.\d m, .*\d+ s$/);
  assert.match(
    await page.textContent("#route ol"),
    /Start in Stairs.*Take the stairs up to level 1.*Arrive in Meeting/,
  );
  await page.getByLabel("Avoid stairs").check();
  assert.match(
    await page.textContent("#route ol"),
    /Start in Stairs.*Take the elevator up.*Arrive in Meeting/,
  );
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
    await page.getByRole("button", { name: "1", exact: true }).click();
    assert.deepEqual(await floor(page), ["1"]);
    await page.click("#tab-route");
    await find(page, "Meeting");
    await find(page, "Lobby");
    assert.match(await page.textContent("#status"), /^all floors, route of \d+ m$/);
    const parts = ["search", "map", "fit", "tab-fixes", "status", "route h2", "floors :last-child"];
    for (const id of parts) {
      const { x, y, width, height } = await page.locator(`#${id}`).boundingBox();
      assert.ok(x >= 0 && x + width <= 360.5 && y + height <= 640, id);
    }
  },
  { viewport: { width: 360, height: 640 } },
);

drive(
  "the page of a route has its steps",
  async (page) => {
    assert.match(await page.textContent("#route ol"), /^Start in Meeting.*Leave the building/);
  },
  { command: ["route", "--from", "Meeting", "--to", "exit"] },
);

drive("a route keeps its destination, marks its floors, and is in the URL", async (page) => {
  await find(page, "Meeting");
  await page.getByRole("button", { name: "Route to here" }).click();
  await find(page, "Lobby");
  const route = await page.textContent("#route");
  assert.match(route, /ALobby, level 0BMeeting, level 1/);
  assert.equal(await page.locator("#floors .passed").count(), 2);
  await page.keyboard.press("PageUp");
  await page.waitForURL(/#floor=1&from=/);
  await page.reload();
  assert.deepEqual([await page.textContent("#route"), await floor(page)], [route, ["1"]]);
  await page.evaluate(() => (location.hash = "floor=0&room=0.01"));
  await page.click("#tab-details");
  assert.match(await page.textContent("#details"), /Key0\.01/);
});

const landing = [
  room("west", [0, 0, 4, 4]),
  room("landing", [4, 0, 7, 4], { type: "stairs" }),
  room("east", [7, 0, 11, 4]),
  room("round", [0, 4, 11, 9]),
  ...[door("a", 4, 2), door("b", 7, 2), door("c", 2, 4), door("d", 9, 4, { oneway: "east" })],
  ...[room("far", [80, 0, 84, 4], { level: 1 }), room("back", [-80, 0, -76, 4], { level: 1 })],
];

drive(
  "stairs are avoided on one floor too",
  async (page) => {
    await page.click("#tab-route");
    await find(page, "west");
    await find(page, "east");
    assert.match(await page.textContent("#route ol"), /In stairs landing/);
    await page.getByLabel("Avoid stairs").check();
    assert.match(await page.textContent("#route ol"), /In room west.*In room round.*In room east/);
  },
  { features: landing, command: ["convert"] },
);

drive(
  "keys work at once, and another floor is never an empty view",
  async (page) => {
    await page.keyboard.press("PageUp");
    assert.deepEqual(await floor(page), ["1"]);
    const shown = await picture(page);
    await page.keyboard.press("Home");
    assert.equal(await picture(page), shown);
  },
  { features: landing, command: ["convert"] },
);

drive(
  "the key has a colour of its own for each layer, and the one-way sign",
  async (page) => {
    await page.click("#tab-layers");
    await page.getByLabel("adjacency").check();
    const lines = await page
      .locator("#layers .key span")
      .evaluateAll((all) => all.map((line) => [line.textContent, line.firstChild.toDataURL()]));
    const names = lines.map(([name]) => name);
    for (const name of ["connectivity", "adjacency", "one way", "through a wall", "stairs", "door"])
      assert.ok(names.includes(name), name);
    assert.equal(new Set(lines.map(([, drawn]) => drawn)).size, lines.length);
  },
  { features: landing, command: ["convert", "--graph", "connectivity,adjacency"] },
);

const cells = Array.from({ length: 40 }, (_, i) =>
  room(`x${i}`, [3 * i, 0, 3 * i + 3, 4], { name: "Cell" }),
);

drive(
  "search finds ids and types, and says when it shows only some",
  async (page) => {
    await page.fill("#search", "room");
    assert.match(await page.textContent("#matches"), /^The first 30 of 40/);
    await page.fill("#search", "");
    for (const [text, expected] of [
      ["x17", /Input idx17/],
      ["C3", /gml:idC3[^\d]/],
      ["exit", /Input idgate/],
    ]) {
      await find(page, text);
      assert.match(await page.textContent("#details"), expected);
    }
  },
  { features: [...cells, door("gate", 0, 2)], command: ["convert", "--doors", "thin"] },
);

const slanted = (name, x) =>
  feature({ name, level: 0 }, "Polygon", [
    [
      [x, 0],
      [x + 9, 0],
      [x + 15, 9],
      [x + 6, 9],
      [x, 0],
    ],
  ]);
const strips = [0, 1, 2].map((i) => room(`s${i}`, [0, -1 - i, 40, -i], { name: `Strip ${i}` }));

drive(
  "each name lies in its own room",
  async (page) => {
    await page.evaluate(() => {
      const { fillText } = CanvasRenderingContext2D.prototype;
      window.names = new Map();
      CanvasRenderingContext2D.prototype.fillText = function (text, x, y) {
        window.names.set(text, { x, y, half: this.measureText(text).width / 2 });
        fillText.call(this, text, x, y);
      };
    });
    await page.keyboard.press("Home");
    await picture(page);
    const names = (await page.evaluate(() => [...window.names])).filter(
      ([text]) => !/ m$/.test(text),
    );
    assert.equal(names.length, 5);
    for (const [text, { x, y, half }] of names) {
      for (const position of [
        { x: x - half, y: y - 9 },
        { x: x + half, y: y + 2 },
      ]) {
        await page.click("#map", { position });
        assert.ok((await heading(page, "details")).startsWith(text.replace("…", "")), text);
      }
    }
  },
  {
    features: [
      slanted("A room with a name that is far too long for it", 0),
      slanted("Lab", 9),
      ...strips,
    ],
    command: ["convert"],
  },
);

drive("a route heeds the chosen profile, and can be the quickest", async (page) => {
  await page.click("#tab-route");
  await find(page, "Pharmacy");
  await find(page, "Meeting");
  await page.getByLabel("Quickest").check();
  assert.match(await page.textContent("#route ol"), /stairs/);
  await page.getByLabel("Profile").selectOption("wheelchair");
  assert.match(await page.textContent("#route ol"), /elevator/);
  assert.doesNotMatch(await page.textContent("#route ol"), /stairs/);
});

drive(
  "the page of an analysis colours the rooms, and tells their ways out",
  async (page) => {
    await find(page, "Meeting");
    assert.match(await page.textContent("#details"), /Way out\d+\.\d m/);
    const coloured = await picture(page);
    await page.click("#tab-layers");
    await page.getByLabel("Ways out").uncheck();
    assert.notEqual(await picture(page), coloured);
  },
  { command: ["analyse"] },
);

drive("a route has the directions of the command, from an entrance too", async (page, { plan }) => {
  for (const [from, to] of [
    ["0.01", "1.01"],
    ["1.01", "nearest_exit"],
    ["nearest_entrance", "0.02"],
  ]) {
    const [a, b] = [from, to].map((place) => (place.startsWith("nearest") ? "exit" : place));
    const { steps } = JSON.parse(
      execFileSync(binary, ["route", plan, "--from", a, "--to", b, "--json", "-q"]),
    );
    await page.evaluate((hash) => (location.hash = hash), `from=${from}&to=${to}`);
    await page.waitForURL(/floor=/);
    assert.deepEqual(
      inOutline(await page.locator("#route .item").allTextContents()),
      inOutline(steps),
    );
  }
  await press(page, "Clear");
  await find(page, "entrance");
  await find(page, "Meeting");
  assert.match(await page.textContent("#route ol"), /Start at the door to Lobby/);
});

drive("a click elsewhere keeps the route, and Back returns to the one before", async (page) => {
  await page.click("#tab-route");
  await find(page, "Lobby");
  await find(page, "Meeting");
  const route = await page.textContent("#route");
  await page.getByRole("button", { name: /^Arrive/ }).click();
  await page.click("#map");
  await find(page, "Pharmacy");
  await page.click("#tab-route");
  assert.equal(await page.locator("#route dl").textContent(), "ALobby, level 0BMeeting, level 1");
  await page.click("#tab-details");
  await press(page, "Route to here");
  assert.notEqual(await page.textContent("#route"), route);
  await page.goBack();
  await page.waitForURL(/room=/);
  await page.click("#tab-route");
  assert.equal(await page.textContent("#route"), route);
});

drive(
  "a missing route names its cause, and a closed lift stays closed",
  async (page) => {
    await find(page, "Lobby");
    await find(page, "Meeting");
    await page.getByLabel("Profile").selectOption("wheelchair");
    assert.equal(await heading(page, "route"), "There is no route for the profile wheelchair");
    await page.getByLabel("Profile").selectOption("walk");
    await page.getByLabel("Avoid stairs").check();
    assert.match(await page.textContent("#route"), /There is no route.*\(Lift\) is closed/);
  },
  { command: ["route", "--from", "Lobby", "--to", "Pharmacy", "--closed", "Lift"] },
);

drive(
  "rooms that nothing joins are not blamed on the profile",
  async (page) => {
    await page.click("#tab-route");
    await find(page, "west");
    await find(page, "far");
    assert.match(
      await page.textContent("#route"),
      /^There is no routeA.*No door, passage or stair joins them\. room far cannot/,
    );
  },
  { features: landing, command: ["convert"] },
);

inBrowsers(
  "a route between buildings follows the streets, as the command's does",
  async (page, { folder }) => {
    const campus = [
      "testdata/clinic.geojson",
      "examples/campus/annex.geojson",
      "--config",
      "examples/campus/campus.toml",
    ];
    const { steps } = JSON.parse(
      execFileSync(binary, [
        "route",
        ...campus,
        "--from",
        "Pharmacy",
        "--to",
        "Seminar",
        "--json",
        "-q",
      ]),
    );
    await openWritten(page, folder, "convert", ...campus);
    await page.click("#tab-route");
    await find(page, "Pharmacy");
    await find(page, "Seminar");
    assert.deepEqual(
      inOutline(await page.locator("#route .item").allTextContents()),
      inOutline(steps),
    );
  },
);
