import { describe, expect, it } from "vitest";
import { findLayout } from "../../../src/catalog/index.js";
import { INQUIRIES } from "../../../src/catalog/inquiries/index.js";
import { text } from "../../../src/codec/fields.js";
import { record } from "../../../src/codec/layout.js";
import { keepLayouts } from "../../../src/service/context.js";
import { answer } from "../../../src/service/inquiry/answer.js";
import { findScreen } from "../../../src/service/inquiry/ask.js";
import { ebcdic, hex, row } from "../../support/bytes.js";
import { dtclink } from "../../support/command.js";
import { testContext } from "../../support/context.js";
import { dayFile, dtftap, dwceod } from "../../support/day-files.js";
import { dwap } from "../../support/dtc-files.js";
import { scratch } from "../../support/scratch.js";

async function holding(...files: Buffer[]) {
  const made = await testContext();
  for (const file of files) await made.ingest(file);
  const ask = async (name: string, question = {}) => answer(made.context, findScreen(name, question.option), question);
  const rows = async (name: string, question = {}) => (await ask(name, question)).rows.map(({ cells }) => cells);
  const sizes = async (name: string, question = {}) =>
    (await rows(name, question)).map((cells) => Math.trunc(cells.quantity ?? cells.shares ?? cells.quantityFrom));
  return { ...made, ask, rows, sizes };
}

// The guide's sample of the approval screen.
const SAMPLE = {
  11: "00005198",
  19: "ML SFKPG",
  30: "004592001010",
  51: "00000",
  82: "NO COMMENT",
  160: "00002199",
  168: "JOE BLOUGH",
  188: "2125558158",
};
const PENDING = dayFile("DWAP12", 250, [dwap(2, SAMPLE), dwap(3, { 29: "W", 160: "00007807" })], { time: "11:30:00" });

it("names only fields that the layouts have", () => {
  const sources = INQUIRIES.flatMap(({ screens }) => screens.flatMap((screen) => screen.sources));
  for (const { function: name, rows = [], choices, columns, dated } of sources) {
    const used = [
      ...rows.flatMap(Object.keys),
      ...Object.values(choices).flatMap((each) =>
        Array.isArray(each) ? each : Object.values(each).flatMap(Object.keys),
      ),
      ...Object.values(columns).flatMap((each) =>
        typeof each === "string" ? each : [each.whole, each.fraction, each.field],
      ),
      dated?.field,
    ];
    expect(
      used.filter((field) => field && !(field in findLayout(name).layout.records[0].fields)),
      name,
    ).toEqual([]);
  }
});

