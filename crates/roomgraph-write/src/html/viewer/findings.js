// The results of an analysis, and the panel that lists the worst rooms.
import { button, facts, item, longList, make } from "./dom.js";
import { DOORS, counted, displayName, isSpace, levelName, model, wholeOf } from "./model.js";
import { NEAREST, graph, placeOf } from "./route.js";
import { frameRoute, select, setEnds, showLevel, state, visit } from "./state.js";

/**
 * @import {Analysis, Finding, Known} from "./model.js"
 * @typedef {Finding & {cell: number}} Result
 */

const analysis = /** @type {Analysis} */ (model.analysis);
const findings = [analysis?.rooms, analysis?.doors].map((list) => new Map(list));

/** The result of a space or a door. A part of a corridor has that of the whole corridor.
 * @param {Known & {kind: string}} thing */
export function findingOf({ key = "", kind }) {
  return findings[Number(DOORS.includes(kind))].get(key.replace(/\/@[^/]*$/, ""));
}

/** @param {Finding | undefined} finding */
export function isBlocked(finding) {
  return Boolean(finding && (!finding.isReachable || finding.egress === null));
}

/** @type {Result[]} */
const results = model.cells.slice(0, analysis ? model.building : 0).flatMap((room, cell) => {
  const finding = isSpace(room) && wholeOf(cell) === cell && findingOf(room);
  return finding ? [{ ...finding, cell }] : [];
});

/** The classes that rooms are coloured by now, if any. */
export function egressClasses() {
  return state.showsEgress
    ? analysis.classes.filter(([rank]) => results.some((room) => room.rank === rank))
    : [];
}

export function analysisTitle() {
  const { profile, egressProfile, limit } = analysis;
  const who =
    profile === egressProfile
      ? `Profile: ${profile}`
      : `Profiles: ${profile} to enter, ${egressProfile} to leave`;
  return who + (limit === null ? "" : `; limit ${limit} m`);
}

/** Shows a room's way out from its farthest point, or else the way that is blocked. @param {Result} result */
function showPath({ cell, path, egress, isReachable }, isAboutBlock = false) {
  const place = placeOf(cell);
  if (path && !isAboutBlock) {
    state.path = path;
    frameRoute();
    return select({ selected: cell, path });
  }
  const enters =
    isAboutBlock &&
    !isReachable &&
    (egress !== null || analysis.profile === analysis.egressProfile);
  const name = enters ? analysis.profile : analysis.egressProfile;
  state.profile = graph.profiles.find((profile) => profile.name === name) ?? state.profile;
  if (place) enters ? setEnds(NEAREST.entrance, place) : setEnds(place, NEAREST.exit);
  if (!state.found) visit(cell);
  else if (isAboutBlock) showLevel(state.found.obstacles[0]?.spot.level ?? model.cells[cell].level);
  select({ selected: cell, tab: "findings" });
}

/** @param {Result} result @param {string} remark @param {boolean} isAboutBlock */
function resultLine(result, remark, isAboutBlock) {
  const room = model.cells[result.cell];
  const aside = [
    room.name && room.number !== room.name && room.number,
    levelName(room.level),
    !result.isVerified && "unverified",
  ];
  const line = item(displayName(room), aside.filter(Boolean).join(", "), () =>
    showPath(result, isAboutBlock),
  );
  line.append(
    make("span", { className: isAboutBlock || result.fails ? "caution" : "quiet" }, remark),
  );
  line.ariaCurrent = state.selected === result.cell ? "true" : null;
  return line;
}

/** The counts, and the lists of the worst rooms. @param {number} [shown] How many of each at first. */
export function worstRooms(shown) {
  const blocked = results.filter(isBlocked);
  const isOccupied = (/** @type {Result} */ room) => room.path || room.fails;
  const longest = results.filter((room) => room.egress !== null && isOccupied(room));
  longest.sort((a, b) => Number(b.egress) - Number(a.egress));
  const tooFar = longest.filter((room) => room.fails);
  const walk = (/** @type {Result} */ room) =>
    resultLine(
      room,
      `${room.egress?.toFixed(1)} m to an exit${room.fails ? ", too far" : ""}`,
      false,
    );
  const block = (/** @type {Result} */ room) =>
    resultLine(room, room.cause ?? "it is closed", true);
  const share = (/** @type {Result[]} */ some) =>
    `${some.length} of ${counted(results.length, "space")}`;
  return [
    facts([
      ["Blocked", share(blocked)],
      ["Too far", analysis.limit === null ? "" : share(tooFar)],
      ["Unverified", share(results.filter((room) => !room.isVerified))],
    ]),
    ...(blocked.length
      ? [make("h3", {}, "Blocked"), longList("blocked", blocked, block, shown)]
      : []),
    ...(longest.length
      ? [make("h3", {}, "Longest ways out"), longList("longest", longest, walk, shown)]
      : []),
    make(
      "p",
      { className: "quiet" },
      "This is a geometric measurement, not an approval under any building code.",
    ),
  ];
}

/** @param {Node[]} legend */
export function findingsPanel(legend) {
  const [counts, ...lists] = worstRooms();
  return [
    make("h2", {}, analysisTitle()),
    counts,
    ...legend,
    make(
      "p",
      {},
      button("Print each floor", () => print()),
    ),
    ...lists,
  ];
}
