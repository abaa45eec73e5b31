import { renameSync, writeFileSync } from "node:fs";
import { expect, it } from "vitest";
import { prune } from "../../../src/service/consumers/retention.js";
import { raiseOutboxAlarms } from "../../../src/service/sending/status.js";
import { acknowledgement } from "../../support/dtc-answers.js";
import { PAYMENTS, movements } from "../../support/inputs.js";
import { testOutbox } from "../../support/outbox.js";

const alarmsAt = async ({ setTime, alarms }, time: string) => (
  setTime(`2026-12-21T${time}-05:00`),
  (await alarms()).map(({ message }) => message)
);

it("raises an alarm for a CF2DAR that is not acknowledged in time, logs it once, and ends it on the answer", async () => {
  const outbox = await testOutbox({ acknowledgeMinutes: 45 });
  await outbox.send("CF2DAR", PAYMENTS);
  await outbox.send("DRS1", movements("A"));
  outbox.collect();
  expect(await alarmsAt(outbox, "12:44")).toEqual([]);
  expect(await alarmsAt(outbox, "12:45")).toEqual([
    expect.stringMatching(/Submission 1 .*not acknowledged it since 2026-12-21 12:00/),
  ]);
  await raiseOutboxAlarms(outbox.context);
  await raiseOutboxAlarms(outbox.context);
  expect(outbox.logged.filter((line) => line.includes('"alarm":"unacknowledged"'))).toHaveLength(1);
  await outbox.answer(acknowledgement("001", "000"));
  expect(await outbox.alarms()).toEqual([]);
});

it("raises it at the cutoff if that comes first", async () => {
  const outbox = await testOutbox();
  outbox.setTime("2026-12-21T19:25-05:00");
  await outbox.send("CF2DAR", PAYMENTS);
  expect([(await alarmsAt(outbox, "19:29")).length, (await alarmsAt(outbox, "19:30")).length]).toEqual([0, 1]);
});

it("raises an alarm for a file that nobody collects, unless that is turned off", async () => {
  const [outbox, quiet] = [await testOutbox(), await testOutbox({ collectMinutes: false })];
  for (const { send } of [outbox, quiet]) await send("DRS1", movements("A"));
  expect(await alarmsAt(outbox, "12:14")).toEqual([]);
  expect(await alarmsAt(outbox, "12:15")).toEqual([
    expect.stringMatching(/Nobody has collected its file, DRSDOI-20261221-1-\w+\.dat/),
  ]);
  outbox.collect();
  expect([await outbox.alarms(), await alarmsAt(quiet, "18:00")]).toEqual([[], []]);
});

it("does not take a folder that cannot be listed for one that has been emptied", async () => {
  const { send, setTime, context, up, alarms, collect } = await testOutbox();
  for (const name of ["A", "B"]) await send("DRS1", movements(name));
  const whileAway = async () => {
    await raiseOutboxAlarms(context);
    renameSync(up, `${up}.away`);
    await raiseOutboxAlarms(context);
    return alarms().finally(() => renameSync(`${up}.away`, up));
  };
  setTime("2026-12-21T12:15-05:00");
  expect(await whileAway()).toMatchObject([{ id: "submission:2" }, { id: "submission:1" }]);
  collect();
  expect(await whileAway()).toEqual([]);
});

it("raises an alarm at once for a sending that was cut off, and soon for one that hangs", async () => {
  const { send, database, alarms, setTime } = await testOutbox();
  await send("DRS1", movements("A"));
  await database.query("UPDATE submissions SET state = 'sending', seen_waits = 'unsent'");
  const raised = [{ id: "submission:1", title: "Submission in doubt" }];
  expect(await alarms()).toMatchObject(raised);
  const lock = await database.tryLock("outbox dtc");
  expect(await alarms()).toEqual([]);
  setTime("2026-12-21T12:00:10-05:00");
  expect(await alarms()).toMatchObject(raised);
  await lock.release();
});

it("ends only the alarm that a person has seen", async () => {
  const outbox = await testOutbox();
  await outbox.send("CF2DAR", PAYMENTS);
  await alarmsAt(outbox, "12:20");
  await outbox.resolve(1, "seen");
  expect(await alarmsAt(outbox, "12:21")).toEqual([]);
  expect(await alarmsAt(outbox, "12:30")).toEqual([expect.stringContaining("not acknowledged")]);
});

it("raises an alarm for a submission that stays queued", async () => {
  const outbox = await testOutbox();
  writeFileSync(outbox.up, "not a folder");
  await expect(outbox.send("DRS1", movements("A"))).rejects.toThrow(/stays in the outbox/);
  expect(await alarmsAt(outbox, "12:15")).toEqual([expect.stringContaining("in the outbox since")]);
});

it("prunes what is settled, and keeps whatever has an alarm", async () => {
  const { send, answer, collect, setTime, context, submissions, alarms, database } = await testOutbox();
  for (let count = 0; count < 3; count++) await send("CF2DAR", PAYMENTS, { again: true });
  await send("MT530", JSON.stringify({ senderReference: "REF1", command: "AUTH", scope: "GLBL" }));
  await send("DRS1", movements("A"));
  collect();
  await answer([...acknowledgement("001", "000"), ...acknowledgement("002", "777"), ...acknowledgement("009", "000")]);
  setTime("2036-12-21T12:00-05:00");
  await prune(context);
  expect((await submissions()).map(({ id }) => id)).toEqual([2, 3, 5]);
  expect((await alarms()).map(({ kind }) => kind)).toEqual(["submission", "submission", "unmatched"]);
  const counts = ["sent_records", "sent_aliases", "answers"].map(
    async (table) => (await database.query(`SELECT * FROM ${table}`)).length,
  );
  expect(await Promise.all(counts)).toEqual([3, 0, 1]);
});
