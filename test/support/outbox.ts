import { existsSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { expect } from "vitest";
import { readInputFile } from "../../src/outbound/read/input.js";
import { alarmOf } from "../../src/service/alarms/alarm.js";
import { ingestInput } from "../../src/service/intake/files.js";
import { matchAnswers } from "../../src/service/sending/answers.js";
import { resolveSubmission } from "../../src/service/sending/resolve.js";
import { sendQueued } from "../../src/service/sending/send.js";
import { outboxStatus } from "../../src/service/sending/status.js";
import { submit } from "../../src/service/sending/submit.js";
import { testContext } from "./context.js";
import { asLines } from "./dtc-answers.js";
import { setEnv } from "./scratch.js";

export const MONDAY_NOON = "2026-12-21T12:00-05:00";
export const TUESDAY_NOON = "2026-12-22T12:00-05:00";

export const SOURCES = [
  { name: "dtc", kind: "folder", path: "in", outgoing: "up", submitFormat: "lines" },
  { name: "pse", kind: "folder", path: "pse-in", outgoing: "pse-up", submitFormat: "lines", testRegion: true },
];

export const rowsIn = (text: string) => ({
  name: "input",
  addTo: (batch) => readInputFile(Readable.from([Buffer.from(text)]), "input", batch),
});

/** An outbox with a folder for each region, at noon on a Monday. */
export async function testOutbox(outbound = {}, config = {}, inFolder?: string) {
  setEnv({ DTCLINK_CF2_PASSWORD: "PW1234" });
  const test = await testContext({ sources: SOURCES, outbound: { signon: "0161", ...outbound }, ...config }, inFolder);
  const { context, folder, setTime } = test;
  setTime(MONDAY_NOON);
  const up = join(folder, "up");
  const status = () => outboxStatus(context, 100);
  const submissions = async () => (await status()).submissions.reverse();
  const take = async (records: string[], source = "dtc") => {
    const ingested = await ingestInput(context, { source, name: "answer", chunks: () => [asLines(records)] }, {});
    expect(ingested.quarantined).toBeUndefined();
  };
  return {
    ...test,
    up,
    /** Oldest first. */
    submissions,
    alarms: async () => (await status()).alarms.map(alarmOf),
    send: (name: string, text: string, options = {}) =>
      submit(context, name, rowsIn(text), { to: "dtc", mode: "production", ...options }),
    turn: () => sendQueued(context, context.config.sources[0]),
    resolve: (id: number, as: string) => resolveSubmission(context, id, as),
    /** Takes away the files that have been sent, and gives the records of each. */
    collect: () =>
      (existsSync(up) ? readdirSync(up).filter((name) => name.endsWith(".dat")) : [])
        .sort((a, b) => Number(a.split("-")[2]) - Number(b.split("-")[2]))
        .map((name) => {
          const text = readFileSync(join(up, name), "latin1");
          rmSync(join(up, name));
          return text.split(/\r?\n/).slice(0, -1);
        }),
    /** Into the journal, and no further. */
    take,
    async answer(records: string[], source?: string) {
      await take(records, source);
      await matchAnswers(context);
      return submissions();
    },
  };
}
