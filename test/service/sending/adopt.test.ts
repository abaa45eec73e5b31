import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { matchAnswers } from "../../../src/service/sending/answers.js";
import { acknowledgement, clean, mt548, overwritten, refused } from "../../support/dtc-answers.js";
import { PAYMENTS, movements } from "../../support/inputs.js";
import { testOutbox } from "../../support/outbox.js";
import { scratch } from "../../support/scratch.js";

const read = (path: string) => readFileSync(new URL(path, import.meta.url));
const INPUTS = [
  ["DRS1", movements("A", "B")],
  ["IIDATA", String(read("../../released/4dde960/input/iidata.jsonl"))],
  ["ANE", String(read("../../released/4dde960/input/aneinp.csv"))],
  ["MT530", JSON.stringify({ senderReference: "REF1", command: "AUTH", scope: "GLBL" }), { to: "pse", mode: "test" }],
  ["CF2DAR", PAYMENTS],
  ["CF2DAR", PAYMENTS.replace("100.25", "1.25")],
];

/**
 * A journal in which release 4dde960 submitted `INPUTS`, and took three answers: the first movement, clean; a refusal of
 * Friday's 001, which it gave to Monday's; and the acceptance of Monday's, which it dropped.
 */
const format1 = (name = "format-1") =>
  testOutbox({}, { state: "state" }, scratch({ "state/journal.db": gunzipSync(read(`fixtures/${name}.db.gz`)) }));

it("refuses all the input that format 1 sent", async () => {
  const { send } = await format1();
  for (const [index, each] of INPUTS.entries())
    await expect(send(...each)).rejects.toThrow(`as submission ${index + 1},`);
});

it("takes up an acceptance that format 1 dropped, and raises no other alarm", async () => {
  const { context, submissions, alarms } = await format1();
  expect((await submissions())[4].state).toBe("rejected");
  await matchAnswers(context);
  expect((await submissions()).map(({ state }) => state)).toEqual(["sent", "sent", "sent", "sent", "accepted", "sent"]);
  expect(await alarms()).toMatchObject([{ message: expect.stringContaining("Submission 5 is accepted") }]);
});

it("matches answers to what format 1 sent", async () => {
  const today = await testOutbox();
  for (const each of INPUTS.slice(0, 3)) await today.send(...each);
  const [[, b], instructions, authorizations] = today.collect();
  const { answer } = await format1();
  await answer([clean(b)]);
  await answer(instructions.map((each) => overwritten(each, { 1: "*", 29: "123456789" })));
  await answer([refused(authorizations.at(-1), "AAAB9AAA")]);
  await answer(mt548("SETT/DTCYSTAT/ACPT", { key: "REF1" }), "pse");
  const states = (await answer(acknowledgement("002", "777"))).map(({ state }) => state);
  expect(states).toEqual(["accepted", "accepted", "rejected", "accepted", "accepted", "rejected"]);
});

/**
 * Release 4dde960 took three MT530s for accepted, on NACT, RCVD and ACPT, and an ANE unit whose end was refused.
 * It matched nothing to an IIDATA record that was refused with a control number.
 */
it.each([false, true])("puts right the answers that format 1 misread (interrupted: %s)", async (isInterrupted) => {
  const { context, database, submissions } = await format1("format-1-misread");
  if (isInterrupted) {
    const transaction = database.transaction.bind(database);
    let count = 0;
    database.transaction = (work) => (++count === 7 ? Promise.reject(new Error("Stopped")) : transaction(work));
    await expect(matchAnswers(context)).rejects.toThrow("Stopped");
    expect((await submissions()).filter(({ region, alarm }) => region === null || alarm)).toEqual([]);
  }
  await matchAnswers(context);
  expect((await submissions()).map(({ state, alarm }) => [state, alarm])).toEqual([
    ["rejected", true],
    ["sent", false],
    ["accepted", false],
    ["rejected", true],
    ["rejected", true],
  ]);
});
