import { expect, it } from "vitest";
import { UnavailableError } from "../../src/errors.js";
import { pickUpMailbox } from "../../src/mdh/pickup.js";
import { MessageIntake } from "../../src/messages/intake.js";
import { verifyJournal } from "../../src/recovery/integrity/verify.js";
import { listQuarantine } from "../../src/recovery/quarantine.js";
import { retryItem } from "../../src/service/intake/retry.js";
import { MdhHost } from "../../src/simulator/mdh/host.js";
import { sampleMailbox } from "../../src/simulator/mdh/mailbox.js";
import { ebcdic } from "../support/bytes.js";
import { flip, testJournal } from "../support/journal.js";
import { CONTROL, PASSWORD, USER, mdhConfig, message, theirs } from "../support/mdh.js";

const NEXT_DAY = "20263531";
const blank = (sequences: number[], more = {}) =>
  theirs.data(
    sequences.map((each) => message(each, more)),
    { control: "" },
  );
const end = (control: string) => theirs.data([ebcdic("END ")], { control, count: 0 });
const answer = (control: string, ...blocks: Buffer[]) => [theirs.mdls(), ...blocks, end(control)];
const TOMORROWS = { body: "ANOTHER DAY" };

async function rig() {
  const test = await testJournal(mdhConfig(1));
  const { context, database } = test;
  const heldAtConfirm: number[] = [];
  const connectTo = (script: Buffer[], answerTo?) => async () => ({
    leftover: async () => undefined,
    send: async (block) => void script.push(...(answerTo?.(block) ?? [])),
    receive: async () => script.shift() ?? Promise.reject(new UnavailableError("The line was dropped.")),
    confirm: async () => void heldAtConfirm.push((await database.query("SELECT turn FROM held")).length),
    close: async () => {},
  });
  const run = (connect) => {
    const intake = new MessageIntake(database, "mailbox", context.log, () => new Date("2026-12-18T19:05:09Z"));
    return pickUpMailbox(intake, {
      signon: { user: USER, password: PASSWORD, requestType: "AD" },
      connect,
      retryMs: 1,
    });
  };
  return {
    ...test,
    heldAtConfirm,
    pickup: (...blocks: Buffer[][]) => run(connectTo([theirs.logon(), ...blocks.flat(), theirs.logoff()])),
    dropped: (...blocks: Buffer[]) =>
      expect(run(connectTo([theirs.logon(), theirs.mdls(), ...blocks]))).rejects.toThrow(/dropped/),
    simulated: (host: MdhHost) =>
      run(() => {
        const reply = host.converse();
        return connectTo([], (block) => [...reply(block)].flatMap((each) => each.block ?? []))();
      }),
    ids: async () => (await test.records()).map(({ id }) => id.replace(`-${USER}-01-00000`, " ")),
    items: () => listQuarantine(database, true),
  };
}

it("commits and confirms each block, and delivers them when END names their number", async () => {
  const { pickup, heldAtConfirm, ids, items, status } = await rig();
  await pickup(answer(CONTROL, blank([1, 2]), blank([2], { flag: "R" }), blank([3])));
  expect(heldAtConfirm).toEqual([0, 0, 1, 2, 3, 0, 0]);
  expect(await ids()).toEqual([1, 2, 3].map((each) => `${CONTROL} ${each}`));
  expect([await items(), (await status()).alarms]).toEqual([[], []]);
  await pickup(answer(NEXT_DAY, blank([1], TOMORROWS)));
  expect((await ids()).at(-1)).toBe(`${NEXT_DAY} 1`);
});

it.each([
  ["sends them again", [blank([1, 2, 3], { flag: "R" })]],
  ["goes on from there", [blank([3])]],
])("keeps the blocks of a dropped line, with an alarm, until MDH %s", async (_, blocks) => {
  const { pickup, dropped, ids, items, alarms } = await rig();
  await dropped(blank([1, 2]));
  expect([await ids(), await alarms()]).toEqual([[], ["held"]]);
  await pickup(answer(CONTROL, ...blocks));
  expect([await ids(), await items(), await alarms()]).toEqual([[1, 2, 3].map((each) => `${CONTROL} ${each}`), [], []]);
});

it("does not give the blocks of a dropped line to the next day", async () => {
  const { pickup, dropped, ids, items } = await rig();
  await dropped(blank([1, 2]));
  await pickup(answer(NEXT_DAY, blank([1], TOMORROWS)));
  expect([await ids(), (await items()).length]).toEqual([[`${NEXT_DAY} 1`], 1]);
});

