import { loadConfig } from "../config/load.js";
import type { Log } from "../log.js";
import type { Delivered } from "../service/consumers/deliver.js";
import type { Context } from "../service/context.js";
import { openContext } from "../service/context.js";
import { createLog } from "../service/status/log.js";
import type { JournalFlags } from "./flags.js";
import { say } from "./terminal.js";

export function logFor({ logFormat = "text", quiet }: JournalFlags): Log {
  return createLog({ format: logFormat, level: quiet ? "warn" : "info", write: say });
}

export async function withJournal(flags: JournalFlags, work: (context: Context) => Promise<void>): Promise<void> {
  const context = await openContext(loadConfig(flags.config), logFor(flags));
  try {
    await work(context);
  } finally {
    await context.journal.database.close();
  }
}

/** Records with problems are delivered, and the command then exits 1. */
export function failOnProblems(deliveries: readonly Delivered[]): void {
  if (deliveries.some(({ withProblems }) => withProblems > 0)) process.exitCode = 1;
}
