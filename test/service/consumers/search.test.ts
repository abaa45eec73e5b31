import { describe, expect, it } from "vitest";
import { findLayout } from "../../../src/catalog/index.js";
import { id, text } from "../../../src/codec/fields.js";
import { record } from "../../../src/codec/layout.js";
import { sieveFor } from "../../../src/service/consumers/match.js";
import { search } from "../../../src/service/consumers/search.js";
import { collect, ebcdic, join } from "../../support/bytes.js";
import { testContext } from "../../support/context.js";
import { dayFile, dtftap } from "../../support/day-files.js";
import { dwap } from "../../support/dtc-files.js";

const slice = (name: string, quantities: number[], header = {}) =>
  dayFile(
    name,
    250,
    quantities.map((each) => dwap(each)),
    header,
  );
const snapshot = (quantities: number[], header = {}) =>
  dayFile(
    "DTFTAP",
    500,
    quantities.map((each) => dtftap(each)),
    header,
  );

async function latestOf(files, query = {}) {
  const { context, ingest, logged } = await testContext();
  for (const each of files) await (Array.isArray(each) ? ingest(each[0], each[1]) : ingest(each));
  logged.length = 0;
  const found = await collect(search(context, { latest: true, ...query }, () => undefined));
  return { quantities: found.map(({ record }) => Number(record.fields.quantity)), logged };
}

describe("--latest", () => {
  const at = (time: string, more = {}) => ({ time: `${time}:00`, ...more });
  const reload = { requested: "SPEC1 ", loadDay: "2026-12-18", time: "23:00:00" };
  const test = { region: "test" };
  it.each([
    ["the day's last slice, though it came first", [slice("DWAP24", [24]), slice("DWAP03", [3])], {}, [24]],
    [
      "the same for a function that is named",
      [slice("DWAP24", [24]), slice("DWAP03", [3])],
      { functions: ["DWAP"] },
      [24],
    ],
    ["a slice that is named", [slice("DWAP24", [24]), slice("DWAP03", [3])], { functions: ["DWAP03"] }, [3]],
    ["nothing when the last slice is empty", [slice("DWAP24", []), slice("DWAP03", [3])], {}, []],
    ["the last day", [slice("DWAP01", [1], { day: "2026-12-18" }), slice("DWAP24", [24])], {}, [1]],
    [
      "the last of a day that is named",
      [slice("DWAP01", [1], { day: "2026-12-18" }), slice("DWAP24", [24])],
      { to: "2026-12-17" },
      [24],
    ],
    ["the last snapshot, though it came first", [snapshot([2], at("18:30")), snapshot([1], at("09:30"))], {}, [2]],
    [
      "a last snapshot that repeats the first",
      [snapshot([1], at("09:30")), snapshot([1], at("13:30")), snapshot([2], at("11:30"))],
      {},
      [1],
    ],
    [
      "the last snapshot, and not a reload of an earlier one",
      [snapshot([1, 2], at("18:30")), snapshot([1], reload)],
      {},
      [1, 2],
    ],
    [
      "the last snapshot, and not an earlier one loaded next day",
      [snapshot([1, 2], at("18:30")), snapshot([1], { loadDay: "2026-12-18" })],
      {},
      [1, 2],
    ],
    ["a reload that has more of the day", [snapshot([1, 2], reload), snapshot([1], at("09:30"))], {}, [1, 2]],
    ["each account's own", [slice("DWAP24", [24]), slice("DWAP03", [3], { signon: "0162" })], {}, [24, 3]],
    ["production's alone", [slice("DWAP03", [3]), [slice("DWAP24", [24]), test], [snapshot([1]), test]], {}, [3]],
    ["the test region's when asked", [slice("DWAP24", [24]), [slice("DWAP03", [3]), test]], test, [3]],
    ["the test region's when there is nothing else", [[slice("DWAP03", [3]), test]], {}, [3]],
  ])("gives %s", async (_, files, query, quantities) => {
    expect(await latestOf(files, query)).toEqual({ quantities, logged: [] });
  });

  describe("with a file that has no header", () => {
    const bare = (...quantities: number[]) => join(quantities.map((each) => ebcdic(dtftap(each), 500)));
    async function latestAfter(files: [file: Buffer, came?: string][], query = {}) {
      const { context, database, ingest, logged } = await testContext();
      for (const [index, [file, came]] of files.entries()) {
        await ingest(file, came ? { function: "DTFTAP" } : {});
        const stamp = "UPDATE files SET admitted_at = ? WHERE entry = ?";
        if (came) await database.transaction((sql) => sql.query(stamp, `${came}T20:00:00.000Z`, index + 1));
      }
      logged.length = 0;
      const found = await collect(search(context, { latest: true, ...query }, () => undefined));
      return [found.map(({ record }) => Number(record.fields.quantity)), logged.length];
    }

    it("goes by the day on which it came", async () => {
      expect(
        await latestAfter([
          [bare(1, 2), "2026-12-16"],
          [bare(3), "2026-12-17"],
        ]),
      ).toEqual([[3], 0]);
      expect(await latestAfter([[snapshot([1, 2])], [bare(3), "2026-12-18"]])).toEqual([[3], 0]);
      expect(await latestAfter([[bare(3), "2026-12-16"], [snapshot([1])]])).toEqual([[1], 0]);
    });

    it("prefers a dated file of that day, and warns", async () => {
      expect(await latestAfter([[snapshot([1])], [bare(3), "2026-12-17"]])).toEqual([[1], 1]);
    });
  });

  it("warns when nothing shows which of two files is later", async () => {
    expect(await latestOf([snapshot([1], at("09:30")), snapshot([2], reload)])).toEqual({
      quantities: [1],
      logged: [expect.stringContaining("may not be the day's last DTFTAP")],
    });
  });
});

