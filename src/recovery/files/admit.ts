/** A file's way into the journal: as new data, as a duplicate, or as the repair of a damaged copy. */
import { findLayout } from "../../catalog/index.js";
import type { StagedContent } from "../contents.js";
import { discardContent } from "../contents.js";
import type { Sql } from "../database.js";
import { one } from "../database.js";
import { appendEntry, findEntry, rewriteEntry } from "../entries.js";
import type { Checked } from "../integrity/checksums.js";
import { insertChecked, isSound, updateChecked } from "../integrity/checksums.js";
import { clearDamage, entryAt } from "../integrity/damage.js";
import { isEntrySound } from "../integrity/verify.js";
import type { Origin, Region } from "../region.js";
import { REGIONS } from "../region.js";
import type { Arrival } from "./arrivals.js";
import { arrivalsOfDay, noteArrival } from "./arrivals.js";
import { fileId, isNewAgain, ofAccount } from "./identity.js";

export interface ProvedFile extends Origin, Pick<Arrival, "signon" | "loadTime" | "loaded"> {
  readonly name: string;
  readonly receivedAt: string;
  /** The name of the layout that decodes it. */
  readonly function: string;
  /** The function that it is known by. */
  readonly dtcFunction: string;
  readonly creationDate: string | null;
  /** Neither a header nor the user gave that date, so a copy may be held under another. */
  readonly isDateInferred?: boolean;
  /** What format 1 knew an AutoRoute file by, since it took the header and trailer for records. */
  readonly withEnvelope?: { readonly dtcFunction: string; readonly digest: string };
  /** Of the records alone. The first is kept; any other is what format 1 made of them under a user's layout. */
  readonly digests: readonly [string, ...string[]];
  readonly encoding: string;
  readonly framing: string;
  readonly header: Buffer | null;
  readonly content: StagedContent;
}

export interface Admitted {
  readonly entry: number;
  readonly function: string;
  readonly creationDate: string | null;
  readonly records: number;
  /** The journal held this data already, as `entry`, and nothing was added. */
  readonly duplicate: boolean;
  /** The journal's copy was damaged, and this one has taken its place. */
  readonly repaired?: true;
  /** It is new, but a later load of its day was taken in before it. */
  readonly superseded?: true;
}

type FileRow = Checked<"files"> & {
  entry: number;
  id: string;
  function: string;
  creation_date: string | null;
  name: string;
  header: Buffer | null;
  content: number;
};

export async function admitFile(sql: Sql, file: ProvedFile): Promise<Admitted> {
  const { region, dtcFunction, loaded } = file;
  const alike = await findAlike(sql, file);
  // A file that is fetched again is no arrival of a later day.
  const creationDate = (file.isDateInferred ? alike[0]?.creation_date : undefined) ?? file.creationDate;
  const load = { ...file, function: dtcFunction };
  const day = creationDate === null ? [] : await arrivalsOfDay(sql, region, dtcFunction, creationDate);
  const entries = alike.map(({ entry }) => entry);
  const seen = day.find((each) => loaded !== "" && each.loaded === loaded && entries.includes(each.entry));
  const again = alike.length > 0 && !seen && isNewAgain(load, entries, day);
  const earlier = again ? undefined : (alike.find(({ entry }) => entry === seen?.entry) ?? alike[0]);
  const entry = earlier?.entry ?? (await appendEntry(sql, { ...file, recordCount: file.content.recordCount }));
  if (!earlier)
    await insertFile(sql, entry, fileId(dtcFunction, creationDate, file.digests[0], again ? loaded : undefined), file);
  const repaired = earlier && (await repair(sql, alike, file));
  if (creationDate !== null) await noteArrival(sql, { ...load, creationDate, entry });
  const superseded = !earlier && loaded !== "" && ofAccount(day, load).some((each) => each.loaded > loaded);
  return {
    entry: repaired ?? entry,
    function: file.function,
    creationDate,
    records: file.content.recordCount,
    duplicate: earlier !== undefined,
    ...(repaired !== undefined && { repaired: true }),
    ...(superseded && { superseded }),
  };
}

async function insertFile(sql: Sql, entry: number, id: string, file: ProvedFile): Promise<void> {
  const { region, name, framing, header } = file;
  await insertChecked(sql, "files", {
    ...{ entry, id, region, name, framing, header },
    function: file.function,
    dtc_function: file.dtcFunction,
    creation_date: file.creationDate,
    digest: file.digests[0],
    content: await file.content.seal(sql),
    admitted_at: file.receivedAt,
  });
}

