/** A position that is kept outside the journal, with what shows that it still means the same place. */
import type { Position } from "../recovery/cursors.js";
import type { Entry } from "../recovery/entries.js";
import { findEntry } from "../recovery/entries.js";
import type { Journal } from "../recovery/journal.js";

const START: Position = { entry: 0, record: 0 };

/** A restored journal gives the numbers of its entries out again, but not their times. */
function proofOf(entry: Entry | undefined): string {
  return entry ? `${entry.receivedAt}/${entry.file?.id ?? entry.recordCount}` : "none";
}

export async function bookmarkAt({ id, database }: Journal, { entry, record }: Position): Promise<string> {
  return [id, entry, record, proofOf(await findEntry(database, entry))].join(" ");
}

/** Where to go on from. If the bookmark proves nothing here, that is a place early enough that nothing can be missed. */
export async function followBookmark(
  journal: Journal,
  bookmark: string | undefined,
  cursor: Position,
): Promise<Position> {
  const [, id, entry, record] = /^(\S+) (\d{1,15}) (\d{1,15}) /.exec(bookmark ?? "") ?? [];
  if (id !== journal.id) return START;
  const position = { entry: Number(entry), record: Number(record) };
  if (bookmark === (await bookmarkAt(journal, position))) return position;
  return position.entry > cursor.entry ? cursor : START;
}

/** The mark that a replay leaves until the consumer next commits. */
export function replayMark(consumer: string): string {
  return `replay ${consumer}`;
}
