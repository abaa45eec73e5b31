import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { readPickups } from "../../../src/service/intake/pickups.js";
import { readStatus } from "../../../src/service/status/read.js";
import { delivered } from "../../support/command.js";
import { byHand, testContext } from "../../support/context.js";
import { sample } from "../../support/dtc-files.js";

const STEP_MS = 20 * 60_000;

/** New York's clocks go back on Sunday 1 November 2026. The config makes Tuesday the 3rd a holiday. */
const newYork = (day: string, time: string) => Date.parse(`${day}T${time}${day < "2026-11-01" ? "-04:00" : "-05:00"}`);
const DAYS = ["2026-10-29", "2026-10-30", "2026-11-02", "2026-11-04", "2026-11-05"];
const OUTAGE = [newYork("2026-10-30", "10:00"), newYork("2026-11-02", "20:00")];

/** What DTC offers, with the times from its guides. */
const OFFERS = DAYS.flatMap((day, index) =>
  [
    ["EODMMI", "01:00", DAYS[index - 1] ?? "2026-10-28"],
    ["DWAP01", "06:00", day],
    ...["09:30", "11:30", "13:30", "15:30", "18:30"].map((time) => ["DTFTAP", time, day]),
    ["OCMOPA", "18:00", day],
  ].map(([name, time, dated]) => ({ name, time, dated, at: newYork(day, time), key: `${name} ${day} ${time}` })),
).map((offer, seed) => ({
  ...offer,
  file: (more = {}) => sample(offer.name, { count: 2, seed, day: offer.dated, time: `${offer.time}:00`, ...more }),
}));

const NEVER_SENT = ["OCMOPA 2026-10-30 18:00", "DTFTAP 2026-11-04 13:30"];
const SENT_LATE = "OCMOPA 2026-11-04 18:00";

it("takes every file of a week once or reports it missed, through a holiday, a clock change and an outage", async () => {
  const { context, folder, logged, setTime, ingest } = await testContext({
    sources: [
      { name: "in", kind: "folder", path: "in", settleSeconds: 0, functions: ["EODMMI", "DWAP01", "DTFTAP", "OCMOPA"] },
    ],
    calendar: { closed: ["2026-11-03"] },
  });
  mkdirSync(join(folder, "in"));
  const drops = OFFERS.filter(({ key }) => !NEVER_SENT.includes(key)).map((offer) => ({
    ...offer,
    at: offer.at + (offer.key === SENT_LATE ? 3 * 3_600_000 : 0),
  }));
  // Yesterday's file comes again in place of the one that never does. Wednesday's files, from before the week, come too.
  drops.push({
    ...OFFERS.find(({ key }) => key === "OCMOPA 2026-10-29 18:00"),
    key: "again",
    at: newYork("2026-10-30", "18:00"),
  });
  const start = newYork("2026-10-29", "00:00");
  setTime(start);
  await ingest(sample("OCMOPA", { day: "2026-10-28", count: 0 }));
  await ingest(sample("DWAP01", { day: "2026-10-28", count: 0 }));
  for (const time of ["09:30", "11:30", "13:30", "15:30", "18:30"])
    await ingest(sample("DTFTAP", { day: "2026-10-28", count: 0, time: `${time}:00` }));

  let turn;
  for (let now = start; now < newYork("2026-11-06", "00:00"); now += STEP_MS) {
    setTime(now);
    for (const { key, file } of drops.filter(({ at }) => at > now - STEP_MS && at <= now))
      writeFileSync(join(folder, "in", key), file());
    turn = now >= OUTAGE[0] && now < OUTAGE[1] ? undefined : (turn ?? (await byHand(context)));
    await turn?.();
  }

  const files = delivered(folder).map(({ source }) => source.file);
  expect(files.sort()).toEqual(OFFERS.flatMap(({ key }) => (NEVER_SENT.includes(key) ? [] : [key, key])).sort());
  const week = (await readPickups(context)).filter(({ day }) => day >= DAYS[0]);
  expect(week.map(({ opens }) => opens.getTime())).toEqual(OFFERS.map(({ at }) => at).sort());
  expect(week.filter(({ state }) => state !== "arrived").map(({ state }) => state)).toEqual(["missed", "skipped"]);
  expect(logged.filter((line) => line.includes('"alarm"')).map((line) => line.split(". ")[0])).toEqual([
    "OCMOPA of 2026-10-30, by in, is missed",
    "DTFTAP (13:30) of 2026-11-04, by in, is late",
    "OCMOPA of 2026-11-04, by in, is late",
  ]);
  expect((await readStatus(context)).alarms[0].message).toMatch(
    /tape or a SPECx reload for five business days, through 2026-11-09/,
  );

  const ocmopa = OFFERS.find(({ key }) => key === NEVER_SENT[0]);
  await ingest(ocmopa.file({ form: "ccf-tape" }));
  expect((await readStatus(context)).alarms).toEqual([]);
});
