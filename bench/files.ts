import { closeSync, openSync, writeFileSync, writeSync } from "node:fs";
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

const iconv = (file: string): string[] => ["iconv", "-f", "IBM037", "-t", "UTF-8", file];

function writeFile(name: string, pieces: Iterable<Uint8Array>): void {
  const fd = openSync(join(folder, name), "w");
  for (const piece of pieces) writeSync(fd, piece);
  closeSync(fd);
}

async function againstIconv(work: string, args: string[], most: number, rounds?: number): Promise<void> {
  const contenders = {
    iconv: () => timed({ command: iconv("data") }),
    ours: () => timed({ command: dtclink(...args, "data") }),
  };
  const times = await race(contenders, rounds);
  report(work, times.ours, "iconv", times.iconv, most);
  remove("data");
}

function copybook(size: string, records: number, rounds?: number): Promise<void> {
  writeFileSync(join(folder, "shape.cpy"), SHAPE_COPYBOOK);
  writeFile("data", shapeRecords(records));
  return againstIconv(`decode --copybook, ${size}`, ["decode", "--copybook", "shape.cpy"], 4, rounds);
}

/** Records of 50 to 150 bytes, in the largest blocks that an ordinary descriptor allows. */
function tape(size: string, count: number, rounds?: number): Promise<void> {
  function* records(): Generator<Buffer> {
    let index = 0;
    for (const record of shapeRecords(count)) yield record.subarray(0, 50 + ((index++ * 37) % 101));
  }
  const file = { name: "BENCH", blocking: { recfm: "VB", lrecl: 154 }, records: records() } as const;
  writeFile("data", writeTape([file], { serial: "BENCH1" }));
  return againstIconv(`deblock a VB tape, ${size}`, ["deblock"], 2, rounds);
}

async function startUp(): Promise<void> {
  await timed({ command: dtclink("simulate", "ELISMD", "--records", "12", "-o", "small") });
  const node = () => timed({ command: [process.execPath, "-e", "0"] });
  const times = await race({ node, decode: () => timed({ command: dtclink("decode", "small") }) }, 21);
  report("decode 12 records", times.decode, "node -e 0", times.node, 2.5);
}

/** All that checksums add to an ingest: a sum on the way in, a reading of the whole file to prove it, and a sum on the way out. */
async function checksums(file: string): Promise<Measure> {
  await timed({ command: dtclink("ingest", "--quiet", file) });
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

async function elismd(size: string, records: number, rounds?: number): Promise<void> {
  await timed({ command: dtclink("simulate", "ELISMD", "--records", String(records), "-o", "elismd") });
  const times = await race(
    {
      iconv: () => timed({ command: iconv("elismd") }),
      decode: () => timed({ command: dtclink("decode", "elismd") }),
      toDisk: () => timed({ command: dtclink("decode", "elismd"), output: "decoded" }).finally(() => remove("decoded")),
      ingest: () => timed({ command: dtclink("ingest", "--quiet", "elismd") }).finally(() => remove("state", "out")),
    },
    rounds,
  );
  report(`decode ELISMD, ${size}`, times.decode, "iconv", times.iconv, 6);
  report(`ingest ELISMD, ${size}`, times.ingest, "decode to disk", times.toDisk, 3);
  report(`its checksums, ${size}`, await checksums("elismd"), "ingest", times.ingest, 0.15);
  remove("elismd", "state", "out");
}

export async function files(): Promise<void> {
  await copybook("105 MB", 700_000);
  await elismd("100 MB", 666_667);
  await tape("104 MB", 1_000_000);
  await startUp();
}

export async function largeFiles(): Promise<void> {
  await copybook("1 GB", 7_000_000, 1);
  await elismd("1 GB", 6_666_667, 1);
  await tape("1 GB", 10_000_000, 1);
}
