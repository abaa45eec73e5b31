/** A position that is kept outside the journal, with what shows that it still means the same place. */
import type { Position } from "../../recovery/cursors.js";
import { passed } from "../../recovery/cursors.js";
import type { Entry } from "../../recovery/entries.js";
import { entriesFrom, findEntry } from "../../recovery/entries.js";
import type { Journal } from "../../recovery/journal.js";
import type { Stretch } from "../../recovery/lacking.js";

const START: Position = { entry: 0, record: 0 };

/** A restored journal gives the numbers of its entries out again, but not their times. */
function proofOf(entry: Entry | undefined): string {
  return entry ? `${entry.receivedAt}/${entry.file?.id ?? entry.recordCount}` : "none";
}

export async function bookmarkAt({ id, database }: Journal, { entry, record }: Position): Promise<string> {
  return [id, entry, record, proofOf(await findEntry(database, entry))].join(" ");
}

/** Undefined unless it is one of this journal's. */
function parse(journal: Journal, bookmark: string = ""): (Position & { receivedAt: string | undefined }) | undefined {
  const [, id, entry, record, receivedAt] = /^(\S+) (\d{1,15}) (\d{1,15}) (?:(\d[^/]+)\/)?/.exec(bookmark) ?? [];
  return id === journal.id ? { entry: Number(entry), record: Number(record), receivedAt } : undefined;
}

/** Where to go on from. If the bookmark proves nothing here, that is a place early enough that nothing can be missed. */
export async function followBookmark(
  journal: Journal,
  bookmark: string | undefined,
  cursor: Position,
): Promise<Position> {
  const found = parse(journal, bookmark);
  if (!found) return START;
  const { receivedAt = "", ...position } = found;
  if (bookmark === (await bookmarkAt(journal, position))) return position;
  // A restore of the journal has undone the bookmark's entry. The target knows nothing that came in after that one.
  const reached = await findEntry(journal.database, cursor.entry);
  return position.entry > cursor.entry && reached && reached.receivedAt <= receivedAt ? cursor : START;
}

/** The entries after a bookmark that have been pruned. A consumer that is new has no claim to any. */
export async function prunedAfter(
  journal: Journal,
  bookmark: string | undefined,
  cursor: Position,
): Promise<Stretch | undefined> {
  const { entry = 0, record = 0, receivedAt } = parse(journal, bookmark) ?? {};
  if (entry === 0 && cursor.entry === 0) return undefined;
  const first = Math.max(1, record === 0 ? entry : entry + 1);
  const [oldest] = await entriesFrom(journal.database, 0, 1);
  if (!oldest || oldest.position <= first) return undefined;
  return { first, last: oldest.position - 1, after: receivedAt, before: oldest.receivedAt };
}

/** A file's rows change together, so a place inside a file stands for its start. */
export async function startOfFile({ database }: Journal, position: Position): Promise<Position> {
  const entry = await findEntry(database, position.entry);
  return entry?.file && position.record < passed(entry) ? { entry: position.entry, record: 0 } : position;
}

/** The mark that a replay leaves until the consumer next commits. */
export function replayMark(consumer: string): string {
  return `replay ${consumer}`;
}
