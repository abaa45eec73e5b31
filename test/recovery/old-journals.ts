import { expect } from "vitest";
import { delivered } from "../support/command.js";
import { commandIn } from "../support/in-process.js";
import { message } from "../support/mdh.js";
import { behindHeader, standIn } from "../support/mq.js";
import { scratch, setEnv } from "../support/scratch.js";
import { INPUTS, SOURCES } from "./fixture-inputs.js";

export async function expectWhole(state: string) {
  const manager = standIn();
  const cwd = scratch({ ...INPUTS, "dtclink.yaml": JSON.stringify({ state, sources: SOURCES }) });
  const run = commandIn(cwd);
  setEnv({ DTCLINK_CF2_PASSWORD: "PW" });
  expect((await run("status --json")).json()).toMatchObject([
    {
      records: 6,
      consumers: [{ name: "out", lag: 0 }],
      sources: [{ positions: [{ sequenceNumber: "000004" }] }, {}],
      gaps: [{ first: "000003", last: "000003" }],
      submissions: [{ state: "sent", transmissionId: "001", totalAmount: "300.75" }],
    },
  ]);
  expect((await run("quarantine show 1 -o -")).stdout).toBe(INPUTS["bad.dat"]);
  expect((await run("submit CF2DAR payments.csv --to ndm --mode test --signon 0161 --ignore-hours")).stderr).toContain(
    "submission 1",
  );
  await manager.put("DTC.OUT", [behindHeader([message(4)])]);
  const again = ["ingest ocmopa.dat", "ingest notice.dat --copybook notice.cpy", "pickup queue", "verify"];
  for (const line of again) expect((await run(line)).status, line).toBe(0);
  expect(delivered(cwd)).toEqual([]);
  await run("replay --from start");
  expect(delivered(cwd)).toMatchObject([
    { id: "96e9604ed0becd4e59f9cbd6-1", fields: { increase: "10" } },
    { id: "96e9604ed0becd4e59f9cbd6-2", fields: { increase: "20" } },
    { function: "NOTICE", fields: { kind: "NT01", amount: "1.50" } },
    ...[1, 2, 4].map((number) => ({ id: `20263521-00000161-01-00000${number}`, text: `BODY 01 ${number}` })),
  ]);
}
