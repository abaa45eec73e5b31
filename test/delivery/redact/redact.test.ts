import { expect, it } from "vitest";
import { CATALOG, FILE_FUNCTIONS, requireLayout } from "../../../src/catalog/index.js";
import { codePage } from "../../../src/codec/code-page.js";
import { parseCopybook } from "../../../src/copybook/index.js";
import { redacting } from "../../../src/delivery/redact/decoder.js";
import { markedLayout } from "../../../src/delivery/redact/marks.js";
import { deblock, defineLayout, field, record } from "../../../src/index.js";
import { decoderFor } from "../../../src/messages/decoders.js";
import { keepLayouts } from "../../../src/service/context.js";
import { collect, ebcdic, row } from "../../support/bytes.js";
import { activity, inBinary } from "../../support/daily-records.js";
import { dayFile, dwceod } from "../../support/day-files.js";
import { sample } from "../../support/dtc-files.js";
import { everyPath } from "../../support/every-path.js";
import { MT548 } from "../../support/iso.js";
import { testJournal } from "../../support/journal.js";
import { message } from "../../support/mdh.js";
import { SETTLEMENT, changed } from "../../support/settlement.js";

const TAX_ID = "078051120";
const withdrawal = (more = {}) => dayFile("DWCEOD", 526, [dwceod(7, { 79: TAX_ID, ...more })]);
const copybook = (name: string, items: string, options = {}) =>
  parseCopybook(`       01 R.\n${items.replaceAll(/ *(\d\d [^.]+\.)/g, "           $1\n")}`, { name, ...options });

/** The same records as a plain consumer and a redacting one get them. */
async function both(bring) {
  const test = await testJournal({
    catalog: 2,
    consumers: [
      { name: "out", kind: "jsonl", path: "out" },
      { name: "safe", kind: "jsonl", path: "safe", redact: true },
    ],
  });
  const brought = await bring({
    ...test,
    receive: ([body]) => test.receive([Buffer.concat([message(1, { body: "" }), body])]),
  });
  expect(brought?.quarantined).toBeFalsy();
  const [plain, safe] = [await test.records(), await test.records("safe")];
  expect(safe.length).toBeGreaterThan(0);
  expect(safe.map(({ id }) => id)).toEqual(plain.map(({ id }) => id));
  return { plain: plain[0], safe: safe[0], text: JSON.stringify(safe), logged: test.logged };
}

it.each(CATALOG.map((each) => [each.name, each]))("%s marks each field that reads a sensitive byte", (_, layout) => {
  expect(markedLayout(layout).records).toEqual(layout.records);
});

it.each(FILE_FUNCTIONS.map(({ name }) => name))(
  "every compiled path redacts %s as the reference does",
  async (name) => {
    const named = requireLayout(name);
    everyPath(redacting(decoderFor(named, codePage("037")), named.dtc), await collect(deblock([sample(name)])));
  },
);

it("gives null for sensitive fields, and leaves the others", async () => {
  const { plain, safe } = await both(({ ingest }) => ingest(withdrawal({ 105: "JANE DOE" })));
  expect(plain.fields).toMatchObject({ referenceId: TAX_ID, participantContact: "JANE DOE", quantity: "7" });
  expect(safe).toEqual({ ...plain, fields: { ...plain.fields, referenceId: null, participantContact: null } });
});

it("keeps back the bytes of a problem, and every field of a record that has slipped", async () => {
  const one = await both(({ ingest }) => ingest(withdrawal({ 65: "SSN078051" })));
  expect(one.safe).toMatchObject({ fields: { status: "C" }, problems: [{ field: "quantity", hex: null }] });
  const line = dwceod(7, { 79: TAX_ID });
  const slipped = (line.slice(0, 26) + line.slice(52)).padEnd(526);
  const { plain, safe } = await both(({ receive }) => receive([ebcdic(slipped)]));
  expect(JSON.stringify(plain.fields)).toContain(TAX_ID.slice(2));
  expect(new Set(Object.values(safe.fields))).toEqual(new Set([null]));
});

it("does not take a record that is cut short for one that has slipped", async () => {
  const { safe } = await both(({ receive }) => receive([ebcdic(dwceod(7, { 79: TAX_ID }).slice(0, 110))]));
  expect(safe.problems.length).toBeGreaterThan(1);
  expect(safe.fields).toMatchObject({ quantity: "7", referenceId: null });
});