describe("CDWC", () => {
  it("shows what is pending in the day's last slice, by the screen's choices", async () => {
    const { rows, sizes } = await holding(PENDING, dayFile("DWAP02", 250, [dwap(9)]));
    expect(await rows("cdwc", { option: "1", custodian: "2199" })).toEqual([
      {
        participant: "00005198",
        participantName: "ML SFKPG",
        type: "D",
        cusip: "459200101",
        quantity: "2.00000",
        status: "PEND CUST APPROVAL",
        referenceId: null,
        contactName: "JOE BLOUGH",
        contactPhone: "2125558158",
        contactExtension: null,
        comments: "NO COMMENT",
      },
    ]);
    expect(await sizes("CDWC")).toEqual([2, 3]);
    expect(await sizes("CDWC", { type: "w" })).toEqual([3]);
    expect(await sizes("CDWC", { cusip: "459200101" })).toEqual([2]);
    expect(await sizes("CDWC", { option: "2", status: "P" })).toEqual([2, 3]);
  });

  it("takes status C as the screen does, for cancelled, and not as DWCEOD does", async () => {
    const cancelled = dwceod(2, { 51: "R", 218: "MIKE CANCELLER", 238: "TEST" });
    const { rows } = await holding(dayFile("DWCEOD", 526, [dwceod(1), cancelled]));
    expect(await rows("CDWC", { option: "history", status: "C" })).toMatchObject([
      {
        quantity: "2.00000",
        status: "CANCELLED BY CUST",
        custodianContact: "MIKE CANCELLER",
        custodianComments: "TEST",
      },
    ]);
    expect(await rows("CDWC", { option: "2", status: "A" })).toMatchObject([
      { quantity: "1.00000", status: "APPROVED BY CUST" },
    ]);
  });

  it("finds an instruction by the day that it was entered, though it was decided after the weekend", async () => {
    const monday = [dwceod(2, { 43: "20261221" }), dwceod(3, { 35: "20261221", 43: "20261221" })];
    const { sizes } = await holding(
      dayFile("DWCEOD", 526, [dwceod(1)]),
      dayFile("DWCEOD", 526, monday, { day: "2026-12-21" }),
    );
    expect(await sizes("CDWC", { option: "2", date: "2026-12-17" })).toEqual([1, 2]);
    expect(await sizes("CDWC", { option: "2" })).toEqual([2, 3]);
  });

  it("answers a transfer agent's history from DTFTAP, where that is newer or asked for", async () => {
    const dwac = [1, 2, 3, 4, 5, 6, 7, 8].map((status) =>
      dtftap(status, { 39: "W", 40: `${status}`, 53: status === 7 ? "21" : "37", 124: "" }),
    );
    const { ask, sizes } = await holding(
      dayFile("DTFTAP", 500, [...dwac, dtftap(9, { 40: "1" })]),
      dayFile("DWCEOD", 526, [dwceod(10)], { day: "2026-12-16" }),
    );
    const history = (more) => sizes("CDWC", { option: "2", ...more });
    expect(await ask("CDWC", { option: "2" })).toMatchObject({ source: { function: "DTFTAP" }, others: ["DWCEOD"] });
    expect(await history({ status: "A" })).toEqual([1, 3, 6]);
    expect(await history({ status: "C", type: "W" })).toEqual([7]);
    expect(await history({ status: "O" })).toEqual([2, 4, 5, 8]);
    expect(await history({ function: "DWCEOD" })).toEqual([10]);
  });
});

it("CMOP joins each quantity to its fraction, and finds a CUSIP on either side", async () => {
  // The guide's sample family of a unit investment trust.
  const movement = (from: string, to: string, units: string) =>
    `0042${from}0000000000${units}}${to}0000000000${units}{0161000000422500025000`;
  const { rows, sizes } = await holding(
    dayFile("OCMOPA", 70, [movement("649497104", "649497112", "10"), movement("649497112", "649497104", "20")]),
  );
  expect(await rows("CMOP", { cusipFrom: "649497104" })).toEqual([
    {
      participant: "0161",
      cusipFrom: "649497104",
      cusipTo: "649497112",
      quantityFrom: "100.25000",
      quantityTo: "100.25000",
      transferAgent: "00000042",
    },
  ]);
  expect(await sizes("CMOP", { cusipTo: "649497104" })).toEqual([200]);
  expect(await sizes("CMOP", { cusip: "649497104" })).toEqual([100, 200]);
});

it("COD gathers the guide's three tickets from all of the day's slices", async () => {
  const activity = (status: string, quantity: string, type = "020") => {
    const bytes = ebcdic(
      row(837, { 3: status, 4: "02", 23: "2199", 30: "459200101", 417: type, 457: quantity.padStart(13, "0") }),
    );
    hex(`${type}c`).copy(bytes, 55);
    return bytes;
  };
  const { rows, sizes } = await holding(
    dayFile("DTFMTE", 837, [activity("D", "1000")]),
    dayFile("DTFMTI", 837, [activity("M", "550"), activity("M", "7", "026"), activity("P", "900")]),
    dayFile("DTFMTM", 837, [activity("M", "1")], { day: "2026-12-16" }),
  );
  expect(
    (await rows("COD")).map(({ participant, cusip, quantity, status }) => [participant, cusip, quantity, status]),
  ).toEqual([
    ["2199", "459200101", "550", "ACCEPTED"],
    ["2199", "459200101", "900", "RECYCLING"],
    ["2199", "459200101", "1000", "DROPPED"],
  ]);
  expect(await sizes("CODB", { status: "dropped" })).toEqual([1000]);
  expect(await sizes("COD", { date: "2026-12-16" })).toEqual([1]);
});