/** Whether any file could turn out to be the same as one of this function and day. */
export async function hasFilesOf(sql: Sql, region: Region, name: string, day: string | null): Promise<boolean> {
  const found = await one(
    sql,
    `SELECT entry FROM files WHERE dtc_function = ? AND region = ?
       AND (creation_date IS NULL OR creation_date = COALESCE(?, creation_date)) LIMIT 1`,
    ...[name, region, day],
  );
  return found !== undefined;
}

/**
 * The day's files with the same records, newest first. A file with no header has no date, so it is taken for any day's
 * copy. The first dated copy then gives it its date, which keeps the same records of a later day from being dropped too.
 */
async function findAlike(sql: Sql, file: ProvedFile): Promise<FileRow[]> {
  const { region, dtcFunction, digests, creationDate, withEnvelope } = file;
  const known = (name: string, among: readonly string[]): Promise<FileRow[]> =>
    sql.query(
      `SELECT * FROM files WHERE dtc_function = ? AND digest IN (${among.map(() => "?").join()}) AND region = ? ORDER BY entry DESC`,
      ...[name, ...among, region],
    );
  const same = await known(dtcFunction, digests);
  if (withEnvelope) same.push(...(await known(withEnvelope.dtcFunction, [withEnvelope.digest])));
  const dated = same.filter(({ creation_date: date }) => creationDate === null || date === creationDate);
  for (const row of await damagedNamesakes(sql, file))
    if (!dated.some(({ entry }) => entry === row.entry)) dated.push(row);
  const undated = same.find(({ creation_date: date }) => date === null);
  if (dated.length > 0) return dated;
  if (!undated) {
    // An inferred date is no evidence that two files with the same records are different days' data.
    const mayBeInferred =
      file.header !== null && findLayout(dtcFunction)?.dtc?.headerless && file.content.recordCount > 0;
    return same.filter(({ header }) => file.isDateInferred || (mayBeInferred && header === null));
  }
  await updateChecked(sql, "files", ["entry", undated.entry], { creation_date: creationDate });
  return sql.query("SELECT * FROM files WHERE entry = ?", undated.entry);
}

/** The ids that a file is given as new data, and as a later load. */
function idsFor({ dtcFunction, creationDate, digests, loaded }: ProvedFile): string[] {
  return [undefined, loaded].map((each) => fileId(dtcFunction, creationDate, digests[0], each));
}

/** A row whose function, date, digest or region is damaged is still known by its id. */
async function damagedNamesakes(sql: Sql, file: ProvedFile): Promise<FileRow[]> {
  const other = REGIONS.find((each) => each !== file.region)!;
  const rows = await sql.query<FileRow>(
    "SELECT * FROM files WHERE id IN (?, ?) AND region <> ?",
    ...idsFor(file),
    other,
  );
  return rows.filter((row) => !isSound("files", row));
}

/** Puts the copy in the place of the first damaged entry, which keeps its ids. Returns that entry. */
async function repair(sql: Sql, alike: readonly FileRow[], copy: ProvedFile): Promise<number | undefined> {
  for (const row of alike.toReversed()) {
    const old = await findEntry(sql, row.entry);
    if (!old || (await isEntrySound(sql, old))) continue;
    const { source, receivedAt } = old.sound ? old : copy;
    await rewriteEntry(sql, row.entry, { ...copy, source, receivedAt, recordCount: copy.content.recordCount });
    await sql.query("DELETE FROM files WHERE entry = ?", row.entry);
    if (isSound("files", row)) {
      await discardContent(sql, row.content);
      await insertFile(sql, row.entry, row.id, {
        ...copy,
        name: row.name,
        function: row.function,
        creationDate: row.creation_date,
      });
    } else {
      // Its `content` may name another file's bytes, so those are left alone.
      await insertFile(sql, row.entry, idOfDamaged(row, copy), copy);
    }
    await clearDamage(sql, entryAt(row.entry));
    return row.entry;
  }
  return undefined;
}

/** The row's own id stands, unless the checksum shows that the id is the very thing that was damaged. */
function idOfDamaged(row: FileRow, copy: ProvedFile): string {
  return idsFor(copy).find((id) => isSound("files", { ...row, id })) ?? row.id;
}
