/** Where a record came from, as facts that a search can show or ask about beside the fields. */
import { CATALOG, findLayout } from "../../catalog/index.js";
import { Counted, fieldColumns } from "../../codec/columns.js";
import type { Layout } from "../../codec/layout.js";
import type { Provenance, Source } from "../../delivery/parcel.js";

const SOURCE_KEYS = [
  ...["name", "region", "file", "creationDate", "loadTime", "recordCount"],
  ...["controlNumber", "flag", "account", "destination", "sequenceNumber", "messageId"],
] as (keyof Source)[];

export const FACTS = [
  "id",
  "fileId",
  "receivedAt",
  "source.recordNumber",
  ...SOURCE_KEYS.map((key) => `source.${key}`),
];

/** Those that `where` takes. There `id` and `receivedAt` are a field's key, at any depth. */
export const SOUGHT_FACTS = FACTS.filter((name) => name !== "id" && name !== "receivedAt");

/** A field keeps its name where a fact has the same. */
export function isFactAmong(
  functions: readonly string[] | undefined,
  own: readonly Layout[],
): (name: string) => boolean {
  const layouts = functions?.flatMap((name) => findLayout(name, own)?.layout ?? []) ?? [...CATALOG, ...own];
  return (name) => FACTS.includes(name) && !fieldColumns(layouts).includes(name);
}

/** The facts of a run, by name. */
export function factsOf({
  source,
  receivedAt,
  id,
  firstNumber,
}: Provenance): Record<string, Counted | string | number | null | undefined> {
  const isFile = firstNumber !== undefined;
  return {
    ...Object.fromEntries(SOURCE_KEYS.map((key) => [`source.${key}`, source[key]])),
    id: isFile ? new Counted(firstNumber, id) : id,
    fileId: isFile ? id.slice(0, -1) : null,
    receivedAt,
    "source.recordNumber": isFile ? new Counted(firstNumber) : null,
  };
}
