import { join } from "node:path";
import type { FolderSource } from "../../config/sources.js";
import { drainInbox } from "../../pickup/inbox.js";
import type { Context } from "../context.js";
import type { Ingested } from "./files.js";
import { ingestPath } from "./ingest-path.js";

export function pickUpFolder(
  context: Context,
  source: FolderSource,
  onFile: (result: Ingested) => void,
  signal?: AbortSignal,
): Promise<void> {
  const { path, encoding } = source;
  return drainInbox({
    path,
    done: source.done || join(path, "done"),
    settleMs: source.settleSeconds * 1000,
    signal,
    now: context.now,
    take: async (file, name) => onFile(await ingestPath(context, file, { encoding }, { source: source.name, name })),
  });
}
