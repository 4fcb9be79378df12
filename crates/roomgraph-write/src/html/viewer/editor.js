// The controls that correct the selected room or door, and the panel that lists all corrections.
import { correct, correctionsText, deleteFix, download, edits, entry } from "./corrections.js";
import { handleOf, isStale, refuse, saved, undo } from "./corrections.js";
import { button, item, make, row } from "./dom.js";
import { CLIMBS, DOORS, displayName, isSpace, levelName, lineOf, model } from "./model.js";
import { spots, waysOf, wholeOf } from "./model.js";
import { editing } from "./snap.js";
import { showLevel, state, visitSpot } from "./state.js";
import { addButtons, canDraw, commonSpot, moveDoor, pairEntry, ringsOf } from "./tools.js";
import { splitRoom, useTool } from "./tools.js";

/**
 * @import {Fix} from "./corrections.js"
 * @import {Cell, Known, Spot, Way} from "./model.js"
 */

/** Each value of `access`, with the word that the facts have for it. @type {Record<string, string>} */
const ACCESS = { public: "", staff: "restricted", closed: "out of service" };

/** @param {Known} thing */
function accessOf({ facts = [] }) {
  return Object.keys(ACCESS).findLast((name) => facts.includes(ACCESS[name])) ?? "public";
}

/** An entry that sets attributes. @param {string} action @param {Cell | Way} thing @param {string} name
 * @param {Record<string, string | number>} set @param {Spot} spot @param {number[]} rooms */
function setAttributes(action, thing, name, set, spot, rooms) {
  const { type: kind = thing.kind, access, oneway, ...shown } = set;
  const others = (thing.facts ?? []).filter(
    (fact) => !access || !Object.values(ACCESS).includes(fact),
  );
  const facts = [...others, ACCESS[access], oneway && oneway !== "no" && "one way"].flatMap(
    (fact) => fact || [],
  );
  const assumed = thing.assumed
    ?.split(",")
    .filter((fact) => !(fact in set))
    .join(",");
  const values = Object.entries(set).map(([key, value]) => `${key} = ${JSON.stringify(value)}`);
  const text = entry({ [action]: handleOf(thing), set }, rooms);
  /** @type {Fix["effects"]} */
  const effects = [[thing, { ...shown, kind: String(kind), facts, assumed }]];
  correct([{ words: `Change ${name}: ${values.join(", ")}`, text, spot, effects }]);
}

/** A form that passes the changed values to `apply`. A field is a name, its current value and any
 * choices. @param {[string, string, string[]?][]} fields
 * @param {(set: Record<string, string>) => void} apply */
function form(fields, apply) {
  const controls = fields.map(([name, value, choices]) => {
    const options = choices?.map((choice) =>
      make("option", { selected: choice === value }, choice),
    );
    return options ? make("select", { name }, ...options) : make("input", { name, value });
  });
  const onsubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    const set = controls.flatMap(({ name, value }, i) =>
      value.trim() && value.trim() !== fields[i][1].trim() ? [[name, value.trim()]] : [],
    );
    if (set.length) apply(Object.fromEntries(set));
  };
  const width = controls.find(({ name }) => name === "width");
  width?.addEventListener("input", () => {
    const [[least, most], metres] = [editing.widths, metresIn(width.value)];
    const isValid = !width.value.trim() || (metres >= least && metres <= most);
    width.setCustomValidity(
      isValid ? "" : `Give a width from ${least} to ${most} metres, such as 0.9`,
    );
  });
  const lines = controls.map((control) =>
    make("label", {}, make("span", {}, control.name), control),
  );
  return make("form", { onsubmit }, ...lines, make("button", {}, "Apply"));
}

/** A decimal comma is read as a point. @param {string} text */
function metresIn(text) {
  return Number(text.replace(",", ".").replace(/m$/, ""));
}

/** A button after which a second room is picked. `take` may return why that one will not do.
 * @param {string} text @param {string} hint @param {number} index
 * @param {(other: number) => string | void} take */
function withAnother(text, hint, index, take, level = state.level) {
  return button(text, () => {
    useTool({
      hint,
      take(other) {
        const isOther = wholeOf(other) !== wholeOf(index) && isSpace(model.cells[other]);
        const problem = isOther ? take(other) : "Pick another room.";
        if (problem) refuse(problem);
      },
      preview: () => [{ level: state.level, style: "old", rings: ringsOf(index) }],
    });
    if (level !== state.level) showLevel(level);
  });
}

/** @param {string} verb @param {number[]} rooms @param {Record<string, string>} more
 * @param {Fix["effects"]} effects */
