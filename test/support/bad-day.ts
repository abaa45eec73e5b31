import { findSubmission, moveSubmission } from "../../src/recovery/outbox/submissions.js";
import { readStatus } from "../../src/service/status/read.js";
import { byHand } from "./context.js";
import { sample } from "./dtc-files.js";
import { PAYMENTS } from "./inputs.js";
import { SOURCES, testOutbox } from "./outbox.js";
import { webhook } from "./webhook.js";

export const IN_DOUBT = "Its file is gone, and may have been collected.";

/** A Monday evening with all 24 DWAP slices late, a consumer parked and a payment in doubt. */
export async function badDay(config = {}) {
  const books = { ...(await webhook([[403]])).config, name: "books" };
  const sources = [{ ...SOURCES[0], functions: ["DWAP"] }];
  const test = await testOutbox({}, { sources, consumers: [books], http: { port: 0 }, ...config });
  const { context, database } = test;
  const sent = await test.send("CF2DAR", PAYMENTS).then(() => findSubmission(database, 1));
  await database.transaction((sql) => moveSubmission(sql, sent, { state: "in doubt", note: IN_DOUBT }, context.now()));
  await test.ingest(sample("OCMOPA"));
  const turn = await byHand(context);
  test.setTime("2026-12-21T18:00-05:00");
  await turn();
  return { ...test, turn, status: () => readStatus(context) };
}