it.each([
  ["other", TOMORROWS],
  ["the same", {}],
])("does not guess when the numbers start again with %s data", async (_, more) => {
  const { pickup, ids, items, context } = await rig();
  await pickup(
    answer(NEXT_DAY, blank([1, 2]), blank([1, 2], more)),
    answer(NEXT_DAY, blank([1, 2], { ...more, flag: "R" })),
  );
  expect(await ids()).toEqual([`${NEXT_DAY} 1`, `${NEXT_DAY} 2`]);
  const [item, ...others] = await items();
  expect([item.reason, others]).toEqual([expect.stringContaining("--control-number"), []]);
  expect(await retryItem(context, item, {})).toBe(false);
  expect(await retryItem(context, item, { controlNumber: CONTROL })).toBe(true);
  expect((await ids()).slice(2)).toEqual([`${CONTROL} 1`, `${CONTROL} 2`]);
});

it("does not give the end of one day to the next, which END names", async () => {
  const { pickup, ids, items } = await rig();
  await pickup(answer(CONTROL, blank([1])));
  await pickup(answer(NEXT_DAY, blank([2, 3])), answer(NEXT_DAY));
  expect([await ids(), (await items()).length]).toEqual([[`${CONTROL} 1`], 1]);
});

const OTHER = { destination: "02" };
const idOf = (control: string, destination: string) => `${control}-${USER}-${destination}-000001`;

it.each([
  ["no saved position", []],
  ["a position two days old", [answer("20263511", blank([1, 2]))]],
])("does not take two days with no destination in common for one, with %s", async (_, earlier) => {
  const { pickup, records, items } = await rig();
  for (const each of earlier) await pickup(each);
  await pickup(answer(NEXT_DAY, blank([1]), blank([1], OTHER)), answer(NEXT_DAY, blank([1], OTHER)));
  expect((await records()).slice(earlier.length * 2).map(({ id }) => id)).toEqual([idOf(NEXT_DAY, "02")]);
  expect(await items()).toHaveLength(1);
});

it("delivers such a run once it has come again under END's number", async () => {
  const { pickup, records, items } = await rig();
  const day = () => answer(CONTROL, blank([1]), blank([1], OTHER));
  await pickup(day(), day());
  expect((await records()).map(({ id }) => id)).toEqual([idOf(CONTROL, "01"), idOf(CONTROL, "02")]);
  expect(await items()).toEqual([]);
});

it("does not ask again when one destination runs through all the blocks", async () => {
  const { pickup, records, items } = await rig();
  await pickup(answer(CONTROL, blank([1]), blank([1], OTHER), blank([2])));
  expect([(await records()).length, await items()]).toEqual([3, []]);
});

it("does not give today's number to messages that are flagged as a prior day's", async () => {
  const { pickup, ids, items } = await rig();
  await pickup(answer(CONTROL, blank([1, 2], { flag: "Y" })), answer(CONTROL));
  expect([await ids(), (await items()).length]).toEqual([[], 1]);
});

it("quarantines the blocks when END has no number either", async () => {
  const { pickup, ids, items } = await rig();
  await pickup(answer("", blank([1])));
  expect([await ids(), (await items()).length]).toEqual([[], 1]);
});

it("delivers nothing of a block that was damaged while it waited", async () => {
  const { pickup, dropped, database, records, items } = await rig();
  await dropped(blank([1]));
  await flip(database, "held", "bytes");
  expect((await verifyJournal(database)).damaged).toHaveLength(1);
  await pickup(answer(CONTROL, blank([1])));
  expect([(await records()).map(({ text }) => text), (await items())[0].kind]).toEqual([["BODY 01 1"], "notice"]);
});

it("gets the same from the simulator with the switch as without, through faults", async () => {
  const mailbox = sampleMailbox({
    messages: 120,
    seed: 3,
    user: USER,
    day: "2026-12-18",
    destinations: 2,
    settlement: true,
  });
  const outcomes = [];
  for (const blankControlNumbers of [false, true]) {
    const { simulated, records, items } = await rig();
    const faults = { dropAt: [7], skip: [90], repeatEvery: 7 };
    await simulated(new MdhHost({ user: USER, password: PASSWORD, mailbox, blankControlNumbers, ...faults }));
    outcomes.push([(await records()).map(({ id, raw }) => id + raw).sort(), await items()]);
  }
  expect(outcomes[0][0]).toHaveLength(120);
  expect(outcomes[1]).toEqual(outcomes[0]);
});