export function correctPair(verb, rooms, more = {}, effects = []) {
  const { words, fields } = pairEntry(verb, rooms);
  const [style, link] = [
    { Connect: "added", Merge: "changed" }[verb] ?? "removed",
    lineOf(rooms.map((i) => spots[i])),
  ];
  const marks = rooms.map((i) => ({ level: spots[i].level, style, link, rings: ringsOf(i) }));
  const text = entry({ ...fields, ...more }, rooms);
  correct([
    {
      words: words + (more.by ? ` by ${more.by}` : ""),
      text,
      spot: spots[rooms[0]],
      marks,
      effects,
    },
  ]);
}

/** @param {number[]} rooms One, for an outer wall, or two. */
function haveWall(rooms) {
  const isTheirs = (/** @type {{cells: number[]}} */ { cells }) =>
    cells.length === rooms.length && rooms.every((room) => cells.includes(wholeOf(room)));
  return !editing.hasShapes || model.sites.some(isTheirs);
}

/** The spaces that a cell's ways lead to, through any thick door. @param {number} index */
function neighbours(index) {
  const beyond = (/** @type {number} */ cell) =>
    waysOf[cell].flatMap((way) => (way.isRemoved ? [] : way.cells));
  const isDoor = (/** @type {number} */ cell) =>
    DOORS.includes(model.cells[cell].kind) && !model.cells[cell].isRemoved;
  return beyond(index)
    .flatMap((cell) => (isDoor(cell) ? beyond(cell) : cell))
    .map(wholeOf);
}

/** The buttons that join a room to another. @param {number} index */
function joinButtons(index) {
  const [{ level }, name] = [model.cells[index], displayName(model.cells[index])];
  const connect = (/** @type {number} */ other, /** @type {Record<string, string>} */ more) =>
    neighbours(index).includes(wholeOf(other))
      ? "They are connected already."
      : correctPair("Connect", [index, other], more);
  const beside =
    (/** @type {(other: number) => string | void} */ take) => (/** @type {number} */ other) =>
      haveWall([index, other]) ? take(other) : "These rooms share no wall.";
  const merge = (/** @type {number} */ other) =>
    model.cells[other].level === level
      ? correctPair("Merge", [index, other])
      : "Pick a room on the same floor.";
  const climb = (/** @type {string} */ by) => (/** @type {number} */ other) => {
    if (model.cells[other].level === level) return "Pick a room on another floor.";
    const isOver =
      !editing.hasShapes || model.savedIn || commonSpot(level, ringsOf(index), ringsOf(other));
    return isOver ? connect(other, { by }) : "Neither room lies over the other.";
  };
  const climbs = Object.entries({
    Stairs: "stairs",
    Lift: "elevator",
    Ramp: "ramp",
    Escalator: "escalator",
  });
  const [hint, next] = [
    `Pick the room above or below ${name}.`,
    level + (level + 1 < model.levels.length ? 1 : -1),
  ];
  return {
    across: [
      withAnother(
        "Connect to…",
        `Pick the room to connect to ${name}.`,
        index,
        beside((other) => connect(other, {})),
      ),
      editing.hasShapes
        ? withAnother("Merge with…", `Pick the room to merge with ${name}.`, index, beside(merge))
        : "",
    ],
    up:
      next < 0
        ? []
        : climbs.map(([text, by]) => withAnother(`${text}…`, hint, index, climb(by), next)),
  };
}

/** @param {string} name @param {string} text @param {Spot} spot @param {(Cell | Way)[]} things
 * @param {number[][]} rings */
function removal(name, text, spot, things, rings) {
  /** @type {Fix["effects"]} */
  const effects = things.map((thing) => [thing, { isRemoved: true }]);
  correct([
    { words: name, text, spot, effects, marks: [{ level: spot.level, style: "removed", rings }] },
  ]);
}

/** @param {number} index */
export function roomEditor(index) {
  const cell = model.cells[index];
  const [name, spot, { across, up }] = [displayName(cell), spots[index], joinButtons(index)];
  const remove = () =>
    removal(
      `Remove ${name}`,
      entry({ remove: handleOf(cell) }, [index]),
      spot,
      [cell, ...waysOf[index]],
      cell.rings,
    );
  const hasExit = waysOf[index].some(
    (way) => way.kind === "exit" || way.cells.some((i) => model.cells[i].kind === "exit"),
  );
  const forSpace = [
    ...across,
    canDraw() ? button("Split…", () => splitRoom(index)) : "",
    haveWall([index]) && !hasExit
      ? button("Add an exit", () => correctPair("Connect", [index]))
      : "",
  ];
  return [
    make("h3", {}, "Correct it"),
    form(
      [
        ["name", cell.name ?? ""],
        ["number", cell.number ?? ""],
        ["type", cell.kind, ["room", "corridor", ...CLIMBS, "void"]],
        ["access", accessOf(cell), Object.keys(ACCESS)],
      ],
      (set) => setAttributes("room", cell, name, set, spot, [index]),
    ),
    row(...(isSpace(cell) ? forSpace : []), button("Remove", remove)),
    ...(isSpace(cell) && up.length
      ? [make("h3", {}, "Join it to another floor by"), row(...up)]
      : []),
  ];
}

