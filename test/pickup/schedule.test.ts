import { expect, it } from "vitest";
import { Calendar } from "../../src/catalog/calendar.js";
import { Cron } from "../../src/pickup/cron.js";
import { Planner } from "../../src/pickup/plan.js";
import { dtclink } from "../support/command.js";
import { scratch } from "../support/scratch.js";

const plan = (name: string, from: string, to = from, windows = {}) => [
  ...new Planner([{ name: "in", functions: [name] }], new Calendar(), windows).between(from, to),
];
const utc = (at: Date) => at.toISOString().slice(5, 16);

// Thursday 17 December 2026, when New York is five hours behind.
it.each([
  ["OCMOPA", "12-17T23:00", "12-18T19:00", "2026-12-17"],
  ["CMOPTS", "12-17T23:00", "12-18T19:00", "2026-12-17"],
  ["ELISM", "12-18T00:30", "12-18T20:00", "2026-12-17"],
  ["ELISMD", "12-18T00:30", "12-18T20:00", "2026-12-17"],
  ["RFCMMI", "12-18T00:30", "12-18T20:30", "2026-12-17"],
  ["MTNEID", "12-18T00:00", "12-18T20:00", "2026-12-17"],
  ["EODMMI", "12-17T06:00", "12-17T21:30", "2026-12-16"],
  ["DWAP24", "12-17T22:20", "12-18T18:20", "2026-12-17"],
])("%s has its guide's window", (name, opens, closes, dated) => {
  expect(plan(name, "2026-12-17").map((each) => [utc(each.opens), utc(each.closes), each.dates[0]])).toEqual([
    [opens, closes, dated],
  ]);
});

it("has 24 slices of DWAP and five snapshots of DTFTAP", () => {
  const slices = plan("DWAP", "2026-12-17").map((each) => `${each.function} ${utc(each.opens)}`);
  expect([slices.length, slices[0], slices[1], slices[22]]).toEqual([
    24,
    "DWAP01 12-17T11:00",
    "DWAP02 12-17T11:30",
    "DWAP23 12-17T22:00",
  ]);
  expect(plan("DTFTAP", "2026-12-17").map(({ opens }) => utc(opens).slice(6))).toEqual([
    "14:30",
    "16:30",
    "18:30",
    "20:30",
    "23:30",
  ]);
});

it("follows each guide's holiday rule", () => {
  const offered = (name: string) =>
    ["2026-01-19", "2026-04-03", "2026-10-12", "2026-11-26"].map(
      (day) =>
        plan(name, day)
          .map(({ optional }) => (optional ? "maybe" : "yes"))
          .join() || "no",
    );
  expect(offered("DWCEOD")).toEqual(["no", "no", "yes", "no"]);
  expect(offered("DWAP01")).toEqual(["maybe", "yes", "yes", "no"]);
  expect(offered("ELISM")).toEqual(["no", "yes", "yes", "no"]);
  expect(plan("EODMMI", "2026-12-28")[0].dates[0]).toBe("2026-12-24");
});

it("expects BILBDS once a month, and takes no month's file for the next", () => {
  expect(plan("BILBDS", "2026-12-01", "2027-01-31").map(({ day, dates }) => [day, ...dates])).toEqual([
    ["2026-12-01", "2026-11-30", "2026-12-30"],
    ["2027-01-04", "2026-12-31", "2027-01-28"],
  ]);
});

it("takes windows from the config, for a whole function or one slice", () => {
  const slices = plan("DWAP", "2026-12-17", undefined, { dwap: { closes: 1 }, DWAP02: { opens: ["06:45"] } });
  expect(slices.slice(0, 2).map(({ opens, closes }) => [utc(opens), utc(closes)])).toEqual([
    ["12-17T11:00", "12-17T12:00"],
    ["12-17T11:45", "12-17T12:45"],
  ]);
});