it("STSL shows legal deposits alone, by the activity in the SCL id", async () => {
  const activities = ["002", "003", "004", "005", "102", "103", "143", "202", "802", "803"];
  const records = activities.map((each) => dtftap(Number(each), { 124: `6351${each}000017` }));
  const { sizes } = await holding(
    dayFile("DTFTAP", 500, [...records, dtftap(1, { 40: "1" }), dtftap(9, { 39: "W", 40: "1" })]),
  );
  expect(await sizes("STSL", { option: "1" })).toEqual([2, 4, 102, 202, 802]);
  expect(await sizes("STSL", { option: "out-transfer" })).toEqual([1]);
});

describe("any inquiry", () => {
  it("keeps regions and accounts apart", async () => {
    const { ingest, sizes } = await holding(PENDING, dayFile("DWAP01", 250, [dwap(7)], { signon: "0162" }));
    await ingest(dayFile("DWAP24", 250, [dwap(9)]), { region: "test" });
    expect(await sizes("CDWC")).toEqual([2, 3, 7]);
    expect(await sizes("CDWC", { signon: "162" })).toEqual([7]);
    expect(await sizes("CDWC", { region: "test" })).toEqual([9]);
  });

  it("answers whatever layout the user has bound to the file", async () => {
    const { context, sizes } = await holding(PENDING);
    await keepLayouts(context, [{ name: "DWAP", records: [record("mine", 250, { all: text(1, 250) })] }]);
    expect(await sizes("CDWC")).toEqual([2, 3]);
  });

  it("reports a field that cannot be read", async () => {
    const { ask } = await holding(dayFile("DWAP01", 250, [dwap(1), dwap(2), dwap(3), dwap(4, { 42: "00000X004" })]));
    expect((await ask("CDWC")).problems).toEqual([expect.stringContaining("quantity")]);
  });

  it.each([
    ["DELETE FROM entries WHERE position = 1", /has been pruned/],
    ["UPDATE chunks SET checksum = 1", /is damaged/],
  ])("does not fall back on an earlier file after %s", async (statement, message) => {
    const { ask, database } = await holding(PENDING, dayFile("DWAP02", 250, [dwap(9)]));
    await database.transaction((sql) => sql.query(statement));
    await expect(ask("CDWC")).rejects.toThrow(message);
  });

  it.each([
    ["CMOP", {}, /no OCMOPA file from the production region/],
    ["CDWC", { date: "2026-12-18" }, /no DWAP file for 2026-12-18/],
    ["CDWC", { option: "2" }, /no DWCEOD or DTFTAP file/],
    ["CDWC", { option: "2", status: "N" }, /--status N cannot be told.*A, C, O, P/],
    ["CDWC", { option: "3" }, /no option "3"/],
    ["CDWC", { cusip: "4592" }, /nine characters/],
    ["CDWC", { custodian: "ML" }, /number of up to eight digits/],
    ["CDWC", { function: "OCMOPA" }, /answered from DWAP/],
    ["CMOP", { type: "D" }, /has no --type/],
    ["STSL", { option: "3" }, /only at DTC's terminal.*rejected/],
    ...["CERR", "CMPI", "CTAS", "STDI", "STSE"].map((name) => [name, {}, /only at DTC's terminal/]),
    ["DWAC", {}, /There are: CDWC, CMOP, COD, STSL/],
  ])("refuses %s %j, and shows no empty screen", async (name, question, message) => {
    await expect((await holding(PENDING)).ask(name, question)).rejects.toThrow(message);
  });
});

it("the command says which file it answers from, apart from the rows", () => {
  const cwd = scratch({ "noon.dat": PENDING });
  dtclink(["ingest", "noon.dat"], { cwd });
  const shown = dtclink(["inquire", "CDWC", "--type", "D"], { cwd });
  expect(shown.stdout).toMatch(/^participant +participantName +type .*\n00005198 +ML SFKPG +D +459200101 .*\n$/);
  expect(shown.stderr).toContain(
    "DWAP12 of 2026-12-17, loaded 2026-12-17 11:30:00, signon 0161, production region: noon.dat",
  );
  expect(dtclink(["inquire", "CDWC", "--custodian", "7807", "--json"], { cwd }).json()).toMatchObject([
    { quantity: "3.50000", source: { function: "DWAP12", file: "noon.dat", region: "production" } },
  ]);
});
