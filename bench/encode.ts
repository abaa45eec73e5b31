import { statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import type { Measure } from "./harness.js";
import { dtclink, folder, race, remove, report, timed } from "./harness.js";

const [FEW, MANY] = [25_000, 100_000];
const CUSIPS = ["037833100", "594918104", "38259P508", "912828YK0"];
const OPTIONS = ["--mode", "test", "--signon", "0161", "--transmission-id", "1", "--date", "2026-12-21"];

/** Each reads the file's rows, and does nothing with them. */
const BASELINES = {
  csv: `require(${JSON.stringify(createRequire(import.meta.url).resolve("csv-parse/sync"))})
    .parse(require("node:fs").readFileSync("${MANY}.csv"), { columns: true, on_record: () => null })`,
  jsonl: `for (const line of require("node:fs").readFileSync("${MANY}.jsonl", "utf8").trim().split("\\n")) JSON.parse(line)`,
};

function writeInput(count: number, kind: keyof typeof BASELINES): void {
  const rows = Array.from({ length: count }, (_, index) => ({
    ddaNumber: String(40_000_000 + index),
    ddaName: `EXAMPLE ACC ${index}`,
    cusip: CUSIPS[index % CUSIPS.length],
    recordDate: "2026-12-07",
    payableDate: "2026-12-21",
    paymentAmount: `${1000 + index}.25`,
    paymentType: "D",
    paymentFrequency: "Q",
    cashRate: "0.26",
  }));
  const lines =
    kind === "csv"
      ? [Object.keys(rows[0]!).join(), ...rows.map((row) => Object.values(row).join())]
      : rows.map((fields) => JSON.stringify({ function: "CF2DAR", type: "payment", fields }));
  writeFileSync(join(folder, `${count}.${kind}`), `${lines.join("\n")}\n`);
}

async function encodeRows(count: number, kind: string): Promise<Measure> {
  const command = dtclink("encode", "cf2dar", `${count}.${kind}`, ...OPTIONS);
  const measure = await timed({ command, output: "sent", env: { DTCLINK_CF2_PASSWORD: "BENCH" } });
  if (statSync(join(folder, "sent")).size !== (count + 3) * 100) throw new Error("The transmission is not whole.");
  return measure;
}

export async function encode(): Promise<void> {
  for (const kind of ["csv", "jsonl"] as const) {
    for (const count of [FEW, MANY]) writeInput(count, kind);
    const times = await race({
      parse: () => timed({ command: [process.execPath, "-e", BASELINES[kind]] }),
      few: () => encodeRows(FEW, kind),
      many: () => encodeRows(MANY, kind),
    });
    report(`encode, ${MANY} CF2DAR rows, ${kind}`, times.many, "only parsing them", times.parse);
    report("  its growth", times.many, `${FEW} rows`, times.few, MANY / FEW);
    remove("sent", `${FEW}.${kind}`, `${MANY}.${kind}`);
  }
}
