import { rmSync, writeFileSync } from "node:fs";
import { expect, it } from "vitest";
import { plan } from "../../../src/service/sending/plan.js";
import { rehearse } from "../../../src/service/sending/submit.js";
import { ID_USED, acknowledgement, clean, mt548, refused, returnedHeader } from "../../support/dtc-answers.js";
import { PAYMENTS, movements } from "../../support/inputs.js";
import { TUESDAY_NOON, rowsIn, testOutbox } from "../../support/outbox.js";

const OTHERS = PAYMENTS.replace("100.25", "1.25");
const COMMAND = JSON.stringify({ senderReference: "REF1", command: "AUTH", scope: "GLBL" });

async function queue({ up, send }, name: string, text: string, options = {}) {
  rmSync(up, { recursive: true, force: true });
  writeFileSync(up, "not a folder");
  await expect(send(name, text, options)).rejects.toThrow(/stays in the outbox/);
  rmSync(up);
}

/** As a journal is when it is restored from a backup that was made before its submission went. */
async function restored() {
  const outbox = await testOutbox();
  await queue(outbox, "CF2DAR", PAYMENTS);
  return outbox;
}

it("revives a cancelled submission that DTC accepted, and refuses its input again", async () => {
  const { resolve, take, send, submissions, collect } = await restored();
  await resolve(1, "unsent");
  await take(acknowledgement("001", "000"));
  await expect(send("CF2DAR", PAYMENTS)).rejects.toThrow(/submission 1, which is accepted/);
  expect(await submissions()).toMatchObject([
    { state: "accepted", alarm: true, note: expect.stringContaining("did go") },
  ]);
  expect(collect()).toEqual([]);
});

it.each([
  ["000", "accepted"],
  ["777", "rejected"],
  ["050", "cancelled"],
])("never sends a queued submission that DTC has answered with %s", async (status, state) => {
  const { take, turn, send, submissions, collect } = await restored();
  await take(acknowledgement("001", status));
  await turn();
  await expect(send("CF2DAR", PAYMENTS)).rejects.toThrow(/--again/);
  expect([await submissions(), collect()]).toMatchObject([[{ state, alarm: true }], []]);
});

it("stops the same input that waits behind a submission that is revived", async () => {
  const outbox = await restored();
  await outbox.resolve(1, "unsent");
  await queue(outbox, "CF2DAR", PAYMENTS);
  await outbox.take(acknowledgement("001", "000"));
  await outbox.turn();
  expect([await outbox.submissions(), outbox.collect()]).toMatchObject([
    [{ state: "accepted" }, { state: "cancelled", note: expect.stringContaining("as submission 1") }],
    [],
  ]);
});

it("says that input has gone twice when the acceptance comes too late", async () => {
  const { resolve, send, answer } = await restored();
  await resolve(1, "unsent");
  await send("CF2DAR", PAYMENTS);
  expect((await answer(acknowledgement("001", "000")))[0].note).toContain("also went as submission 2");
});

it("lets an operator say that a queued or cancelled submission did go", async () => {
  const outbox = await restored();
  await queue(outbox, "CF2DAR", OTHERS);
  await outbox.resolve(2, "unsent");
  for (const id of [1, 2]) await outbox.resolve(id, "sent");
  await outbox.turn();
  await expect(outbox.send("CF2DAR", OTHERS)).rejects.toThrow(/which is sent/);
  expect(outbox.collect()).toEqual([]);
});

it("refuses input that DTC accepted and the journal has forgotten, and does not give its id out again", async () => {
  const { take, send } = await testOutbox({ alarmOnUnmatched: false });
  await take([...acknowledgement("001", "000"), ...acknowledgement("002", "777")]);
  await expect(send("CF2DAR", PAYMENTS)).rejects.toThrow(/may have been restored.*2 payments of 300\.75.*--again/);
  expect(await send("CF2DAR", OTHERS)).toMatchObject({ state: "sent", transmissionId: 3 });
  expect(await send("CF2DAR", PAYMENTS, { mode: "test" })).toMatchObject({ state: "sent" });
  expect(await send("CF2DAR", PAYMENTS, { again: true })).toMatchObject({ state: "sent" });
});

