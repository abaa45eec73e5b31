import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect } from "vitest";
import { ebcdic, join } from "../support/bytes.js";
import { delivered, dtclink } from "../support/command.js";
import { control, ocmopa } from "../support/dtc-files.js";
import { PAYMENTS } from "../support/inputs.js";
import { message } from "../support/mdh.js";
import { behindHeader, standIn } from "../support/mq.js";
import { scratch } from "../support/scratch.js";

const FOLDER = fileURLToPath(new URL("fixtures/", import.meta.url));

/** Journals as releases wrote them, from `INPUTS` and messages 1, 2 and 4. Add one for each format, and change none. */
export const fixtures = (ending: string) =>
  readdirSync(FOLDER)
    .filter((name) => name.endsWith(ending))
    .map((name) => FOLDER + name);

const INPUTS = {
  "ocmopa.dat": join(
    ...[control("HDR", "OCMOPA", 70, 2), ocmopa(1), ocmopa(2), control("TRL", "OCMOPA", 70, 2)].map((line) =>
      ebcdic(line, 80),
    ),
  ),
  "notice.cpy": "01 NOTICE. 05 KIND PIC X(4). 05 AMOUNT PIC 9(3)V99.",
  "notice.dat": ebcdic("NT0100150"),
  "bad.dat": "no DTC file",
  "payments.csv": PAYMENTS,
};

const SOURCES = [
  { name: "queue", kind: "mq", queueManager: "QM1", queue: "DTC.OUT" },
  { name: "ndm", kind: "folder", path: "in", outgoing: "up" },
];

export async function expectWhole(state: string) {
  const manager = standIn();
  const cwd = scratch({ ...INPUTS, "dtclink.yaml": JSON.stringify({ state, sources: SOURCES }) });
  const run = (line: string) => dtclink(line.split(" "), { cwd, env: { DTCLINK_CF2_PASSWORD: "PW" } });
  expect(run("status --json").json()).toMatchObject([
    {
      records: 6,
      consumers: [{ name: "out", lag: 0 }],
      sources: [{ positions: [{ sequenceNumber: "000004" }] }, {}],
      gaps: [{ first: "000003", last: "000003" }],
      submissions: [{ state: "sent", transmissionId: "001", totalAmount: "300.75" }],
    },
  ]);
  expect(run("quarantine show 1 -o -").stdout).toBe(INPUTS["bad.dat"]);
  expect(run("submit CF2DAR payments.csv --to ndm --mode test --signon 0161 --ignore-hours").stderr).toContain(
    "submission 1",
  );
  await manager.put("DTC.OUT", [behindHeader([message(4)])]);
  expect([run("ingest ocmopa.dat").status, run("pickup queue").status, delivered(cwd)]).toEqual([0, 0, []]);
  run("replay --from start");
  expect(delivered(cwd)).toMatchObject([
    { id: "96e9604ed0becd4e59f9cbd6-1", fields: { increase: "10" } },
    { id: "96e9604ed0becd4e59f9cbd6-2", fields: { increase: "20" } },
    { function: "NOTICE", fields: { kind: "NT01", amount: "1.50" } },
    ...[1, 2, 4].map((number) => ({ id: `20263521-00000161-01-00000${number}`, text: `BODY 01 ${number}` })),
  ]);
}
