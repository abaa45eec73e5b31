/** Where a record came from, as facts that a search can show or ask about beside the fields. */
import { leavesOf } from "../../catalog/holds.js";
import { CATALOG, findLayout } from "../../catalog/index.js";
import type { Layout } from "../../codec/layout.js";
import { Counted, fieldColumns } from "../../codec/output/columns.js";
import type { Provenance, Source } from "../../delivery/feed/parcel.js";
import { keyOf } from "./match.js";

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

interface FactNames {
  /** As a column. */
  readonly isShown: (name: string) => boolean;
  /** In `where`. */
  readonly isSought: (name: string) => boolean;
}

/** Which names stand for facts. A field keeps its name where a fact has the same. */
export function factsAmong(functions: readonly string[] | undefined, own: readonly Layout[]): FactNames {
  const layouts = functions?.flatMap((name) => findLayout(name, own)?.layout ?? []) ?? [...CATALOG, ...own];
  const isShown = (name: string): boolean => FACTS.includes(name) && !fieldColumns(layouts).includes(name);
  const isKey = (name: string): boolean =>
    layouts
      .flatMap(({ records }) => records.flatMap(({ fields }) => leavesOf(fields)))
      .some(([path]) => path === name || keyOf(path) === name);
  return { isShown, isSought: (name) => SOUGHT_FACTS.includes(name) && isShown(name) && !isKey(name) };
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