it("keeps back the parts of a sensitive field, and the fields of a settlement message", async () => {
  expect(
    (await both(({ ingest }) => ingest(inBinary("DTFPART", [activity()]), { function: "DTFPART" }))).text,
  ).not.toMatch(/SSN|ACCT/);
  const { plain, text } = await both(({ receive }) => receive([changed(SETTLEMENT.order2.bytes, { 293: TAX_ID })]));
  expect(plain.fields.comments).toContain(TAX_ID);
  expect(text).not.toContain(TAX_ID);
});

it("keeps DTC's codes on a rejected record, but not what merely stands where they do", async () => {
  const rejected = (block: string) => ebcdic(row(200, { 1: "?PDRSDOI0101", 155: TAX_ID }) + block.padEnd(40));
  const listed = await both(({ receive }) => receive([rejected("AAAH9AAN")]));
  expect(listed.safe).toMatchObject({ fields: { taxId: null }, errors: [{ code: "AAAH9AAN" }] });
  const odd = await both(({ receive }) => receive([rejected(TAX_ID)]));
  expect(odd.plain.errors[0].code).toBe(TAX_ID.slice(0, 8));
  expect(JSON.stringify(odd.safe.errors)).not.toMatch(/\d/);
});

it.each(["548", "545", "543", "530", "578"])(
  "keeps back the text, accounts and narratives of an MT%s",
  async (type) => {
    const { plain, safe, text } = await both(({ receive }) => receive([ebcdic(MT548.replace("O548", `O${type}`))]));
    expect(JSON.stringify(plain)).toMatch(/ACCT 1/);
    expect(text).not.toMatch(/ACCT 1|LINE 1|CHILLED|KEPT/);
    expect(safe.fields).toMatchObject({ sequences: null, header: { messageType: type } });
    if (type === "548")
      expect(safe.fields).toMatchObject({ status: "RJCT", reasons: [{ code: "GAAA", meaning: "Rejected" }] });
  },
);

it.each([
  ["has lost its colon", "\r\n97A::SAFE//ACCT 1"],
  ["has lost its line end", ":97A::SAFE//ACCT 1"],
  ["is in lower case", "\r\n:97a::SAFE//ACCT 1"],
])("keeps back an account whose tag %s", async (_, damaged) => {
  const file = Buffer.from(MT548.replace("\r\n:97A::SAFE//ACCT 1", damaged));
  const { plain, safe, text } = await both(({ ingest }) => ingest(file));
  expect(plain.fields.deliverer).toContain("ACCT 1");
  expect(text).not.toContain("ACCT 1");
  expect(safe.fields).toMatchObject({ header: plain.fields.header, parties: [{ issuer: "DTCYPART" }, {}] });
});

it("keeps back a name that stands where an issuer should", async () => {
  const body = ebcdic(MT548.replace("PSET//DTCYUS33", "BUYR/JANEDOE"));
  const { plain, text } = await both(({ receive }) => receive([body]));
  expect(plain.fields.parties[1].issuer).toBe("JANEDOE");
  expect(text).not.toContain("JANEDOE");
});

it.each([
  ["DO04", "JOHNSMIT"],
  ["DO02", null],
])("passes what looks like a BIC only in an order for ADRs: %s", async (kind, institutionBic) => {
  const text = MT548.replace("O548", "O542")
    .replace(":16R:SETTRAN", `:16R:TRADDET\r\n:22F::PROC/DTCY/${kind}\r\n:16S:TRADDET\r\n$&`)
    .replace(":95P::PSET//DTCYUS33", ":95R::REAG/DTCYPART/00000888\r\n:70D::REGI//JOHNSMIT");
  expect((await both(({ receive }) => receive([ebcdic(text)]))).safe.fields).toMatchObject({ institutionBic });
});

it("keeps back a record that is read as a type with no sensitive field, and does not fit it", async () => {
  const layout = defineLayout({
    name: "STAFF",
    records: [
      record("person", 14, { kind: field.constant(1, "P"), taxId: field.id(6, 9, { sensitive: true }) }),
      record("total", 14, {
        kind: field.constant(1, "T"),
        men: field.count(2, 2),
        women: field.count(4, 2),
        sum: field.decimal(6, 9),
      }),
    ],
  });
  const { plain, text } = await both(({ ingest }) => ingest(ebcdic(`TJANE${TAX_ID}`), { layout }));
  expect(plain.fields.sum).toBe(TAX_ID.slice(1));
  expect(text).not.toContain(TAX_ID.slice(1));
});

