import { arrivalOf } from "../../src/messages/arrival.js";
import { MessageIntake } from "../../src/messages/intake.js";
import { deliverAll } from "../../src/service/consumers/deliver.js";
import { ingestInput } from "../../src/service/intake/files.js";
import { readStatus } from "../../src/service/status/read.js";
import { delivered } from "./command.js";
import { testContext } from "./context.js";
import { CONTROL } from "./mdh.js";

/** A test context, with short ways to put data into its journal and to see what comes out. */
export async function testJournal(config = {}, folder?: string) {
  const test = await testContext(config, folder);
  const { context, database } = test;
  const status = () => readStatus(context);
  return {
    ...test,
    status,
    alarms: async () => (await status()).alarms.map(({ kind }) => kind),
    bring: (source: string, bytes: Buffer, options = {}) =>
      ingestInput(context, { source, name: "file", chunks: () => [bytes] }, options),
    async receive(messages: Buffer[], { source = "queue", region = "production", flow = "queue" } = {}) {
      const intake = new MessageIntake(database, source, context.log, context.now, region);
      await intake.commit(
        flow,
        messages.map((bytes) => arrivalOf({ bytes, encoding: "037", controlNumber: CONTROL })),
      );
      return intake;
    },
    records: async (path = "out") => (await deliverAll(context), delivered(test.folder, path)),
  };
}

/** Flips the lowest bit of one byte, in the first row that `where` picks. A negative place counts from the end. */
export async function flip(database, table: string, column: string, where = "1 = 1", at = -1) {
  const [{ value }] = await database.query(`SELECT ${column} AS value FROM ${table} WHERE ${where} LIMIT 1`);
  const bytes = Buffer.from(typeof value === "number" ? "0" : value);
  bytes[at < 0 ? bytes.length + at : at] ^= 1;
  const flipped = typeof value === "number" ? value ^ 1 : typeof value === "string" ? String(bytes) : bytes;
  await database.query(`UPDATE ${table} SET ${column} = ? WHERE ${where} AND ${column} = ?`, flipped, value);
}
