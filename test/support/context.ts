import { parseConfig } from "../../src/service/config.js";
import { openContext } from "../../src/service/context.js";
import { ingestInput } from "../../src/service/file-intake.js";
import { afterTest, scratch } from "./scratch.js";

/** A service context in a new folder, with its log kept for the test to read. */
export async function testContext(config = {}, folder = scratch()) {
  const logged: string[] = [];
  const keep = (message: string, facts = {}) => void logged.push(`${message} ${JSON.stringify(facts)}`);
  const context = await openContext(parseConfig(config, folder, "config"), { info: keep, warn: keep, error: keep });
  afterTest(() => context.journal.database.close());
  const ingest = (bytes: Buffer, options = {}) =>
    ingestInput(context, { source: "test", name: "file", chunks: () => [bytes] }, options);
  return { context, database: context.journal.database, folder, logged, ingest };
}
