import { expect, it } from "vitest";
import { row } from "../../support/bytes.js";
import { ID_USED, WRONG_DAY, acknowledgement, returnedHeader, violation } from "../../support/dtc-answers.js";
import { PAYMENTS } from "../../support/inputs.js";
import { TUESDAY_NOON, testOutbox } from "../../support/outbox.js";

const OTHERS = PAYMENTS.replace("100.25", "1.25");
const TUESDAY = { day: "122226" };

/** Monday's 001 and Tuesday's have both gone, and neither has an answer. */
async function twoDays() {
  const outbox = await testOutbox();
  await outbox.send("CF2DAR", OTHERS);
  outbox.collect();
  outbox.setTime(TUESDAY_NOON);
  await outbox.send("CF2DAR", PAYMENTS);
  return outbox;
}

it("gives a refusal to the day of the returned header, and not of the control record", async () => {
  const { answer } = await twoDays();
  const late = acknowledgement("001", "999", { ...TUESDAY, returned: [returnedHeader("001", "122126", WRONG_DAY)] });
  expect(await answer(late)).toMatchObject([
    { state: "rejected", alarm: true },
    { state: "sent", alarm: false },
  ]);
  expect(await answer(acknowledgement("001", "000", TUESDAY))).toMatchObject([
    { state: "rejected", note: expect.stringContaining("not the day of the transmission") },
    { state: "accepted", alarm: false },
  ]);
});

it.each([
  ["555", acknowledgement("001", "555", { ...TUESDAY, time: "020000" })],
  ["222", [violation("001", "222", "122226", "020000")]],
])("gives a %s with no header to the file that had gone when it arrived", async (_, records) => {
  expect(await (await twoDays()).answer(records)).toMatchObject([{ state: "rejected" }, { state: "sent" }]);
});

it("says so when a refusal fits both days' files, which it does not once the header has passed", async () => {
  expect(await (await twoDays()).answer(acknowledgement("001", "666", TUESDAY))).toMatchObject([
    { state: "sent" },
    { state: "rejected", note: expect.stringContaining("fits submission 1 as well") },
  ]);
  const [, tuesday] = await (await twoDays()).answer(acknowledgement("001", "777", TUESDAY));
  expect(tuesday.note).toBe("Rejected: the trailer's totals are not DTC's (CTL:777).");
});

it.each([
  ["day", { day: "121826" }, "dtc"],
  ["signon", { signon: "0162" }, "dtc"],
  ["mode", { mode: "T" }, "dtc"],
  ["region", {}, "pse"],
])("does not take an acceptance of another %s, and raises an alarm for it", async (_, more, source) => {
  const { send, answer, alarms, logged } = await testOutbox();
  await send("CF2DAR", PAYMENTS);
  expect(await answer(acknowledgement("001", "000", more), source)).toMatchObject([{ state: "sent", alarm: false }]);
  expect(await alarms()).toMatchObject([{ kind: "unmatched" }]);
  expect(logged.join()).toMatch(/matches nothing.*2 payments of 300\.75.*"alarm":"unmatched"/);
});

it("is quiet about answers that match nothing where the firm also sends by other means, or sends nothing", async () => {
  for (const outbox of [await testOutbox({ alarmOnUnmatched: false }), await testOutbox({}, { sources: [] })]) {
    await outbox.answer(acknowledgement("001", "777"));
    expect([await outbox.alarms(), outbox.logged.filter((line) => line.includes("alarm"))]).toEqual([[], []]);
  }
});

it.each([
  ["CTL", acknowledgement("001", "050")],
  ["blank CTL", acknowledgement("001", "   ")],
  ["ERR", [violation("001", "000")]],
])("changes no state for an unknown %s status, and raises an alarm", async (_, records) => {
  const { send, answer } = await testOutbox();
  await send("CF2DAR", PAYMENTS);
  expect(await answer(records)).toMatchObject([
    { state: "sent", alarm: true, note: expect.stringContaining("does not know") },
  ]);
  expect(await answer(acknowledgement("001", "000"))).toMatchObject([{ state: "accepted", alarm: true }]);
});

