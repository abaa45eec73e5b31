import { expect, it } from "vitest";
import { sortTransactions } from "../../../src/mdh/data-block.js";
import { MessageIntake } from "../../../src/messages/intake.js";
import { deliverAll, deliverOnce } from "../../../src/service/consumers/deliver.js";
import { prune } from "../../../src/service/consumers/retention.js";
import { readStatus } from "../../../src/service/status/read.js";
import { delivered } from "../../support/command.js";
import { testContext } from "../../support/context.js";
import { sample } from "../../support/dtc-files.js";
import { CONTROL, message } from "../../support/mdh.js";

it("prunes only what every consumer has passed, and knows a repeat for longer", async () => {
  const consumers = ["out", "slow"].map((name) => ({ name, kind: "jsonl", path: name }));
  const { context, database, ingest, setTime, folder } = await testContext({
    consumers,
    retention: { days: 10, identityDays: 100 },
  });
  const intake = new MessageIntake(database, "mailbox", context.log, context.now);
  const offer = async () => {
    await intake.commit("queue", ...sortTransactions(CONTROL, [message(1)]));
    await ingest(sample("OCMOPA"));
  };
  const chunks = async () => (await database.query("SELECT content FROM chunks")).length;
  setTime("2026-01-01");
  await offer();
  setTime("2026-01-20");
  await ingest(sample("OCMOPA", { seed: 2 }));
  await ingest(sample("OCMOPA", { seed: 3 }));
  await deliverOnce(context, context.config.consumers[0]);
  expect(await prune(context)).toBe(0);

  await deliverAll(context);
  expect([await prune(context), await chunks()]).toEqual([2, 2]);
  await offer();
  expect(await readStatus(context)).toMatchObject({ records: 37, files: 2, consumers: [{ lag: 0 }, { lag: 0 }] });

  setTime("2026-06-01");
  expect([await prune(context), await chunks()]).toEqual([1, 1]);
  await offer();
  await deliverAll(context);
  expect(delivered(folder, "slow")).toHaveLength(50);
});
