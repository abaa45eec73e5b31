import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { iconv, writeFile } from "./files.js";
import { dtclink, folder, race, remove, report, timed } from "./harness.js";
import { SHAPE_COPYBOOK, shapeRecords } from "./shape.js";

async function toParquet(what: string, flags: string[], rounds?: number): Promise<void> {
  const command = dtclink("decode", ...flags, "--format", "parquet", "-o", "parquet", "data");
  const times = await race({ iconv: () => timed({ command: iconv("data") }), ours: () => timed({ command }) }, rounds);
  report(`${what} to Parquet`, times.ours, "iconv", times.iconv, 25);
  remove("parquet");
}

/** The journal's share is the same for each kind, so JSON Lines is the baseline. */
async function consumers(size: string, rounds?: number): Promise<void> {
  const ingest = (kind: string) => () => {
    writeFileSync(join(folder, "lake.json"), JSON.stringify({ consumers: [{ name: "out", kind, path: "out" }] }));
    const command = dtclink("ingest", "--quiet", "--config", "lake.json", "data");
    return timed({ command }).finally(() => remove("state", "out", "lake.json"));
  };
  const times = await race({ jsonl: ingest("jsonl"), parquet: ingest("parquet"), csv: ingest("csv") }, rounds);
  report(`ingest ELISMD, ${size}, to Parquet`, times.parquet, "to JSON Lines", times.jsonl);
  report(`ingest ELISMD, ${size}, to CSV`, times.csv, "to JSON Lines", times.jsonl);
}

async function atSize(size: string, records: number, rounds?: number): Promise<void> {
  writeFileSync(join(folder, "shape.cpy"), SHAPE_COPYBOOK);
  writeFile("data", shapeRecords(records));
  await toParquet(`decode --copybook, ${size},`, ["--copybook", "shape.cpy"], rounds);
  await timed({ command: dtclink("simulate", "ELISMD", "--records", String(records), "-o", "data") });
  await toParquet(`decode ELISMD, ${size},`, [], rounds);
  await consumers(size, rounds);
  remove("data");
}

export const lake = (): Promise<void> => atSize("105 MB", 700_000);
export const largeLake = (): Promise<void> => atSize("1 GB", 7_000_000, 1);
