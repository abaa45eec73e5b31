import { expect, it } from "vitest";
import { CATALOG } from "../../../src/catalog/index.js";
import { date, decimal, text } from "../../../src/codec/fields.js";
import { record } from "../../../src/codec/layout.js";
import { parseCopybook } from "../../../src/copybook/index.js";
import { tablesOf, taggedTable } from "../../../src/delivery/tables/schema.js";
import { MT_OUTPUT } from "../../../src/iso15022/keys.js";

const fieldsIn = ({ columns }) => columns.filter(({ from }) => "field" in from);
const columnsOf = (fields) => fieldsIn(tablesOf({ name: "OWN", records: [record("entry", 99, fields)] })[0]);
const namesOf = (...keys: string[]) =>
  columnsOf(Object.fromEntries(keys.map((key, index) => [key, text(index + 1, 1)]))).map(({ name }) => name);

it("spells keys in snake case, and marks those that are ours or the server's", () => {
  expect(namesOf("transferAgent", "address1", "planACode", "userID", "name_2", "größeMax")).toEqual([
    "transfer_agent",
    "address1",
    "plan_a_code",
    "user_id",
    "name_2",
    "größe_max",
  ]);
  expect(namesOf("function", "sourceFile", "errors", "ctid", "date")).toEqual(
    ["function", "source_file", "errors", "ctid", "date"].map((name) => `field_${name}`),
  );
});

it("gives keys that would share a name their own, whatever their order", () => {
  const keys = ["aB", "a_b", "function", "fieldFunction", `${"é".repeat(40)}1`, `${"é".repeat(40)}2`];
  const names = namesOf(...keys);
  expect(names.slice(0, 2)).toEqual(["a_b_042ac5b8", "a_b_648fa9b3"]);
  expect(new Set(names).size).toBe(keys.length);
  expect(Math.max(...names.map((name) => Buffer.byteLength(name)))).toBe(63);
  expect(namesOf(...keys.toReversed())).toEqual(names.toReversed());
});

it("gives every type in the catalog its own table, and none of its fields a marked name", () => {
  const tables = CATALOG.flatMap(tablesOf);
  expect(new Set(tables.map(({ name }) => name)).size).toBe(CATALOG.flatMap(({ records }) => records).length);
  expect(tables.flatMap(fieldsIn).filter(({ name }) => /^field_|_[0-9a-f]{8}$/.test(name))).toEqual([]);
});

it("keeps a layout out of dtclink's own tables", () =>
  expect(tablesOf({ name: "DTCLINK", records: [record("files", 1, {})] })[0].name).toBe("layout_dtclink_files"));

it.each([
  ["S9(5)V99", 7, 2],
  ["S9(4)V99 COMP-3", 7, 2],
  ["S9(2)V99 COMP", 5, 2],
  ["9(18) COMP", 20, 0],
  ["S9(18) COMP", 19, 0],
  ["99PPP", 5, 0],
  ["VPP9", 3, 3],
])("has room for all that the bytes of PIC %s can hold", (picture, precision, scale) => {
  const [table] = tablesOf(parseCopybook(`       01 ENTRY.\n       05 AMOUNT PIC ${picture}.`));
  expect(fieldsIn(table)[0].type).toEqual({ kind: "decimal", precision, scale });
});

it("takes a month for no date, and a free point for no fixed scale", () => {
  const fields = { day: date(1), month: date(9, "MMYYYY"), rate: decimal(15, 9, { usage: "edited", freePoint: true }) };
  expect(columnsOf(fields).map(({ type }) => type.kind)).toEqual(["date", "text", "freeDecimal"]);
});

it.each(MT_OUTPUT)("types the keys of an $name as they are declared", ({ name, keys }) => {
  const kinds = { decimal: "freeDecimal", list: "json", group: "json" };
  expect(Object.fromEntries(fieldsIn(taggedTable(name)).map(({ from, type }) => [from.field, type.kind]))).toEqual(
    Object.fromEntries(Object.entries(keys).map(([key, { kind }]) => [key, kinds[kind] ?? kind])),
  );
});
