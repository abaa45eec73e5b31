import { join } from "node:path";
import { expect, it } from "vitest";
import { codePage } from "../../src/codec/code-page.js";
import { Decoder } from "../../src/codec/decode.js";
import { redacting } from "../../src/delivery/redact/decoder.js";
import { openService, parseCopybook } from "../../src/index.js";
import { ebcdic } from "../support/bytes.js";
import { delivered } from "../support/command.js";
import { everyPath } from "../support/every-path.js";
import { commandIn } from "../support/in-process.js";
import { scratch } from "../support/scratch.js";

const source = (items: string) => items.replaceAll(/ *(\d\d [^.]+\.)/g, "       $1\n");

function redacted(items: string, text: string, sensitive: string[], options = {}) {
  const plain = new Decoder(parseCopybook(source(items), { sensitive, ...options }), codePage("037"));
  const decoder = redacting(plain, undefined);
  everyPath(decoder, [ebcdic(text)]);
  return decoder.decode(ebcdic(text)).fields;
}

const COUPLE = `01 R. 05 GRADE PIC X. 05 OWNER. 10 TAX-ID PIC 99. 10 AGE PIC 9.
  05 SPOUSE OCCURS 2. 10 TAX-ID PIC 99. 10 AGE PIC 9.`;
const person = (taxId: string | null, age: string | null) => ({ taxId, age });

it.each([
  ["TAX-ID", person(null, "1"), [person(null, "2"), person(null, "3")]],
  ["spouse.taxId", person("11", "1"), [person(null, "2"), person(null, "3")]],
  ["OWNER", person(null, null), [person("22", "2"), person("33", "3")]],
])("keeps back all that %s names, and nothing else", (name, owner, spouse) => {
  expect(redacted(COUPLE, "A111222333", [name])).toEqual({ grade: "A", owner, spouse });
});

it("keeps back the bytes of a definition that no rule picks", () => {
  const items = `01 R. 05 FIRM. 10 KIND PIC X. 10 CODE-1 PIC XX. 10 CITY PIC X.
    05 PERSON REDEFINES FIRM. 10 FILLER PIC XX. 10 TAX-ID PIC X.`;
  expect(redacted(items, "P12C", ["TAX-ID"])).toEqual({ firm: { kind: "P", code1: null, city: "C" } });
});

it("keeps them back in another type of record only if no rule tells the two apart", () => {
  const items = "01 FIRM. 05 KIND PIC X. 05 CITY PIC XX. 01 PERSON. 05 FILLER PIC X. 05 TAX-ID PIC XX.";
  expect(redacted(items, "P12", ["TAX-ID"])).toEqual({ kind: "P", city: null });
  const rules = [{ field: "KIND", equals: "P", use: "PERSON" }];
  expect(redacted(items, "FNY", ["TAX-ID"], { rules })).toEqual({ kind: "F", city: "NY" });
  expect(redacted(items, "P12", ["TAX-ID"], { rules })).toEqual({ taxId: null });
});

it("follows an item that a table before it moves", () => {
  const rest = "05 N PIC 9. 05 T PIC X OCCURS 0 TO 3 DEPENDING ON N. 05 TAX-ID PIC XX.";
  expect(redacted(`01 R. ${rest}`, "1A12", ["TAX-ID"])).toEqual({ n: 1, t: ["A"], taxId: null });
  const both = `01 PLAIN. 05 HEAD PIC X(4). 05 TAIL PIC XX. 01 R. ${rest}`;
  expect(redacted(both, "1A12  ", ["TAX-ID"])).toEqual({ head: null, tail: null });
});

it("refuses a name that the copybook lacks", () => {
  expect(() => parseCopybook(source(COUPLE), { sensitive: ["TAX-IF"] })).toThrow(
    /`sensitive` names .TAX-IF.: no item has that name. Did you mean TAX-ID\?/,
  );
  expect(() => parseCopybook(source(COUPLE), { sensitive: "TAX-ID" })).toThrow("must be a list");
});

const STAFF = source("01 R. 05 GRADE PIC X. 05 TAX-ID PIC X(9).");

function staff() {
  const config = {
    state: "state",
    copybooks: [{ function: "STAFF", path: "staff.cpy", sensitive: ["TAX-ID"] }],
    consumers: [
      { name: "out", kind: "jsonl", path: "out" },
      { name: "safe", kind: "jsonl", path: "safe", redact: true },
    ],
  };
  const folder = scratch({ "dtclink.yaml": JSON.stringify(config), "staff.cpy": STAFF, a: ebcdic("A078051120") });
  const taxIds = () => ["out", "safe"].map((path) => delivered(folder, path)[0].fields.taxId);
  return { folder, taxIds };
}

it.each(["--function STAFF", "--copybook staff.cpy"])("follows the config for a file taken with %s", async (flags) => {
  const { folder, taxIds } = staff();
  await commandIn(folder)(`ingest a ${flags}`);
  expect(taxIds()).toEqual(["078051120", null]);
});

it("follows the config under a program's own layout of the same name", async () => {
  const { folder, taxIds } = staff();
  const layouts = [parseCopybook(STAFF, { name: "STAFF" })];
  const service = await openService({ config: join(folder, "dtclink.yaml"), layouts });
  await service.ingest(join(folder, "a"), { function: "STAFF" }).finally(() => service.close());
  expect(taxIds()).toEqual(["078051120", null]);
});
