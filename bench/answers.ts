import { cpSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Measure } from "./harness.js";
import { dtclink, folder, race, remove, report, timed } from "./harness.js";

const [FEW, MANY] = [2_000, 20_000];
const SOURCES = [{ name: "dtc", kind: "folder", path: "in", outgoing: "up", submitFormat: "lines" }];
const SUBMIT = ["--to", "dtc", "--mode", "test", "--signon", "0161", "--ignore-hours", "--quiet"];

/** Leaves a journal with one submission, and a file that rejects each of its records. */
async function submitMovements(count: number): Promise<void> {
  const rows = Array.from(
    { length: count },
    (_, index) => `161,037833100,100,T${index},ACCOUNT,X,2026-12-18,123456789\n`,
  );
  writeFileSync(
    join(folder, "rows.csv"),
    `participant,cusip,quantity,transactionId,customerAccount,reason,processDate,taxId\n${rows.join("")}`,
  );
  await timed({ command: dtclink("submit", "DRSDOI", "rows.csv", ...SUBMIT) });
  const sent = readFileSync(join(folder, "up", readdirSync(join(folder, "up"))[0]!), "latin1");
  writeFileSync(join(folder, `rejected-${count}`), sent.replace(/^.(.+)$/gm, `?$1${"AAAH9AAN".padEnd(40)}`));
  cpSync(join(folder, "state"), join(folder, `state-${count}`), { recursive: true });
  remove("state", "up", "rows.csv");
}

async function takeRejections(count: number): Promise<Measure> {
  cpSync(join(folder, `state-${count}`), join(folder, "state"), { recursive: true });
  const measure = await timed({ command: dtclink("ingest", `rejected-${count}`, "--quiet") });
  await timed({ command: dtclink("submissions"), output: "listed" });
  if (!readFileSync(join(folder, "listed"), "utf8").includes(`refused ${count} of its ${count}`))
    throw new Error("Not every rejection was matched.");
  remove("state", "listed");
  return measure;
}

export async function answers(): Promise<void> {
  writeFileSync(join(folder, "dtclink.yaml"), JSON.stringify({ state: "state", sources: SOURCES }));
  for (const count of [FEW, MANY]) await submitMovements(count);
  const times = await race({ few: () => takeRejections(FEW), many: () => takeRejections(MANY) });
  report(`ingest and match ${MANY} rejections`, times.many, `${FEW} rejections`, times.few, MANY / FEW);
  remove("dtclink.yaml", ...[FEW, MANY].flatMap((count) => [`state-${count}`, `rejected-${count}`]));
}