it.each([
  ["RFCMMI", ["wireBankAddress", "wireBankCity"]],
  ["MMICDI", ["drawer", "drawerCity"]],
])("takes the addresses of %s for sensitive", (name, keys) => {
  const fields = Object.assign({}, ...requireLayout(name).layout.records.map((each) => each.fields));
  expect(keys.filter((key) => !fields[key].sensitive)).toEqual([]);
});

it("finds the catalog's sensitive bytes under a copybook that skips the record's header", async () => {
  const items = "05 HEAD PIC X(38). 05 QTY PIC 9(9). 05 FILLER PIC X(5). 05 REF PIC X(9). 05 FILLER PIC X(439).";
  const layout = copybook("DWCEOD", items, { recordSkipStart: 26 });
  const { plain, safe } = await both(({ ingest }) => ingest(withdrawal(), { layout }));
  expect([plain.fields.ref, safe.fields.ref, safe.fields.qty]).toEqual([TAX_ID, null, "7"]);
});

const ITEMS = "05 HEAD PIC X(64). 05 QTY PIC 9(9). 05 FILLER PIC X(5). 05 REF PIC X(26).";

it.each(["DWCEOD", "MINE"])("finds the catalog's sensitive bytes under a copybook named %s", async (name) => {
  const layout = copybook(name, `${ITEMS} 05 FILLER PIC X(226). 05 TAIL PIC X(196).`);
  const { plain, safe } = await both(({ ingest }) => ingest(withdrawal({ 331: "T1" }), { layout }));
  expect(plain.fields).toMatchObject({ ref: TAX_ID, qty: "7", tail: "T1" });
  expect(safe.fields).toEqual({ ...plain.fields, ref: null });
});

it("trusts no later position in a copybook that is longer than the catalog's layout", async () => {
  const layout = copybook("DWCEOD", `${ITEMS} 05 FILLER PIC X(226). 05 TAIL PIC X(200).`);
  const { safe } = await both(({ ingest }) => ingest(dayFile("DWCEOD", 530, [dwceod(7, { 331: TAX_ID })]), { layout }));
  expect(safe.fields).toMatchObject({ qty: "7", ref: null, tail: null });
});

it("finds them in tables and redefinitions, in a message that a copybook claims", async () => {
  const items = `05 KIND PIC X(8). 05 FILLER PIC X(70). 05 A PIC X(9). 05 B REDEFINES A. 10 PART PIC X(3) OCCURS 3.`;
  const layout = copybook("MINE", items, { rules: [{ use: "B" }] });
  const { plain, safe } = await both(async ({ context, receive }) => {
    await keepLayouts(context, [{ ...layout, message: { position: 3, equals: "DWCEOD" } }]);
    await receive([ebcdic(dwceod(7, { 79: TAX_ID }))]);
  });
  expect(plain.fields).toEqual({ kind: "*PDWCEOD", b: { part: ["078", "051", "120"] } });
  expect(safe.fields).toEqual({ kind: "*PDWCEOD", b: { part: [null, null, null] } });
});

it("follows the marks of a layout of the user's own, and warns of one that has none", async () => {
  const own = (notes: object) =>
    defineLayout({
      name: "STAFF",
      records: [
        record("person", 11, { grade: field.text(1, 2), ids: field.repeat(3, 9, 1, { taxId: field.id(1, 9, notes) }) }),
      ],
    });
  const under = (layout) => both(({ ingest }) => ingest(ebcdic(`AB${TAX_ID}`), { layout }));
  const [marked, bare] = [await under(own({ sensitive: true })), await under(own({}))];
  expect(marked.safe.fields).toEqual({ grade: "AB", ids: [{ taxId: null }] });
  expect(bare.safe).toEqual(bare.plain);
  const warnings = ({ logged }) => logged.filter((line) => line.includes("STAFF marks no field as sensitive")).length;
  expect([warnings(marked), warnings(bare)]).toEqual([0, 1]);
});
