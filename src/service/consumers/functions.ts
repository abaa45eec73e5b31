/** Checks the names in a filter. A misspelt one would pass over the very records that it was meant to select. */
import { CATALOG, findLayout, isMessageFunction } from "../../catalog/index.js";
import type { Layout } from "../../codec/layout.js";
import { fieldColumns } from "../../codec/output/columns.js";
import { UsageError } from "../../errors.js";
import { didYouMean, nearest } from "../../nearest.js";
import { layoutsOf, savedLayouts } from "../../recovery/layouts.js";
import type { Context } from "../context.js";

const KNOWN = [
  ...CATALOG.flatMap(({ name, slices = [] }) => [name, ...slices]),
  ...["MT548", "MT530", "MT542", "MT543", "MT544", "MT545", "MT546", "MT547", "unknown"],
];

function strangersAmong(functions: readonly string[], layouts: readonly Layout[]): string[] {
  return functions.filter((each) => !/^(unknown|MT\d{3})$/i.test(each) && !findLayout(each, layouts));
}

function refusal(who: string, stranger: string, layouts: readonly Layout[]): UsageError {
  const hint = didYouMean(stranger, [...KNOWN, ...layouts.map(({ name }) => name)]);
  return new UsageError(
    `${who} asks for "${stranger}", which is no known function.${hint} \`dtclink layout\` lists them.`,
  );
}

export async function checkFunctions(
  { config, journal }: Context,
  who: string,
  functions: readonly string[] = [],
): Promise<void> {
  const layouts = functions.length > 0 ? await layoutsOf(journal) : [];
  const [stranger] = strangersAmong(functions, layouts);
  if (stranger !== undefined) throw refusal(who, stranger, layouts);
  const later = config.catalog < 2 && functions.find((each) => isMessageFunction(findLayout(each, layouts)?.layout));
  if (later)
    throw new UsageError(`${who} asks for "${later}", which is decoded only with \`catalog: 2\` in the config.`);
}

/** A misspelt field would look like a search that found nothing. Only functions that have layouts can be checked. */
export async function checkFields(
  { journal }: Context,
  functions: readonly string[] | undefined,
  fields: readonly string[],
): Promise<void> {
  const own = await layoutsOf(journal);
  const layouts = functions?.map((name) => findLayout(name, own)?.layout);
  if (!layouts?.every((each) => each !== undefined)) return;
  const stranger = fields.find(
    (name) => !JSON.stringify(layouts).includes(`${JSON.stringify(name.split(".").at(-1))}:`),
  );
  if (stranger === undefined) return;
  const meant = nearest(stranger, fieldColumns(layouts)) ?? "one that `dtclink layout` shows";
  throw new UsageError(`${functions!.join(", ")} has no field "${stranger}". Did you mean ${meant}?`);
}

/** Those that are a slip of the hand away from a name in the catalog. A short name is near too many to tell. */
function misspelt(functions: readonly string[] = [], layouts: readonly Layout[] = []): string[] {
  const isNear = (name: string): boolean =>
    name.length > 3 && nearest(name, KNOWN, name.length > 4 ? 2 : 1) !== undefined;
  return strangersAmong(functions, layouts).filter(isNear);
}

/**
 * At the start, only a misspelling is refused: any other name may be that of a layout which comes with its first file.
 * `coming` are layouts that have yet to be stored.
 */
export async function checkSpelling(
  { config, handlers, journal }: Context,
  coming: readonly Layout[] = [],
): Promise<void> {
  const layouts = [...coming, ...(journal.trialLayouts ?? []), ...(await savedLayouts(journal.database))];
  for (const { name, functions } of [...config.consumers, ...handlers]) {
    const [stranger] = misspelt(functions, layouts);
    if (stranger !== undefined) throw refusal(`Consumer ${name}`, stranger, layouts);
  }
}
