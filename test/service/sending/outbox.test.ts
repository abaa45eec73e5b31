import { readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join as joinPath } from "node:path";
import { Readable } from "node:stream";
import { expect, it } from "vitest";
import { readInputFile } from "../../../src/outbound/read-input.js";
import { matchAnswers } from "../../../src/service/sending/answers.js";
import { submit } from "../../../src/service/sending/submit.js";
import { readStatus } from "../../../src/service/status/read.js";
import { ebcdic, join, row } from "../../support/bytes.js";
import { byHand, testContext } from "../../support/context.js";
import { PAYMENTS, movements } from "../../support/inputs.js";
import { setEnv } from "../../support/scratch.js";

const MONDAY_NOON = "2026-12-21T12:00-05:00";

async function outbox(outbound = {}, source = {}) {
  setEnv({ DTCLINK_CF2_PASSWORD: "PW1234" });
  const test = await testContext({
    sources: [{ name: "dtc", kind: "folder", path: "in", outgoing: "up", ...source }],
    outbound: { signon: "0161", ...outbound },
  });
  const { context, folder, ingest, setTime } = test;
  setTime(MONDAY_NOON);
  const up = joinPath(folder, "up");
  return {
    ...test,
    up,
    send: (name: string, text: string, options = {}) =>
      submit(
        context,
        name,
        { name: "input", addTo: (batch) => readInputFile(Readable.from([Buffer.from(text)]), "input", batch) },
        { to: "dtc", mode: "production", ...options },
      ),
    sent: () =>
      readdirSync(up)
        .sort()
        .map((name) => readFileSync(joinPath(up, name))),
    async answer(...records: Buffer[]) {
      expect((await ingest(join(...records))).quarantined).toBeUndefined();
      await matchAnswers(context);
      return (await readStatus(context)).submissions.reverse();
    },
  };
}

const control = (id: string, status: string, more = {}) =>
  ebcdic(
    row(130, {
      1: "CTL",
      8: "0161",
      20: "122126",
      26: "CF2DAR",
      32: id,
      35: "AP",
      37: status,
      40: "00000000",
      48: "120100120101",
      ...more,
    }),
  );
const audit = (id: string, count: number, cents: number) =>
  ebcdic(
    row(130, {
      1: "ADT",
      8: "0161",
      12: "CF2DAR",
      18: id,
      21: String(count).padStart(8, "0"),
      29: String(cents).padStart(17, "0"),
    }),
  );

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

it("matches acknowledgements, and raises an alarm when DTC's audit total is not ours", async () => {
  const { send, answer, context } = await outbox();
  for (let count = 0; count < 5; count++) await send("CF2DAR", PAYMENTS, { again: true });
  await answer(control("001", "000"), audit("001", 2, 30075));
  await answer(control("001", "999"), audit("001", 0, 0));
  await answer(control("002", "777"), audit("002", 0, 0));
  await answer(control("003", "000"), audit("003", 2, 30076));
  await answer(
    ebcdic(row(130, { 1: "ERR", 8: "0161", 20: "122126", 26: "CF2DAR", 32: "004", 37: "222", 45: "120100120101" })),
  );
  expect(await answer(control("005", "000", { 20: "121826" }), audit("005", 2, 30075))).toMatchObject([
    { state: "accepted", alarm: false },
    { state: "rejected", alarm: true, note: expect.stringContaining("CTL:777") },
    { state: "accepted", alarm: true, note: expect.stringMatching(/300\.76.*300\.75/) },
    { state: "rejected", note: expect.stringContaining("password") },
    { state: "sent" },
  ]);
  expect((await readStatus(context)).alarms).toHaveLength(3);
});

it("matches returned records to the submission that held them", async () => {
  const { send, sent, answer } = await outbox();
  await send("DRS1", movements("A", "B"));
  await send("DRS1", movements("C", "D"));
  const back = (file: number, index: number, feedback: string) =>
    join(ebcdic(feedback), sent()[file].subarray(index * 200 + 1, index * 200 + 200));
  expect(await answer(back(0, 0, "*"))).toMatchObject([{ state: "sent" }, { state: "sent" }]);
  expect(await answer(back(0, 1, "*"), back(1, 1, "?"), ebcdic("AAAH9AAN", 40), back(1, 0, "*"))).toMatchObject([
    { state: "accepted" },
    { state: "rejected", note: expect.stringMatching(/1 of its 2 records.*Record 2: The participant is not eligible/) },
  ]);
});

it("sends an MT530, which carries no mode, only to the region that its mode names, and matches its status", async () => {
  const command = JSON.stringify({ senderReference: "REF1", command: "AUTH", scope: "GLBL" });
  await expect((await outbox()).send("MT530", command, { mode: "test" })).rejects.toThrow(/testRegion/);
  const { send, answer } = await outbox({}, { testRegion: true });
  await expect(send("MT530", command)).rejects.toThrow(/testRegion/);
  await send("MT530", command, { mode: "test" });
  const lines = [
    "{1:F01}{2:O548}{4:",
    ":16R:GENL",
    ":16R:LINK",
    ":20C::RELA//REF1",
    ":16S:LINK",
    ":16R:STAT",
    ":25D::IPRC/DTCY/RJCI",
    ":16S:STAT",
    ":16S:GENL",
    "-}",
  ];
  expect(await answer(Buffer.from(lines.join("\r\n")))).toMatchObject([{ state: "rejected" }]);
});
