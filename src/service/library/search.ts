/** `dtclink records`, for a program. */
import { isIsoDate } from "../../codec/calendar.js";
import { DataError, UsageError } from "../../errors.js";
import type { Region } from "../../recovery/region.js";
import { REGIONS } from "../../recovery/region.js";
import { checkFields, checkFunctions } from "../consumers/functions.js";
import { SOUGHT_FACTS } from "../consumers/provenance.js";
import { search } from "../consumers/search.js";
import type { Context } from "../context.js";
import type { DeliveredRecord } from "./given.js";

type Sought = string | number | boolean | null;

export interface SearchOptions {
  readonly functions?: readonly string[] | undefined;
  readonly region?: Region | undefined;
  readonly type?: string | undefined;
  /** A file's creation date, or the day in New York on which a message came, like `2026-12-18`. */
  readonly day?: string | undefined;
  readonly from?: string | undefined;
  readonly to?: string | undefined;
  /** Only the last day's last file of each function and account. */
  readonly latest?: boolean | undefined;
  /** A file's id or name. */
  readonly file?: string | undefined;
  /** `18:30` or `18:30:00`. */
  readonly loadTime?: string | undefined;
  readonly cusip?: string | undefined;
  readonly participant?: string | undefined;
  /** Each field must have its value, or one of its values. */
  readonly where?: Readonly<Record<string, Sought | readonly Sought[]>> | undefined;
  readonly limit?: number | undefined;
}

const KEYS = [
  "functions",
  "region",
  "type",
  "day",
  "from",
  "to",
  "latest",
  "file",
  "loadTime",
  "cusip",
  "participant",
  "where",
  "limit",
];

/** A condition that was not understood would give the wrong records, so it is refused. */
function check(options: SearchOptions): void {
  const { functions = [], region = "production", where = {}, limit = 1 } = options;
  const stranger = Object.keys(options).find((key) => !KEYS.includes(key));
  if (stranger) throw new UsageError(`A search has no option "${stranger}". There are: ${KEYS.join(", ")}.`);
  if (!Array.isArray(functions)) throw new UsageError("The functions of a search must be a list of names.");
  if (!REGIONS.includes(region)) throw new UsageError(`The region of a search must be one of ${REGIONS.join(", ")}.`);
  if (typeof where !== "object" || Array.isArray(where))
    throw new UsageError('The `where` of a search must be an object, like { cusip: "037833100" }.');
  if (!Number.isInteger(limit) || limit < 1)
    throw new UsageError("The limit of a search must be a whole number from 1.");
  if (options.loadTime !== undefined && !/^\d\d(:\d\d){1,2}$/.test(options.loadTime))
    throw new UsageError("The loadTime of a search must be written like 18:30 or 18:30:00.");
  for (const key of ["day", "from", "to"] as const)
    if (options[key] !== undefined && !isIsoDate(options[key]))
      throw new UsageError(`The \`${key}\` of a search must be a day, written like 2026-12-18.`);
}

export async function* searchJournal(context: Context, options: SearchOptions): AsyncGenerator<DeliveredRecord> {
  check(options);
  const { functions, day, from = day, to = day, limit = Infinity } = options;
  const where = Object.entries(options.where ?? {}).map(
    ([field, sought]) => [field, [sought].flat().map((each) => String(each ?? ""))] as const,
  );
  await checkFunctions(context, "The search", functions);
  await checkFields(
    context,
    functions,
    Object.keys(options.where ?? {}).filter((name) => !SOUGHT_FACTS.includes(name)),
  );
  const onDamaged = (entries: number[]): never => {
    throw new DataError(`the search has left out damaged entries: ${entries.join(", ")}. Run \`dtclink verify\`.`);
  };
  let count = 0;
  for await (const { json } of search(context, { ...options, from, to, where }, onDamaged)) {
    yield JSON.parse(json.toString()) as DeliveredRecord;
    if (++count === limit) return;
  }
}
