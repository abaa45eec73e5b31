import { randomUUID } from "node:crypto";
import { open, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, join, resolve, sep } from "node:path";
import type { Chunks } from "../../blocking/cursor.js";
import type { Config } from "../../config/schema.js";
import type { OnProgress } from "../../reader/input.js";
import { InputFile } from "../../reader/input.js";
import type { Context } from "../context.js";
import type { IngestOptions, Ingested, Input } from "./files.js";
import { ingestInput } from "./files.js";

/** The source of files that a person or a program hands in. */
export const BY_HAND = "ingest";

type From = Omit<Input, "chunks">;

export async function ingestPath(
  context: Context,
  path: string,
  given: IngestOptions,
  onProgress?: OnProgress,
): Promise<Ingested> {
  const from = { source: BY_HAND, name: basename(path) };
  const isOfTest = !given.region && liesInTestSource(context.config, path);
  const options: IngestOptions = isOfTest ? { ...given, region: "test" } : given;
  const file = await InputFile.open(path);
  try {
    if (file.size === undefined) return await ingestStream(context, from, file.chunks(), options);
    return await ingestInput(context, { ...from, chunks: () => file.chunks(onProgress) }, options);
  } finally {
    await file.close();
  }
}

/** Whether the nearest source's folder around a file, such as its `done`, belongs to the test region alone. */
function liesInTestSource({ sources }: Config, path: string): boolean {
  const around = sources
    .flatMap((each) =>
      each.kind === "folder" ? [each.path, each.done || each.path].map((folder) => ({ ...each, folder })) : [],
    )
    .filter(({ folder }) => resolve(path).startsWith(resolve(folder) + sep));
  const nearest = Math.max(...around.map(({ folder }) => folder.length));
  return around.length > 0 && around.every(({ folder, testRegion }) => testRegion || folder.length < nearest);
}

/** Quarantine needs the bytes a second time, so a stream goes to a private file that has no name and dies with the process. */
export async function ingestStream(
  context: Context,
  from: From,
  chunks: Chunks,
  options: IngestOptions,
): Promise<Ingested> {
  const path = join(tmpdir(), `dtclink-${randomUUID()}`);
  const handle = await open(path, "wx+", 0o600);
  try {
    await rm(path);
    await writeFile(handle, chunks);
    const spool = new InputFile(from.name, handle, (await handle.stat()).size);
    return await ingestInput(context, { ...from, chunks: () => spool.chunks() }, options);
  } finally {
    await handle.close();
  }
}
