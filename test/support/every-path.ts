import { deepStrictEqual, strictEqual } from "node:assert";
import { stringify } from "csv-stringify/sync";
import { batchOf } from "../../src/codec/batch.js";
import type { Decoder } from "../../src/codec/decode.js";
import { fieldColumns, valueAt } from "../../src/codec/output/columns.js";
import { COPY, CSV, rowOf, TABS } from "../../src/codec/output/dialects.js";
import { decodeBatch } from "../../src/codec/output/objects.js";
import { Counted, RowWriter } from "../../src/codec/output/rows.js";
import { Sieve } from "../../src/codec/output/sieve.js";
import { Random } from "../../src/simulator/random.js";
import { bothPaths } from "./both-paths.js";

/** CSV as an independent library quotes it. */
export function referenceCsv(rows: unknown[][]) {
  const cell = (value: unknown) => {
    if (value === null || value === undefined) return "";
    const text = typeof value === "string" ? value : JSON.stringify(value);
    return /^([\s\p{Cc}]*[=+\-@＝＋－＠]|[\t\r\n])/u.test(text) && !/^-\d+(\.\d+)?$/.test(text) ? `'${text}` : text;
  };
  return stringify(
    rows.map((row) => row.map(cell)),
    { record_delimiter: "windows", quoted_match: /[;\t\r\n]/ },
  );
}

function leavesIn(value, path = ""): [string, string][] {
  if (typeof value !== "object" || value === null) return [[path, String(value ?? "")]];
  if (Array.isArray(value)) return value.flatMap((each) => leavesIn(each, path));
  return Object.entries(value).flatMap(([key, each]) => leavesIn(each, path ? `${path}.${key}` : key));
}

/** All the columns in order, or some in any order, with whole groups and paths that lead nowhere among them. */
function someColumns(decoder: Decoder, objects, random: Random) {
  const all = fieldColumns([decoder.layout]);
  if (random.oneIn(2)) return all;
  const paths = [
    ...all,
    ...all.map((path) => path.split(".")[0]),
    ...leavesIn(objects[0].fields).map(([path]) => path),
  ];
  return Array.from({ length: random.below(30) }, () => random.pick([...paths, "absent"]));
}

function checkRows(decoder: Decoder, records: Buffer[], objects, random: Random) {
  const dialect = random.pick([CSV, CSV, COPY, TABS]);
  const fields = someColumns(decoder, objects, random);
  const keys = ["function", "type", "errors", "problems", "raw", ...(random.oneIn(4) ? ["fields"] : [])];
  const stamp = { id: new Counted(8, 'a,"\t-'), file: "=x\\y", number: new Counted(99), none: null };
  const writer = new RowWriter(dialect, [
    { stamp: "id" },
    ...fields.map((field) => ({ field })),
    ...keys.map((key) => ({ key })),
    ...["file", "number", "none"].map((name) => ({ stamp: name })),
  ]);
  const told: number[] = [];
  const options = { stamp, onProblems: (_, index) => told.push(index) };
  const text = Array.from(writer.write(decoder, batchOf(records), options), String).join("") + String(writer.flush());
  const rows = objects.map((record, index) => [
    `a,"\t-${8 + index}`,
    ...fields.map((field) => valueAt(record.fields ?? {}, field)),
    ...keys.map((key) => record[key]),
    ...["=x\\y", 99 + index, null],
  ]);
  strictEqual(text, dialect === CSV ? referenceCsv(rows) : rows.map((row) => rowOf(dialect, row)).join(""));
  deepStrictEqual(
    told,
    objects.flatMap(({ problems }, index) => (problems ? [index] : [])),
  );
}

/** Looks for values that some record has, so that both answers are met. */
function checkSearch(decoder: Decoder, records: Buffer[], objects, random: Random) {
  const leaves = objects.map(({ fields }) => leavesIn(fields));
  const wanted = Array.from({ length: 1 + random.below(2) }, () => random.pick([...leaves.flat(), ["absent", ""]]));
  const probes = wanted.map(([path, text]) => ({ isField: (it) => it === path, isValue: (it) => it === text }));
  const has = (all) => wanted.every(([path, text]) => all.some((each) => each[0] === path && each[1] === text));
  deepStrictEqual(
    new Sieve(() => probes).sift(decoder, batchOf(records)),
    leaves.flatMap((all, index) => (has(all) ? [index] : [])),
  );
}

/** Decodes by the reference, and holds every compiled path to that. `seed` picks the columns and what to look for. */
export function everyPath(decoder: Decoder, records: Buffer[], seed = 1) {
  const objects = bothPaths(decoder, records);
  const compiled = decodeBatch(decoder, batchOf(records));
  deepStrictEqual(compiled, objects);
  strictEqual(JSON.stringify(compiled), JSON.stringify(objects));
  const random = new Random(seed);
  checkRows(decoder, records, objects, random);
  checkSearch(decoder, records, objects, random);
  return objects;
}