it("refuses forgotten records and commands too, but not for the other region's answer", async () => {
  const before = await testOutbox();
  await before.send("DRS1", movements("A", "B"));
  const [[a, b]] = before.collect();
  const { take, send } = await testOutbox();
  await take([clean(a)]);
  await take([clean(b)], "pse");
  await take(mt548("SETT/DTCYSTAT/ACPT", { key: "REF1" }));
  await expect(send("DRS1", movements("A", "B"))).rejects.toThrow(/may have been restored/);
  await expect(send("MT530", COMMAND)).rejects.toThrow(/may have been restored/);
  expect(await send("DRS1", movements("B"))).toMatchObject({ state: "sent" });
});

it("does not take a forgotten file's acceptance for that of another with the same id", async () => {
  const { send, answer, alarms } = await testOutbox();
  await send("CF2DAR", OTHERS);
  expect(await answer(acknowledgement("001", "000", { time: "090000" }))).toMatchObject([{ state: "sent" }]);
  expect(await alarms()).toMatchObject([{ kind: "unmatched" }]);
  const refusal = acknowledgement("001", "999", { returned: [returnedHeader("001", "122126", ID_USED)] });
  expect(await answer(refusal)).toMatchObject([{ state: "rejected" }]);
});

it.each([
  ["CF2DAR", PAYMENTS, { signon: "0162" }],
  ["CF2DAR", PAYMENTS, { transmissionId: 7 }],
  ["DRS1", movements("A"), { signon: "0162" }],
  ["DRS1", movements("A"), { addressee: "00000162" }],
])("does not take queued %s rows for the same rows sent otherwise (%#)", async (name, text, other) => {
  const outbox = await testOutbox();
  await queue(outbox, name, text);
  await expect(outbox.send(name, text, other)).rejects.toThrow(/submission 1, which is queued/);
  await outbox.send(name, text, { ...other, again: true });
  expect(new Set(outbox.collect().map(String)).size).toBe(2);
});

it("refuses forgotten records of which DTC returned only the one that it rejects, and takes that one alone", async () => {
  const before = await testOutbox();
  await before.send("DRS1", movements("A", "B"));
  const { take, send } = await testOutbox();
  await take([refused(before.collect()[0][1])]);
  await expect(send("DRS1", movements("A", "B"))).rejects.toThrow(/may have been restored/);
  expect(await send("DRS1", movements("B"))).toMatchObject({ state: "sent" });
});

it("lets no operator free input that was in doubt, once DTC has answered it with an unknown status", async () => {
  const { database, answer, resolve, send } = await restored();
  await database.query("UPDATE submissions SET state = 'in doubt'");
  expect(await answer(acknowledgement("001", "050"))).toMatchObject([{ state: "in doubt", alarm: true }]);
  await resolve(1, "unsent");
  await expect(send("CF2DAR", PAYMENTS)).rejects.toThrow(/--again/);
});

it("takes the answers behind a damaged entry, and that entry's own once it is repaired", async () => {
  const outbox = await restored();
  const { database, resolve, take, answer, send } = outbox;
  await resolve(1, "unsent");
  await send("CF2DAR", OTHERS);
  await take(acknowledgement("002", "777"));
  await database.query("UPDATE entries SET source = 'damaged'");
  await take(acknowledgement("001", "000"));
  await expect(send("CF2DAR", PAYMENTS)).rejects.toThrow(/submission 1, which is accepted/);
  expect(await answer(acknowledgement("002", "777"))).toMatchObject([{ state: "accepted" }, { state: "rejected" }]);
});

it("does not promise, in a dry run, to finish a submission whose day is over", async () => {
  const { context, setTime } = await restored();
  setTime(TUESDAY_NOON);
  const planned = await plan(context, "CF2DAR", rowsIn(PAYMENTS), { to: "dtc", mode: "production" });
  await expect(rehearse(context, planned)).rejects.toThrow(/submission 1, which would be cancelled.*2026-12-21/);
});
