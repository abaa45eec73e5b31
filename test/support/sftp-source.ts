import { pickUp } from "../../src/service/intake/sources.js";
import { readStatus } from "../../src/service/status/read.js";
import { testContext } from "./context.js";
import { afterTest, scratch } from "./scratch.js";
import type { Habits } from "./sftp-mailbox.js";
import { SftpMailbox } from "./sftp-mailbox.js";

/** A mailbox, and a context with one source that reads it. */
export async function mailboxSource(habits: Habits = {}, keys = {}) {
  const [box, folder] = [await SftpMailbox.start(habits), scratch()];
  afterTest(() => box.close());
  const config = { sources: [{ name: "cf2", ...box.config(folder), spool: "spool", settleSeconds: 0, ...keys }] };
  const test = await testContext(config, folder);
  const [source] = test.context.config.sources;
  return {
    ...test,
    box,
    config,
    source,
    fetch: () => pickUp(test.context, source, {}),
    status: () => readStatus(test.context),
  };
}