it("keeps an acceptance that DTC contradicts, and revives a rejection, each with an alarm", async () => {
  const { send, answer, resolve } = await testOutbox();
  await send("CF2DAR", PAYMENTS);
  await send("CF2DAR", OTHERS);
  await answer([...acknowledgement("001", "000"), ...acknowledgement("002", "666")]);
  await resolve(2, "seen");
  const second = acknowledgement("001", "999", { returned: [returnedHeader("001", "122126", ID_USED)] });
  expect(await answer([...second, ...acknowledgement("002", "000", { cents: 20175 })])).toMatchObject([
    { state: "accepted", alarm: true, note: expect.stringMatching(/contradicted.*may have been this very file/) },
    { state: "accepted", alarm: true, note: expect.stringContaining("Do not send it again") },
  ]);
});

it("raises no new alarm for the same answer again", async () => {
  const { send, answer, resolve, alarms } = await testOutbox();
  await send("CF2DAR", PAYMENTS);
  await answer(acknowledgement("001", "777"));
  await resolve(1, "seen");
  expect(await answer(acknowledgement("001", "777", { time: "120200" }))).toMatchObject([{ state: "rejected" }]);
  expect(await alarms()).toEqual([]);
});

it("raises an alarm when DTC's audit total is not ours", async () => {
  const { send, answer } = await testOutbox();
  await send("CF2DAR", PAYMENTS);
  expect(await answer(acknowledgement("001", "000", { cents: 30076 }))).toMatchObject([
    { state: "accepted", alarm: true, note: expect.stringMatching(/300\.76.*300\.75/) },
  ]);
});

it("judges an acknowledgement whole, wherever a batch of records ends in it", async () => {
  const { answer } = await twoDays();
  const payment = row(130, {
    1: "DAT",
    4: "40017733",
    12: "NAME",
    52: "20261221",
    60: "0".repeat(15),
    101: "00000002000",
  });
  const before = acknowledgement("009", "100", { returned: Array(497).fill(payment) });
  const late = acknowledgement("001", "999", { ...TUESDAY, returned: [returnedHeader("001", "122126", WRONG_DAY)] });
  expect(await answer([...before, ...late])).toMatchObject([{ state: "rejected" }, { state: "sent" }]);
});

it.each(["000", "777"])("does not give today's refusal to yesterday's file, which had its %s then", async (status) => {
  const { send, answer, resolve, setTime, alarms } = await testOutbox();
  await send("CF2DAR", PAYMENTS);
  await answer(acknowledgement("001", status));
  await resolve(1, "seen");
  setTime(TUESDAY_NOON);
  await answer([violation("001", "222", "122226")]);
  expect(await alarms()).toMatchObject([{ kind: "unmatched" }]);
});

it("says that a refusal may be of another file, if it is of a later day or came before ours was made", async () => {
  const { send, answer, setTime } = await testOutbox();
  await send("CF2DAR", PAYMENTS);
  await send("CF2DAR", OTHERS);
  await answer(acknowledgement("001", "777", { time: "090000" }));
  setTime(TUESDAY_NOON);
  expect(await answer(acknowledgement("002", "666", TUESDAY))).toMatchObject([
    { state: "rejected", note: expect.stringContaining("may be about other input") },
    { state: "rejected", note: expect.stringContaining("may be about another file") },
  ]);
});

it("warns of payments that went in another file, unless DTC refused it", async () => {
  const { send, answer, logged } = await testOutbox();
  const warnings = () => logged.filter((line) => line.includes("submitted before"));
  await send("CF2DAR", PAYMENTS);
  await answer(acknowledgement("001", "777"));
  await send("CF2DAR", OTHERS);
  await send("CF2DAR", PAYMENTS, { mode: "test" });
  await send("CF2DAR", OTHERS.replaceAll("2026-12-21", "2026-12-22"));
  expect(warnings()).toEqual([]);
  await send("CF2DAR", PAYMENTS.replace("100.25", "2.25"));
  expect(warnings()).toEqual([expect.stringMatching(/^1 of these .* Record 2 is in submission 2\./)]);
});
