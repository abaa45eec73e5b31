import { dtclink, race, remove, report, timed } from "./harness.js";

const iconv = (file: string): string[] => ["iconv", "-f", "IBM037", "-t", "UTF-8", file];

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
  report(`decode ELISMD, ${size}`, times.decode, "iconv", times.iconv, 10);
  report(`ingest ELISMD, ${size}`, times.ingest, "decode to disk", times.toDisk, 3);
  remove("elismd");
}

export const files = (): Promise<void> => elismd("100 MB", 666_667);
export const largeFiles = (): Promise<void> => elismd("1 GB", 6_666_667, 1);
