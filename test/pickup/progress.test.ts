import { expect, it } from "vitest";
import { Calendar } from "../../src/catalog/calendar.js";
import { Planner } from "../../src/pickup/plan.js";
import { progressOf } from "../../src/pickup/progress.js";

const plan = (name: string, from: string, to = from, windows = {}) => [
  ...new Planner([{ name: "in", functions: [name] }], new Calendar(), windows).between(from, to),
];

function states(name: string, came: [name: string, loadTime: string, day?: string][]) {
  const arrivals = came.map(([each, loadTime, creationDate = "2026-12-17"], entry) => ({
    function: each,
    loadTime,
    creationDate,
    entry,
  }));
  const progress = progressOf(
    plan(name, "2026-12-17"),
    arrivals,
    new Date("2026-12-19"),
    () => new Date(0),
    () => true,
  );
  return progress
    .map(({ state }) => state)
    .slice(0, 5)
    .join(" ");
}

it("needs no DTFTAP snapshot from before one that has come, and still misses those after it", () => {
  expect(states("DTFTAP", [["DTFTAP", "13:30:04"]])).toBe("skipped skipped arrived missed missed");
});

it("lets neither a reload of unknown time nor another day's snapshot stand for more than itself", () => {
  expect(
    states("DTFTAP", [
      ["DTFTAP", ""],
      ["DTFTAP", "18:30:00", "2026-12-18"],
    ]),
  ).toBe("arrived missed missed missed missed");
});

it("takes a reload for a snapshot that is missed, and not for one that is not needed", () => {
  expect(
    states("DTFTAP", [
      ["DTFTAP", "15:30:00"],
      ["DTFTAP", ""],
    ]),
  ).toBe("skipped skipped skipped arrived arrived");
});

it("misses each DWAP slice, since their guide does not call them cumulative", () => {
  expect(states("DWAP", [["DWAP03", "07:00:00"]])).toBe("missed missed arrived missed missed");
});

it("awaits no DWCEOD dated Good Friday, and awaits Thursday's once", () => {
  const week = plan("DWCEOD", "2026-04-02", "2026-04-07", { DWCEOD: { dated: "previous business day" } });
  expect(week.map(({ day, dates }) => [day, dates[0]])).toEqual([
    ["2026-04-02", "2026-04-01"],
    ["2026-04-06", "2026-04-02"],
    ["2026-04-07", "2026-04-06"],
  ]);
  expect(plan("EODMMI", "2026-04-06")[0].dates[0]).toBe("2026-04-03");
});
