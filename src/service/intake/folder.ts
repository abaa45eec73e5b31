import { join } from "node:path";
import { foldersOf } from "../../config/rules.js";
import type { FolderSource } from "../../config/sources.js";
import { UnfinishedError } from "../../errors.js";
import { drainInbox } from "../../pickup/inbox/drain.js";
import type { InputFile } from "../../reader/input.js";
import { isMarked, mark } from "../../recovery/marks.js";
import type { Context } from "../context.js";
import type { Ingested } from "./files.js";
import { ingestInput } from "./files.js";
import { Waiting } from "./waiting.js";

export function pickUpFolder(
  context: Context,
  source: FolderSource,
  onFile: (result: Ingested) => void,
  signal?: AbortSignal,
): Promise<void> {
  const { config, journal, now } = context;
  const { path, encoding } = source;
  const keyOf = (version: string): string => `fetched ${source.name} ${version}`;

  async function take(waiting: Waiting, file: InputFile, version: string): Promise<boolean> {
    const { name } = file;
    const known = waiting.unchanged(name, version);
    let reason = known?.reason;
    if (!known || known.isOver) {
      try {
        const input = { source: source.name, name, chunks: () => file.chunks(), throwUnfinished: !known };
        onFile(await ingestInput(context, input, { encoding }));
        return true;
      } catch (error) {
        if (!(error instanceof UnfinishedError)) throw error;
        reason = error.reason;
      }
    }
    waiting.add(name, { reason: reason! }, version);
    return false;
  }

  return Waiting.during(context, source, signal, (waiting) =>
    drainInbox({
      ...source,
      done: source.done ?? join(path, "done"),
      ownFolders: [join(path, "done"), ...foldersOf(config)],
      settleMs: source.settleSeconds * 1000,
      signal,
      now,
      take: (file, version) => take(waiting, file, version),
      left: {
        has: (version) => isMarked(journal.database, keyOf(version)),
        add: async (version) => void (await journal.database.transaction((sql) => mark(sql, keyOf(version), now()))),
      },
      wait: (name, why) => waiting.add(name, why),
    }),
  );
}
