import { copybooksOf } from "../../src/config/copybooks.js";
import { parseConfig } from "../../src/config/load.js";
import { keepLayouts, openContext } from "../../src/service/context.js";
import { ingestInput } from "../../src/service/intake/files.js";
import { jobsOf } from "../../src/service/jobs.js";
import { Worker } from "../../src/service/worker.js";
import { afterTest, scratch } from "./scratch.js";
import { newDatabase } from "./servers.js";

/**
 * A service context in a new folder, with its log kept for the test to read and a clock that the test may set.
 * Under `npm run test:services` its journal is in PostgreSQL.
 */
export async function testContext(config = {}, folder = scratch()) {
  const logged: string[] = [];
  const keep = (message: string, facts = {}) => void logged.push(`${message} ${JSON.stringify(facts)}`);
  const state = process.env.TEST_POSTGRES && { state: await newDatabase(process.env.TEST_POSTGRES, folder) };
  const opened = await openContext(parseConfig({ ...state, ...config }, folder, "config"), {
    info: keep,
    warn: keep,
    error: keep,
  });
  afterTest(() => opened.journal.database.close());
  await keepLayouts(opened, await copybooksOf(opened.config));
  let time: Date | undefined;
  const context = { ...opened, now: () => time ?? new Date() };
  const ingest = (bytes: Buffer, options = {}) =>
    ingestInput(context, { source: "test", name: "file", chunks: () => [bytes] }, options);
  const setTime = (at: string | number | Date) => void (time = new Date(at));
  return { context, database: context.journal.database, folder, logged, ingest, setTime };
}

/** The service without its timers: each call gives every worker one turn. */
export async function byHand(context) {
  const workers = (await jobsOf(context)).map((job) => new Worker(context, job));
  afterTest(() => Promise.all(workers.map(({ job }) => job.close?.())));
  return async () => {
    for (const worker of workers) await worker.turn(new AbortController().signal);
  };
}
