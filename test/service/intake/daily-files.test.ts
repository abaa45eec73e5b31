import { describe, expect, it } from "vitest";
import { parseCopybook } from "../../../src/index.js";
import { arrivalsSince } from "../../../src/recovery/files/arrivals.js";
import { SECURITY_COPYBOOK, routedLines } from "../../support/autoroute.js";
import { aws, ebcdic, hex, join, rdw, row } from "../../support/bytes.js";
import * as guide from "../../support/daily-records.js";
import { ccfHeader } from "../../support/dtc-files.js";
import { testJournal } from "../../support/journal.js";
import { scratch } from "../../support/scratch.js";

async function journal(config = {}, folder?: string) {
  const test = await testJournal(config, folder);
  const take = async (bytes: Buffer, options = {}) => {
    const { files, quarantined } = await test.ingest(bytes, options);
    expect(quarantined).toBeUndefined();
    return files[0];
  };
  return { ...test, take };
}

function onTape(name: string, records: Buffer[]) {
  const blocks = [ccfHeader(name, records[0].length, records.length, records.length), ...records];
  return aws(...blocks.map((block) => rdw(rdw(block))), null, null);
}

describe("a day's file by tape and by text transfer", () => {
  const odd = { 53: guide.highValues(2), 542: guide.highValues(2), 170: hex("00000000001c"), 569: "0AB1234567" };
  it.each([
    ["DTFMTE", [guide.activity(), guide.activity(odd), guide.activity({ 69: hex("0071111f"), 548: "00071111" })]],
    ["APIBAL", [{}, guide.PLEDGED, guide.INVESTED, guide.REORGANIZED].map((more) => guide.position(more))],
    ["SLRBLC", [guide.loanBalance()]],
  ])("is one file: %s", async (name, records) => {
    const { take } = await journal();
    const files = [
      guide.inText(name, records),
      onTape(name, records),
      guide.inText(name, records, { end: "\r\n", widened: true }),
    ];
    const duplicates = [];
    for (const file of files) duplicates.push((await take(file)).duplicate);
    expect(duplicates).toEqual([false, true, true]);
  });

  it.each([
    ["DTFMTE", guide.activity(), guide.activity({ 81: hex("00000000001c") })],
    ["APIBAL", guide.position(guide.REORGANIZED), guide.position({ ...guide.REORGANIZED, 11: "A12302" })],
  ])("is not one with a file that differs where no copy shows it: %s", async (name, one, other) => {
    const { take } = await journal();
    await take(guide.inBinary(name, [one]));
    expect((await take(guide.inBinary(name, [other]))).duplicate).toBe(false);
  });
});

it("hashes all of a record that has no copies, as one of the user's own design under DTC's name", async () => {
  const { take } = await journal();
  const layout = parseCopybook("01 R. 05 CUSIP PIC X(9). 05 QUANTITY PIC 9(9). 05 FILLER PIC X(102).", {
    name: "APIBAL",
  });
  await take(guide.inBinary("APIBAL", [ebcdic("037833100000000001", 120)]), { layout });
  expect((await take(guide.inBinary("APIBAL", [ebcdic("037833100000000002", 120)]))).duplicate).toBe(false);
});

it("reads each slice by a copybook bound to DTFPART, unless the slice has its own", async () => {
  const folder = scratch({
    "all.cpy": "01 R. 05 SLICE PIC X. 05 FILLER PIC X(836).",
    "one.cpy": "01 R. 05 HEAD PIC X(3). 05 FILLER PIC X(834).",
  });
  const copybooks = [
    { function: "DTFPART", path: "all.cpy" },
    { function: "DTFMTA", path: "one.cpy" },
  ];
  const { take, records } = await journal({ copybooks }, folder);
  for (const name of ["DTFMTE", "DTFMTA"]) await take(guide.inBinary(name, [guide.activity()]));
  expect((await records()).map((record) => [record.function, record.fields])).toEqual([
    ["DTFMTE", { slice: "F" }],
    ["DTFMTA", { head: "F9M" }],
  ]);
});

it("knows an AutoRoute file by its product and day, and its possible duplicate for one", async () => {
  const { take } = await journal();
  const layout = parseCopybook(SECURITY_COPYBOOK, { name: "02772483" });
  const fileOf = (more = {}) => Buffer.from(`${routedLines(more).join("\n")}\n`);
  expect(await take(fileOf(), { layout })).toMatchObject({ creationDate: "2026-12-17", records: 3, duplicate: false });
  expect(await take(fileOf({ 46: "1", 93: "11:30" }))).toMatchObject({ function: "02772483", duplicate: true });
  expect((await take(fileOf({ 7: "20261218" }))).duplicate).toBe(false);
});

describe("a file whose guide gives it no header", () => {
  const dwceod = ["20261217", "20261216"].map((day) =>
    ebcdic(row(526, { 1: "*PDWCEOD0101", 35: "20261215", 43: day })),
  );
  const drspro = ebcdic(row(500, { 1: "*PDRSPRO0101", 184: "000000100" }));

  it("DWCEOD bears its latest process date, unless the user gives one", async () => {
    const { take } = await journal();
    expect(await take(join(dwceod))).toMatchObject({ function: "DWCEOD", creationDate: "2026-12-17" });
    expect((await take(dwceod[1], { creationDate: "2026-12-18" })).creationDate).toBe("2026-12-18");
  });

  it("DRSPRO bears the business day on which it first came", async () => {
    const { take, setTime, database } = await journal();
    setTime("2026-12-19T15:00:00Z");
    expect((await take(drspro)).creationDate).toBe("2026-12-18");
    setTime("2026-12-21T15:00:00Z");
    expect(await take(drspro)).toMatchObject({ creationDate: "2026-12-18", duplicate: true });
    expect(await arrivalsSince(database, "2026-12-01")).toMatchObject([
      { function: "DRSPRO", creationDate: "2026-12-18" },
    ]);
  });

  it.each([
    [drspro, guide.inBinary("DRSPRO", [drspro])],
    [guide.inBinary("DRSPRO", [drspro]), drspro],
  ])("is one with a copy whose header gives another day, whichever comes first: %#", async (first, second) => {
    const { take, setTime } = await journal();
    setTime("2026-12-18T15:00:00Z");
    await take(first);
    expect((await take(second)).duplicate).toBe(true);
  });
});
