/** Which files hold DTC's last word on a day. That goes by when DTC made them, not by when they came. */
import { easternDay } from "../../catalog/clock.js";
import { findLayout, isAmong } from "../../catalog/index.js";
import type { Sql } from "../database.js";
import { one } from "../database.js";
import type { Region } from "../region.js";

/** One coming of a file. Two snapshots with the same records are two loads of one entry. */
export interface Load {
  readonly entry: number;
  readonly function: string;
  readonly file: string;
  readonly creationDate: string | null;
  /** The creation date, or else the day on which it came. */
  readonly day: string;
  /** Empty if nothing names the account. */
  readonly signon: string;
  /** When DTC loaded it, like `2026-12-18 09:30:00`. Empty where that is not known, as for a reload. */
  readonly loaded: string;
  /** Null once its records have been pruned. */
  readonly records: number | null;
}

export interface LastLoad extends Load {
  /** Files of the same day with other records, of which nothing shows whether they are earlier or later. */
  readonly rivals: readonly string[];
}

export interface Scope {
  readonly region: Region;
  /** A function with slices is taken as a whole, unless this names its slices. */
  readonly functions?: readonly string[] | undefined;
  readonly from?: string | undefined;
  readonly to?: string | undefined;
  /** The last files of every day, and not of the last day alone. */
  readonly eachDay?: boolean | undefined;
}

/** Production, unless all that the journal holds is from the test region. */
export async function usualRegion(sql: Sql): Promise<Region> {
  const has = (region: Region): Promise<unknown> =>
    one(sql, "SELECT position FROM entries WHERE region = ? LIMIT 1", region);
  return !(await has("production")) && (await has("test")) ? "test" : "production";
}

/** For each function and account, the last day's last file; or its slices, where they do not replace each other. */
export async function lastLoads(sql: Sql, scope: Scope): Promise<LastLoad[]> {
  const { functions, eachDay } = scope;
  const families = groups(
    await loadsIn(sql, scope),
    ({ function: name }) => functions?.find((each) => isAmong(name, [each])) ?? findLayout(name)?.layout.name ?? name,
  );
  return families
    .flatMap(byAccount)
    .flatMap((loads) => {
      const days = groups(loads, ({ day }) => day);
      return eachDay ? days : days.slice(-1);
    })
    .flatMap((day) => {
      const dtc = findLayout(day[0]!.function)?.dtc;
      const placeOf = ([load]: Load[]): number => dtc?.slices?.indexOf(load!.function) ?? 0;
      const slices = groups(day, ({ function: name }) => name).sort((a, b) => placeOf(a) - placeOf(b));
      return dtc?.schedule?.cumulative ? slices.slice(-1) : slices;
    })
    .map(lastOf);
}

async function loadsIn(sql: Sql, { region, from = "", to = "9" }: Scope): Promise<Load[]> {
  const rows = await sql.query<Omit<Load, "day"> & { loadTime: string; admittedAt: string }>(
    `SELECT files.entry, dtc_function AS "function", name AS "file", files.creation_date AS "creationDate",
            COALESCE(signon, '') AS signon, COALESCE(loaded, '') AS loaded, COALESCE(load_time, '') AS "loadTime",
            record_count AS records, admitted_at AS "admittedAt"
     FROM files
     LEFT JOIN entries ON position = files.entry
     LEFT JOIN arrivals ON arrivals.creation_date = files.creation_date AND arrivals.function = dtc_function
       AND arrivals.region = files.region AND arrivals.entry = files.entry
     WHERE files.region = ? AND (files.creation_date IS NULL OR files.creation_date BETWEEN ? AND ?)
     ORDER BY files.entry`,
    ...[region, from, to],
  );
  return rows.flatMap(({ loadTime, admittedAt, ...row }) => {
    const load = { ...row, day: row.creationDate ?? easternDay(new Date(admittedAt)) };
    if (load.day < from || load.day > to) return [];
    if (loadTime) return { ...load, loaded: `${load.creationDate} ${loadTime}` };
    // Where a day has several snapshots, one that was loaded on a later day may be any of them.
    return hasSnapshots(load) ? { ...load, loaded: "" } : load;
  });
}

function hasSnapshots({ function: name }: Load): boolean {
  const dtc = findLayout(name)?.dtc;
  return dtc?.schedule?.cumulative === true && !dtc.slices;
}

/** In the order of their keys. */
function groups(loads: readonly Load[], keyOf: (load: Load) => string): Load[][] {
  const found = new Map<string, Load[]>();
  for (const load of loads) {
    const key = keyOf(load);
    if (!found.get(key)?.push(load)) found.set(key, [load]);
  }
  return [...found.keys()].sort().map((key) => found.get(key)!);
}

/** A file that names no account is taken for the only one that there is. Among several it stands alone. */
function byAccount(loads: Load[]): Load[][] {
  const named = new Set(loads.map(({ signon }) => signon).filter(Boolean));
  if (named.size > 1) return groups(loads, ({ signon }) => signon);
  const [signon = ""] = named;
  return [loads.map((load) => ({ ...load, signon }))];
}

/** Of one function, day and account, in the order in which they came. */
function lastOf(loads: readonly Load[]): LastLoad {
  // A snapshot has a record for each transaction that those before it have, so one with more records is later.
  const size = (load: Load): number => (hasSnapshots(load) ? (load.records ?? 0) : 0);
  const timed = groups(loads, ({ loaded }) => loaded)
    .flat()
    .filter(({ loaded }) => loaded !== "");
  const untimed = loads.filter((load) => !timed.some(({ entry }) => entry === load.entry));
  const last = [...untimed, ...timed.slice(-1)].reduce((best, each) => (size(each) >= size(best) ? each : best));
  const rivals = untimed.filter((each) => each.entry !== last.entry && size(each) === size(last));
  return { ...last, rivals: [...new Set(rivals.map(({ file }) => file))] };
}

export function describeRivals({ file, function: name, rivals }: LastLoad): string {
  return `${file} may not be the day's last ${name}: nothing says when DTC made ${rivals.join(", ")}, with other records.`;
}
