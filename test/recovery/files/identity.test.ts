import { describe, expect, it } from "vitest";
import { parseCopybook } from "../../../src/copybook/index.js";
import { arrivalsSince } from "../../../src/recovery/files/arrivals.js";
import { keepLayouts } from "../../../src/service/context.js";
import { ebcdic, join, row } from "../../support/bytes.js";
import { ocmopa, sample } from "../../support/dtc-files.js";
import { testJournal } from "../../support/journal.js";

/** A file dated 18 December, spelled out from the guides' tables. */
function loaded(name: string, record: string, time: string, { signon = "0161", day = "18", requested = name } = {}) {
  const length = String(record.length).padStart(4, "0");
  const frame = (id: string) =>
    `${id}${signon}${requested.padEnd(6)}${name}12/18/2612/${day}/26${time}:00${length}000000010001`;
  return join([frame("HDR"), record, frame("TRL")].map((line) => ebcdic(line, Math.max(80, record.length))));
}

async function newOnes(...files: Buffer[]) {
  const { ingest } = await testJournal();
  const outcomes = [];
  for (const file of files) outcomes.push(Number(!(await ingest(file)).files[0].duplicate));
  return outcomes.join("");
}

describe("a day's loads", () => {
  const [a, b] = [1, 2].map(
    (quantity) =>
      (time: string, more = {}) =>
        loaded("OCMOPA", ocmopa(quantity), time, more),
  );

  it("leave consumers on the latest, under new ids, and none adds anything a second time", async () => {
    const { ingest, records } = await testJournal();
    const day = [a("18:04"), b("19:04"), a("20:04"), b("21:04"), a("22:04")];
    for (const file of [...day, ...day, ...day.toReversed()]) await ingest(file);
    const all = await records();
    expect(all.map(({ fields }) => fields.increase)).toEqual(["10", "20", "10", "20", "10"]);
    expect(new Set(all.map(({ id }) => id)).size).toBe(5);
  });

  it.each([
    ["the same records loaded again", [a("18:04"), a("19:04")], "10"],
    ["the latest loaded again", [a("18:04"), b("19:04"), a("20:04"), a("21:04")], "1110"],
    ["an earlier load that comes late", [a("18:04"), b("19:04"), a("18:30")], "110"],
    ["a SPECx reload", [a("18:04"), b("19:04"), a("20:04", { requested: "SPEC1" }), a("20:04")], "1101"],
    ["a load after midnight", [a("18:04"), b("19:04"), a("00:30", { day: "19" })], "111"],
    ["a backup made days later", [a("18:04"), b("19:04"), a("20:04", { day: "22" })], "110"],
    ["a load after a reload of other records", [a("18:04"), b("19:04", { requested: "SPEC2" }), a("20:04")], "111"],
    ["another account's load between", [a("18:04"), b("19:04", { signon: "0162" }), a("20:04")], "110"],
  ])("with %s", async (_, files, expected) => expect(await newOnes(...files)).toBe(expected));

  it.each(["ccf-tape", "ccf2-tape", "ccf-vb"])("gain nothing by a later %s", async (form) => {
    const file = (seed: number, time: string, more = {}) => sample("OCMOPA", { seed, time, ...more });
    expect(
      await newOnes(file(1, "18:04:00"), file(2, "19:04:00"), file(1, "23:00:00", { form }), file(1, "20:04:00")),
    ).toBe("1101");
  });

  it("are said to be out of order when an earlier one brings new records", async () => {
    const { ingest, logged } = await testJournal();
    await ingest(b("19:04"));
    expect((await ingest(a("18:04"))).files).toMatchObject([{ duplicate: false, superseded: true }]);
    expect(logged.at(-1)).toContain("out of order");
  });

  it("of rejected input are each an answer", async () => {
    const rejected = row(240, {
      1: "?PDRSDOI0101",
      19: "0000016100000162000378331000000000100T1",
      146: "S20261218123456789",
      201: "GAAA9AAA",
    });
    const [first, second] = ["10:00", "11:00"].map((time) => loaded("DRSDOI", rejected, time));
    expect(
      await newOnes(first, second, first, second, loaded("DRSDOI", rejected, "12:00", { requested: "SPEC1" })),
    ).toBe("11000");
  });
});

describe("a layout of the user's own", () => {
  const copybook = (name: string, length: number) => parseCopybook(`01 R. 05 WHOLE PIC X(${length}).`, { name });

  it.each([
    ["ELISM", 150, "ELISM"],
    ["ELISMD", 150, "MINE"],
    ["DWAP07", 250, "DWAP"],
    ["OCMOPA", 70, "MINE"],
  ])("changes nothing of the identity of %s (%i bytes) when named %s", async (name, length, own) => {
    const [file, layout] = [sample(name, { count: 2 }), copybook(own, length)];
    const [plain, bound] = [await testJournal(), await testJournal()];
    await plain.ingest(file);
    await bound.ingest(file, { layout });
    const ids = async ({ records }) => (await records()).map(({ id }) => id);
    expect(await ids(bound)).toEqual(await ids(plain));
    await keepLayouts(plain.context, [layout]);
    for (const again of [await plain.ingest(file), await plain.ingest(file, { layout }), await bound.ingest(file)])
      expect(again.files).toMatchObject([{ duplicate: true }]);
    expect(await arrivalsSince(bound.database, "")).toMatchObject([{ function: name }]);
  });

  it("lets no warning show a record's bytes", async () => {
    const { ingest, records, logged } = await testJournal();
    const layout = parseCopybook("01 R. 05 TAX-ID PIC 9(9).", { name: "HOLDER" });
    await ingest(ebcdic("12345678X"), { layout });
    expect(await records()).toMatchObject([{ problems: [{ field: "taxId" }] }]);
    expect(logged.join()).toContain("field taxId");
    expect(logged.join()).not.toMatch(/f1f2f3|12345678/);
  });
});
