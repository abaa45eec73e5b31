import { closeSync, openSync, readFileSync, writeFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import { writeTape } from "../src/blocking/tape/write.js";
import type { Covered } from "../src/recovery/integrity/checksums.js";
import { checksumOf } from "../src/recovery/integrity/checksums.js";
import { verifyJournal } from "../src/recovery/integrity/verify.js";
import { openJournal } from "../src/recovery/journal.js";
import { rowsOf } from "../src/recovery/rows.js";
import type { Measure } from "./harness.js";
import { dtclink, folder, race, remove, report, timed } from "./harness.js";
import { SHAPE_COPYBOOK, shapeRecords } from "./shape.js";

export const iconv = (file: string): string[] => ["iconv", "-f", "IBM037", "-t", "UTF-8", file];

export function writeFile(name: string, pieces: Iterable<Uint8Array>): void {
  const fd = openSync(join(folder, name), "w");
  for (const piece of pieces) writeSync(fd, piece);
  closeSync(fd);
}

/** A program that reads each record of a file as an object, by a copybook if it is given one. */
const READ_OBJECTS = `
  import { readFileSync } from "node:fs";
  import { decodeFile, parseCopybook } from ${JSON.stringify(new URL("../dist/index.js", import.meta.url).href)};
  const [file, count, copybook] = process.argv.slice(2);
  const layout = copybook && parseCopybook(readFileSync(copybook, "utf8"));
  let read = 0;
  for await (const record of decodeFile(file, { layout })) if (record.fields && !record.problems) read++;
  if (read !== Number(count)) throw new Error(read + " records were read.");`;

function readObjects(...args: string[]): string[] {
  writeFileSync(join(folder, "objects.mjs"), READ_OBJECTS);
  return [process.execPath, "objects.mjs", ...args];
}

/** Each work has its command, and the most that its ratio may be. */
async function againstIconv(file: string, works: Record<string, [string[], number]>, rounds?: number): Promise<void> {
  const commands = { iconv: [iconv(file)], ...works };
  const contenders = Object.entries(commands).map(
    ([work, [command]]) => [work, () => timed({ command: command! })] as const,
  );
  const times = await race(Object.fromEntries(contenders), rounds);
  for (const [work, [, most]] of Object.entries(works)) report(work, times[work]!, "iconv", times.iconv!, most);
}

async function copybook(size: string, records: number, most: number, rounds?: number): Promise<void> {
  writeFileSync(join(folder, "shape.cpy"), SHAPE_COPYBOOK);
  writeFile("data", shapeRecords(records));
  const decode = dtclink("decode", "--copybook", "shape.cpy", "data");
  await againstIconv(
    "data",
    {
      [`decode --copybook, ${size}`]: [decode, most],
      [`decode --copybook to CSV, ${size}`]: [[...decode, "--format", "csv"], 4],
      [`decodeFile by copybook, ${size}`]: [readObjects("data", String(records), "shape.cpy"), 7],
    },
    rounds,
  );
  remove("data");
}

/** Records of 50 to 150 bytes, in the largest blocks that an ordinary descriptor allows. */
async function tape(size: string, count: number, rounds?: number): Promise<void> {
  function* records(): Generator<Buffer> {
    let index = 0;
    for (const record of shapeRecords(count)) yield record.subarray(0, 50 + ((index++ * 37) % 101));
  }
  const file = { name: "BENCH", blocking: { recfm: "VB", lrecl: 154 }, records: records() } as const;
  writeFile("data", writeTape([file], { serial: "BENCH1" }));
  await againstIconv("data", { [`deblock a VB tape, ${size}`]: [dtclink("deblock", "data"), 2] }, rounds);
  remove("data");
}

async function startUp(): Promise<void> {
  await timed({ command: dtclink("simulate", "ELISMD", "--records", "12", "-o", "small") });
  const node = () => timed({ command: [process.execPath, "-e", "0"] });
  const times = await race({ node, decode: () => timed({ command: dtclink("decode", "small") }) }, 21);
  report("decode 12 records", times.decode, "node -e 0", times.node, 2.5);
}

/** All that checksums add to an ingest: a sum on the way in, a reading of the whole file to prove it, and a sum on the way out. */
async function checksums(): Promise<Measure> {
  const { database } = await openJournal(join(folder, "state"));
  const once = async (): Promise<Measure> => {
    const began = performance.now();
    if ((await verifyJournal(database)).damaged.length > 0) throw new Error("The journal is damaged.");
    let spent = performance.now() - began;
    for await (const chunk of rowsOf<Covered<"chunks">>(database, "chunks", ["content", "first_record"])) {
      const read = performance.now();
      checksumOf("chunks", chunk);
      spent += 2 * (performance.now() - read);
    }
    return { seconds: spent / 1000, mib: 0 };
  };
  return (await race({ once }).finally(() => database.close())).once;
}

/** Searches of the journal, for what the first record has. */
async function searches(size: string): Promise<Record<string, [string[], number]>> {
  await timed({ command: dtclink("records", "--json", "--limit", "1"), output: "first" });
  const { cusip } = (JSON.parse(readFileSync(join(folder, "first"), "utf8")) as { fields: { cusip: string } }).fields;
  const records = (...args: string[]): [string[], number] => [dtclink("records", "--json", ...args), 4];
  return {
    [`records --where, few, ${size}`]: records("--where", `cusip=${cusip}`),
    [`records --where, many, ${size}`]: records("--where", "bondType=R"),
    [`records --cusip, ${size}`]: records("--cusip", cusip),
    // ELISMD names no participant, so this is the time that a search takes before it tests any field.
    [`records, no field tested, ${size}`]: records("--participant", "161"),
    [`records --type, every one, ${size}`]: records("--type", "security"),
  };
}

async function elismd(size: string, records: number, rounds?: number): Promise<void> {
  await timed({ command: dtclink("simulate", "ELISMD", "--records", String(records), "-o", "elismd") });
  const decode = dtclink("decode", "elismd");
  await againstIconv(
    "elismd",
    {
      [`decode ELISMD, ${size}`]: [decode, 3],
      [`decode ELISMD to CSV, ${size}`]: [[...decode, "--format", "csv"], 4],
      [`decodeFile of ELISMD, ${size}`]: [readObjects("elismd", String(records)), 7],
    },
    rounds,
  );
  const ingest = (): Promise<Measure> => timed({ command: dtclink("ingest", "--quiet", "elismd") });
  const times = await race(
    {
      toDisk: () => timed({ command: decode, output: "decoded" }).finally(() => remove("decoded")),
      ingest: () => ingest().finally(() => remove("state", "out")),
    },
    rounds,
  );
  report(`ingest ELISMD, ${size}`, times.ingest, "decode to disk", times.toDisk, 3);
  await ingest().finally(() => remove("out"));
  report(`its checksums, ${size}`, await checksums(), "ingest", times.ingest, 0.15);
  await againstIconv("elismd", await searches(size), rounds);
  remove("elismd", "state");
}

export async function files(): Promise<void> {
  await copybook("105 MB", 700_000, 2.5);
  await elismd("100 MB", 666_667);
  await tape("104 MB", 1_000_000);
  await startUp();
}

export async function largeFiles(): Promise<void> {
  await copybook("1 GB", 7_000_000, 1.8, 1);
  await elismd("1 GB", 6_666_667, 1);
  await tape("1 GB", 10_000_000, 1);
}