describe("conditions", () => {
  const finds = (conditions, name: string, type: string, fields, own = []) =>
    sieveFor(conditions, own).passes({ function: name, type, fields });

  it.each([
    ["MTNEID", "issuance", "salesAgent"],
    ["MTNEID", "withdrawal", "trustee"],
    ["IIDATA", "common", "executingBroker"],
    ["IIDATA", "detail", "clearingBroker"],
    ["IIDATA", "detail", "stepInBroker"],
    ["IIDATA", "detail", "brokerOfCredit"],
    ["OCMOPA", "movement", "expandedTransferAgent"],
    ["DWAP07", "instruction", "participant"],
    ["ANELUW", "endOfUnit", "addressee"],
  ])("--participant looks in %s %s %s", (name, type, field) => {
    const found = ["161", "162"].map((participant) => finds({ participant }, name, type, { [field]: "00000161" }));
    expect(found).toEqual([true, false]);
  });

  it("--cusip looks inside IIDATA's security id, and not in a participant's own number for a deposit", () => {
    const cusip = "037833100";
    for (const securityId of ["US0378331005", "  037833100"])
      expect(finds({ cusip }, "IIDATA", "common", { securityId })).toBe(true);
    const { type } = findLayout("BDSDEP").layout.records.find(({ fields }) => "securityId" in fields);
    expect(finds({ cusip }, "BDSDEP", type, { securityId: cusip })).toBe(false);
  });

  it("goes by name in a user's own layout, even one bound to a DTC function, and in an ISO message", () => {
    const own = [{ name: "DWAP", records: [record("mine", 17, { myParticipant: id(1, 8), myCusip: text(9, 9) })] }];
    const both = { participant: "161", cusip: "037833100" };
    expect(finds(both, "DWAP01", "mine", { myParticipant: "0161", myCusip: "037833100" }, own)).toBe(true);
    expect(finds(both, "MT548", "status", { parties: [{ id: "00000161" }], isin: "US0378331005" })).toBe(true);
  });

  it.each([
    ["  161", "161"],
    ["  0161", "161"],
    ["00000161", " 161"],
    ["  abc", "ABC"],
  ])("--where finds %j by %j", (referenceId, value) => {
    expect(finds({ where: [["referenceId", [value]]] }, "DWAP01", "instruction", { referenceId })).toBe(true);
  });
});
