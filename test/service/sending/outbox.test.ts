import { readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join as joinPath } from "node:path";
import { expect, it } from "vitest";
import { submit } from "../../../src/service/sending/submit.js";
import { readStatus } from "../../../src/service/status/read.js";
import { ebcdic, join } from "../../support/bytes.js";
import { byHand, testContext } from "../../support/context.js";
import { PAYMENTS, movements } from "../../support/inputs.js";
import { MONDAY_NOON, rowsIn } from "../../support/outbox.js";
import { setEnv } from "../../support/scratch.js";

async function outbox(outbound = {}) {
  setEnv({ DTCLINK_CF2_PASSWORD: "PW1234" });
  const test = await testContext({
    sources: [{ name: "dtc", kind: "folder", path: "in", outgoing: "up" }],
    outbound: { signon: "0161", ...outbound },
  });
  const { context, folder, setTime } = test;
  setTime(MONDAY_NOON);
  const up = joinPath(folder, "up");
  return {
    ...test,
    up,
    send: (name: string, text: string, options = {}) =>
      submit(context, name, rowsIn(text), { to: "dtc", mode: "production", ...options }),
    sent: () =>
      readdirSync(up)
        .sort()
        .map((name) => readFileSync(joinPath(up, name))),
  };
}

it("allots transmission ids for each signon and Eastern day, and never one twice", async () => {
  const { send, setTime, sent } = await outbox();
  const id = async (options) =>
    (await send("CF2DAR", PAYMENTS, { again: true, ignoreHours: true, ...options })).transmissionId;
  expect([await id({ transmissionId: 2 }), await id(), await id(), await id({ signon: "G123" })]).toEqual([2, 1, 3, 1]);
  await expect(id({ transmissionId: 3 })).rejects.toThrow(/has used transmission id 3/);
  setTime("2026-12-22T04:59Z");
  expect(await id()).toBe(4);
  setTime("2026-12-22T05:00Z");
  expect(await id()).toBe(1);
  expect(sent()[0].subarray(0, 24)).toEqual(ebcdic("PSW0161  PW1234CF2DAR002"));
});

it("refuses the same input again, however it is spelt or ordered and on any day, but not in the other mode", async () => {
  const { send, setTime, sent } = await outbox();
  await send("CF2DAR", PAYMENTS);
  const [heading, first, second] = PAYMENTS.split("\n");
  setTime("2026-12-22T12:00-05:00");
  for (const text of [PAYMENTS, [heading, second.replace("200.50", "200.5"), first].join("\r\n")])
    await expect(send("CF2DAR", text)).rejects.toThrow(/submission 1, which is sent.*--again/);
  await send("CF2DAR", PAYMENTS, { mode: "test" });
  await send("CF2DAR", PAYMENTS, { again: true });
  expect(sent()).toHaveLength(3);
});

it.each([
  ["2026-12-21T02:59-05:00", "2026-12-21 at 03:00"],
  ["2026-12-21T19:30-05:00", "2026-12-22 at 03:00"],
  ["2026-12-24T20:00-05:00", "2026-12-28 at 03:00"],
  ["2026-07-04T12:00-04:00", "2026-07-06 at 03:00"],
])("refuses at %s, and says that it opens on %s", async (at, opening) => {
  const { send, setTime, context } = await outbox();
  setTime(at);
  await expect(send("CF2DAR", PAYMENTS)).rejects.toMatchObject({
    exitCode: 3,
    message: expect.stringContaining(opening),
  });
  expect((await readStatus(context)).submissions).toEqual([]);
});

it("adds secrets only on the way out", async () => {
  setEnv({ FIRST_LINE: "PSW LINE77" });
  const { send, sent, database, logged } = await outbox({
    wrap: { DRS5: { before: [{ env: "FIRST_LINE" }], after: ["END"] } },
  });
  await send("CF2DAR", PAYMENTS);
  await send("DRS1", movements("A"));
  expect([sent()[1].subarray(0, 200), sent()[1].subarray(400)]).toEqual([
    ebcdic("PSW LINE77", 200),
    ebcdic("END", 200),
  ]);
  const kept = join(...(await database.query("SELECT bytes FROM chunks")).map(({ bytes }) => bytes));
  expect(kept).toHaveLength(400);
  for (const secret of ["PW1234", "LINE77"]) {
    expect(kept.includes(ebcdic(secret))).toBe(false);
    expect(JSON.stringify([logged, await database.query("SELECT * FROM submissions")])).not.toContain(secret);
  }
});

it("leaves what cannot go to the service, which sends it in hours or cancels it when its day is over", async () => {
  const { send, context, setTime, up, sent, logged } = await outbox();
  writeFileSync(up, "not a folder");
  await expect(send("DRS1", movements("A"))).rejects.toThrow(/Submission 1 stays in the outbox/);
  await expect(send("CF2DAR", PAYMENTS)).rejects.toThrow(/Submission 2 stays in the outbox/);
  rmSync(up);
  const turn = await byHand(context);
  const statesAt = async (at: string) => (
    setTime(at),
    await turn(),
    (await readStatus(context)).submissions.map(({ state }) => state)
  );
  expect(await statesAt("2026-12-21T18:00-05:00")).toEqual(["sent", "queued"]);
  expect(await statesAt("2026-12-22T09:00-05:00")).toEqual(["sent", "cancelled"]);
  expect(sent()).toHaveLength(1);
  expect(logged.join()).toMatch(/Submission 1 is cancelled.*"alarm"/);
});