it.each(["Asia/Tokyo", "America/Los_Angeles"])(
  "prints New York's times on both sides of each clock change, on a host in %s",
  (TZ) => {
    const cwd = scratch({ "dtclink.yaml": "sources: [{ name: in, kind: folder, path: in, functions: [OCMOPA] }]" });
    const rows = (from: string, to: string) =>
      dtclink(["schedule", "--from", from, "--to", to, "--json"], { cwd, env: { TZ } }).json();
    expect([...rows("2026-03-06", "2026-03-09"), ...rows("2026-10-30", "2026-11-02")]).toEqual(
      ["2026-03-06T23", "2026-03-09T22", "2026-10-30T22", "2026-11-02T23"].map((hour) => ({
        source: "in",
        function: "OCMOPA",
        at: `${hour}:00:00.000Z`,
      })),
    );
  },
);

it.each([
  ["30 2 * * *", "2026-03-08", "03-08T07:30"],
  ["30 1 * * *", "2026-11-01", "11-01T05:30"],
  ["0 9 * * 0", "2026-03-08", "03-08T13:00"],
])("runs %s once on %s", (expression, day, at) => {
  const cron = new Cron(expression);
  const minutes = Array.from(
    { length: 20 * 60 },
    (_, minute) => new Date(Date.parse(`${day}T04:00Z`) + minute * 60_000),
  );
  expect(minutes.filter((now) => cron.isDue(new Date(now.getTime() - 60_000), now)).map(utc)).toEqual([at]);
  expect(cron.on(day).map(utc)).toEqual([at]);
});

it("keeps to a cron expression's days, and catches up on a time that passed while it was down", () => {
  const cron = new Cron("0 9 * * 1-5");
  expect(cron.isDue(new Date("2026-12-18T15:00Z"), new Date("2026-12-21T13:00Z"))).toBe(false);
  expect(cron.isDue(new Date("2026-12-17T15:00Z"), new Date("2026-12-20T13:00Z"))).toBe(true);
});

it.each([
  ["0 9 1,15 * 5", ["01", "04", "11", "15", "18"]],
  ["0 0 9 15 * MON#1", ["07", "15"]],
  ["0 9 15 * *", ["15"]],
  ["0 9 */2 * 5", ["11"]],
  ["0 9 15 11 5", []],
])("reads the day fields of %s as crontab does", (expression, days) => {
  const all = Array.from({ length: 20 }, (_, index) => String(index + 1).padStart(2, "0"));
  const cron = new Cron(expression);
  const isDue = (day) => cron.isDue(new Date(`2026-12-${day}T13:00Z`), new Date(`2026-12-${day}T15:00Z`));
  expect([all.filter((day) => cron.on(`2026-12-${day}`).length > 0), all.filter(isDue)]).toEqual([days, days]);
});

// On 1 November 2026 it is 01:00 in New York at both 05:00 and 06:00 UTC.
it.each([
  ["*/30 * * * *", ["05:00", "05:30", "06:00", "06:30", "07:00"]],
  ["*/30 1 * * *", ["05:00", "05:30", "06:00", "06:30"]],
  ["0 0-5 * * *", ["05:00", "06:00", "07:00"]],
  ["@hourly", ["05:00", "06:00", "07:00"]],
  ["15,45 1 * * *", ["05:15", "05:45"]],
])("runs %s through the repeated hour", (expression, times) => {
  const cron = new Cron(expression);
  const minutes = Array.from(
    { length: 121 },
    (_, minute) => new Date(Date.parse("2026-11-01T05:00Z") + minute * 60_000),
  );
  const clock = (at: Date) => utc(at).slice(6);
  expect(minutes.filter((now) => cron.isDue(new Date(now.getTime() - 60_000), now)).map(clock)).toEqual(times);
  expect(
    cron
      .on("2026-11-01")
      .filter((at) => at >= minutes[0] && at <= minutes[120])
      .map(clock),
  ).toEqual(times);
});
