/** Whether a decoded record is one that a search asks for. */
import type { Held } from "../../catalog/holds.js";
import { heldBy, leavesOf } from "../../catalog/holds.js";
import { findLayout } from "../../catalog/index.js";
import type { Layout, Value, Values } from "../../codec/layout.js";

export interface Conditions {
  readonly type?: string | undefined;
  readonly cusip?: string | undefined;
  readonly participant?: string | undefined;
  /** Each names a field, at any depth, and values of which it must have one. */
  readonly where?: readonly (readonly [field: string, values: readonly string[]])[] | undefined;
}

export interface Searched {
  readonly function: string | null;
  readonly type: string;
  readonly fields?: Values;
}

type IsField = (path: string, key: string) => boolean;

const PARTICIPANT =
  /^(.*[pP]articipant(Number|Id)?|addressee|deliverer|receiver|pledgor|pledgee|broker|agent|(paying|issuing|transfer)Agent(Number)?)$/;

/** A user's own layout says nothing of what its fields hold, and an ISO message has no layout. */
const BY_NAME: Record<Held, IsField> = {
  participant: (path, key) => PARTICIPANT.test(key) || path === "parties.id",
  security: (_, key) => /cusip|isin|securityId/i.test(key),
};

/** Whether any value under a key that passes `isField` passes `isValue`. */
function has(
  value: Value | undefined,
  isField: IsField,
  isValue: (text: string) => boolean,
  path: string = "",
): boolean {
  if (typeof value !== "object" || value === null)
    return isField(path, path.slice(path.lastIndexOf(".") + 1)) && isValue(String(value ?? ""));
  if (Array.isArray(value)) return value.some((each) => has(each, isField, isValue, path));
  return Object.entries(value).some(([key, each]) => has(each, isField, isValue, path ? `${path}.${key}` : key));
}

/** Neither case, nor the spaces around a value, nor the zeros around a number make a difference. */
export function plain(value: string): string {
  const text = value.trim();
  return /^-?\d+(\.\d+)?$/.test(text)
    ? text.replace(/^(-?)0+(?=\d)/, "$1").replace(/\.0*$|(\.\d*?)0+$/, "$1")
    : text.toUpperCase();
}

function holding(what: Held, own: readonly Layout[]): (record: Searched) => IsField {
  const known = new Map<string, IsField>();
  const find = ({ function: name, type }: Searched): IsField => {
    const dtc = findLayout(name ?? "", own)?.dtc;
    if (!dtc) return BY_NAME[what];
    const leaves = dtc.records.flatMap((each) => (each.type === type ? leavesOf(each.fields) : []));
    const paths = new Set(leaves.flatMap(([path, field]) => (heldBy(field) === what ? [path] : [])));
    return (path) => paths.has(path);
  };
  return (record) => {
    const key = `${record.function} ${record.type}`;
    if (!known.has(key)) known.set(key, find(record));
    return known.get(key)!;
  };
}

/** `own` are the user's layouts, which decode their functions in place of the catalog's. */
export function matcher(conditions: Conditions, own: readonly Layout[]): (record: Searched) => boolean {
  const { type, cusip, participant, where = [] } = conditions;
  const [securities, participants] = [holding("security", own), holding("participant", own)];
  const isCusip = (text: string): boolean => [text.trim(), text.slice(2, 11)].includes(cusip!.trim().toUpperCase());
  return (record) =>
    record.type === (type ?? record.type) &&
    (cusip === undefined || has(record.fields, securities(record), isCusip)) &&
    (participant === undefined ||
      has(record.fields, participants(record), (text) => plain(text) === plain(participant))) &&
    where.every(([name, values]) =>
      has(
        record.fields,
        (path, key) => name === path || name === key,
        (text) => values.some((each) => plain(each) === plain(text)),
      ),
    );
}