/** For a thin door or a thick one. @param {Cell | Way} thing @param {string} name @param {Spot} spot
 * @param {Way[]} faces */
export function doorEditor(thing, name, spot, faces) {
  const rooms = faces.flatMap((way) => way.cells).filter((i) => isSpace(model.cells[i]));
  const [door, recorded] = [handleOf(thing), handleOf(thing).startsWith("@") ? rooms : []];
  const into = (/** @type {Cell} */ cell) => [`only into ${displayName(cell)}`, handleOf(cell)];
  const oneWay =
    thing.kind === "exit"
      ? [
          ["only out", "out"],
          ["only in", "in"],
        ]
      : rooms.map((i) => into(model.cells[i]));
  const ways = Object.fromEntries([["both ways", "no"], ...oneWay]);
  const flows = faces.flatMap(({ cells, from }) =>
    from === undefined ? [] : [cells[1 - from] ?? -1],
  );
  const goal = rooms.findIndex((room) => flows.includes(room));
  const direction = flows.length
    ? (oneWay[thing.kind === "exit" ? Number(goal >= 0) : goal]?.[0] ?? "")
    : "both ways";
  const known =
    faces[0]?.width && !faces[0].assumed?.includes("width") ? String(faces[0].width) : "";
  const apply = (/** @type {Record<string, string>} */ { direction, width, ...set }) => {
    const all = {
      ...set,
      ...(direction && { oneway: ways[direction] }),
      ...(width && { width: metresIn(width) }),
    };
    setAttributes("door", thing, name, all, spot, direction ? rooms : recorded);
  };
  const remove = (/** @type {string} */ words, /** @type {string} */ text) => () =>
    removal(
      words,
      text,
      spot,
      [thing, ...faces],
      faces.map((way) => way.line),
    );
  const isMovable = canDraw() && thing.kind !== "opening" && faces.some((way) => way.line.length);
  return [
    make("h3", {}, "Correct it"),
    form(
      [
        ["name", thing.name ?? ""],
        ["width", known],
        ["access", accessOf(thing), Object.keys(ACCESS)],
        ["direction", direction, Object.keys(ways)],
      ],
      apply,
    ),
    row(
      isMovable ? button("Move…", () => moveDoor(thing, name, faces, recorded)) : "",
      thing.kind === "exit"
        ? button(
            "This is not an exit",
            remove(`${name} is not an exit`, entry({ door, set: { exit: false } }, recorded)),
          )
        : "",
      button("Remove", remove(`Remove ${name}`, entry({ remove: door }, recorded))),
    ),
  ];
}

/** @param {Fix} fix */
function fixLine(fix) {
  const { words, spot, report } = fix;
  const isOwn = !report || report.piece !== undefined;
  const where = [
    spot && levelName(spot.level),
    !report && "pending",
    !isOwn && `in ${report.file}`,
  ];
  const line = item(words, where.filter(Boolean).join(", "), () => spot && visitSpot(spot));
  const cause = report?.message.replace(/^[^:]*: (it is stale, as )?/, "");
  if (isStale(fix)) line.append(make("span", { className: "caution" }, `Stale: ${cause}`));
  const remove = Object.assign(
    button("Delete", () => deleteFix(fix)),
    { ariaLabel: `Delete: ${words}` },
  );
  return make("li", { className: "joined" }, line, isOwn ? remove : "");
}

export function fixesPanel() {
  const nextStep = model.hasEarlierCorrections
    ? "Download the new entries, and add them to the end of your corrections file."
    : "Download the file, and put it beside the source.";
  const explanation = model.savedIn
    ? `Each correction is saved in ${model.savedIn}, and the plan is updated.`
    : `${nextStep} The next conversion applies them to the graph and its routes.`;
  const [back, save] = [button("Undo", undo), button("Download", download)];
  [back.disabled, save.disabled] = [
    edits.history.length === 0,
    !correctionsText() && saved.length === 0,
  ];
  const fixes = edits.fixes.toSorted((a, b) => Number(isStale(b)) - Number(isStale(a)));
  return [
    make(
      "p",
      {},
      fixes.length ? explanation : `Pick a room or a door to correct it. ${explanation}`,
    ),
    ...addButtons(),
    row(back, save),
    make("ol", { className: "steps" }, ...fixes.map(fixLine)),
    make("details", {}, make("summary", {}, "The file"), make("pre", {}, correctionsText())),
  ];
}
