import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { expect, it } from "vitest";
import { FILE_FUNCTIONS } from "../../src/catalog/index.js";
import { DataError, decodeStream, parseCopybook } from "../../src/index.js";
import { PERSON, packed, people, person, times } from "../support/by-copybook.js";
import { bigEndian, collect, ebcdic, join } from "../support/bytes.js";
import { sample } from "../support/dtc-files.js";
import { LOSSES, MISHAPS, fixed } from "./mishaps.js";

const ROUNDS = Number(process.env.RUNS ?? 1);

interface Sound {
  readonly name: string;
  readonly records: Buffer[];
  readonly options: object;
  readonly values: unknown[];
}

const decode = (bytes: Buffer, options: object) => collect(decodeStream([bytes], options));
const valuesOf = (record) => Object.values(record.fields);

function seeded(seed: number) {
  const values = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 64 });
  let turn = 0;
  return (bound: number) => (values[turn++ % 64] + turn) % Math.max(1, bound);
}

async function byCatalog(upTo: (bound: number) => number, headed: boolean): Promise<Sound> {
  const { name } = FILE_FUNCTIONS[upTo(FILE_FUNCTIONS.length)];
  const [form, count] = [upTo(2) ? "ccf" : "ndm", 6 + upTo(10)] as const;
  const file = sample(name, { form, count, seed: upTo(1000) });
  const length = file.length / (count + (form === "ccf" ? 1 : 2));
  const records = times(file.length / length, (at) => file.subarray(at * length, (at + 1) * length));
  const values = (await decode(file, {})).map(valuesOf);
  expect(values).toHaveLength(count);
  return headed
    ? { name: `${name} ${form}`, records, options: {}, values }
    : { name, records: records.slice(1, count + 1), options: { function: name }, values };
}

const COPYBOOKS = {
  text: { items: "", bytes: () => [], values: () => [] },
  zoned: { items: "05 N PIC 9(6).", bytes: (n) => [ebcdic(String(n).padStart(6, "0"))], values: (n) => [String(n)] },
  packed: { items: "05 N PIC S9(7) COMP-3.", bytes: (n) => [packed(-n, 4)], values: (n) => [String(-n)] },
  binary: { items: "05 N PIC 9(8) COMP.", bytes: (n) => [bigEndian(n, 4)], values: (n) => [String(n)] },
};

function byCopybook(upTo: (bound: number) => number): Sound {
  const [name, { items, bytes, values }] = Object.entries(COPYBOOKS)[upTo(4)];
  const numbers = times(30 + upTo(40), () => 1 + upTo(999_999));
  const rows = people(numbers.length);
  return {
    name,
    records: numbers.map((n, index) => join(ebcdic(person(index)), bytes(n))),
    options: { layout: parseCopybook(`01 R. ${PERSON} ${items}`) },
    values: numbers.map((n, index) => [...rows[index].split("|"), ...values(n)]),
  };
}

/** Whether every value is the original one, or some record is flagged, or the file is refused. */
async function isHonest({ options, values }: Sound, bytes: Buffer, mayBeShort: boolean) {
  const outcome = await decode(bytes, options).catch((error) => error);
  if (!Array.isArray(outcome)) return outcome instanceof DataError;
  const expected = mayBeShort ? values.slice(0, outcome.length) : values;
  return outcome.some(({ problems }) => problems) || isDeepStrictEqual(outcome.map(valuesOf), expected);
}

/** The pairs that docs/guides/file-forms.md lists as unseen: each leaves a file that is as sound as any other. */
function isUnseen(first: string, second: string, isCounted: boolean) {
  const losesBytes = (name: string) => name === "cut" || name === "a byte lost";
  const addsBytes = (name: string) => /end-of-file|editor's|zeros|written/.test(name);
  if ([first, second].sort().join() === "a record lost,a record repeated") return true;
  if (first.startsWith("a text transfer") && second === "a byte lost") return true;
  if (isCounted) return false;
  if (first.startsWith("a text transfer") && second === "cut") return true;
  return (
    (losesBytes(first) && (addsBytes(second) || losesBytes(second))) || (addsBytes(first) && second === "a byte lost")
  );
}

it.each([
  ["the catalog, with a header", (upTo) => byCatalog(upTo, true), true],
  ["the catalog, with no header", (upTo) => byCatalog(upTo, false), false],
  ["a copybook", byCopybook, false],
])("a file read by %s is never quietly wrong after one mishap or two", async (_, make, isCounted) => {
  const { cut, "a byte lost": lost } = LOSSES;
  const all = Object.entries({
    nothing: (file) => file,
    ...MISHAPS,
    ...(isCounted ? LOSSES : { cut, "a byte lost": lost }),
  });
  const wrong: string[] = [];
  let tried = 0;
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, [first, one]] of all.entries()) {
      const seed = Number(process.env.SEED ?? 1) * 1_000_000 + round * 100 + index;
      const upTo = seeded(seed);
      const sound = await make(upTo);
      expect((await decode(join(sound.records), sound.options)).map(valuesOf), sound.name).toEqual(sound.values);
      for (const [second, other] of all) {
        const once = one(fixed(sound.records), upTo);
        const twice = once && other(once, upTo);
        if (!twice || isUnseen(first, second, isCounted)) continue;
        tried++;
        const mayBeShort = !isCounted && [first, second].includes("cut");
        if (!(await isHonest(sound, twice.bytes, mayBeShort))) {
          wrong.push(`${sound.name}: ${first}, then ${second} (${seed})`);
        }
      }
    }
  }
  expect(wrong).toEqual([]);
  expect(tried).toBeGreaterThan(150 * ROUNDS);
});
