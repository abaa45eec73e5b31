/** Which records a search asks for. */
import type { Held } from "../../catalog/holds.js";
import { heldBy, leavesOf } from "../../catalog/holds.js";
import { findLayout } from "../../catalog/index.js";
import type { Layout } from "../../codec/layout.js";
import type { Probe } from "../../codec/output/sieve.js";
import { Sieve } from "../../codec/output/sieve.js";

export interface Conditions {
  readonly type?: string | undefined;
  readonly cusip?: string | undefined;
  readonly participant?: string | undefined;
  /** Each names a field, at any depth, and values of which it must have one. */
  readonly where?: readonly (readonly [field: string, values: readonly string[]])[] | undefined;
}

const PARTICIPANT =
  /^(.*[pP]articipant(Number|Id)?|addressee|deliverer|receiver|pledgor|pledgee|broker|agent|(paying|issuing|transfer)Agent(Number)?)$/;

const NUMBER = /^-?\d+(\.\d+)?$/;

export const keyOf = (path: string): string => path.slice(path.lastIndexOf(".") + 1);

/** A user's own layout says nothing of what its fields hold, and an ISO message has no layout. */
const BY_NAME: Record<Held, Probe["isField"]> = {
  participant: (path) => PARTICIPANT.test(keyOf(path)) || path === "parties.id",
  security: (path) => /cusip|isin|securityId/i.test(keyOf(path)),
};

/** Neither case, nor the spaces around a value, nor the zeros around a number make a difference. */
export function plain(value: string): string {
  const text = value.trim();
  return NUMBER.test(text)
    ? text.replace(/^(-?)0+(?=\d)/, "$1").replace(/\.0*$|(\.\d*?)0+$/, "$1")
    : text.toUpperCase();
}

export function isOneOf(values: readonly string[]): Probe["isValue"] {
  const wanted = new Set(values.map(plain));
  if (wanted.size !== 1) return (text) => wanted.has(plain(text));
  // Most texts are ruled out by this, which takes a fraction of the time of `plain`.
  const core = plain(values[0]!).replace(/^-/, "");
  return (text) => text.toUpperCase().includes(core) && wanted.has(plain(text));
}

function isSecurity(given: string): Probe["isValue"] {
  const cusip = given.trim().toUpperCase();
  return (text) => text.includes(cusip) && (text.trim() === cusip || text.slice(2, 11) === cusip);
}

function holding(what: Held, name: string | null, type: string, own: readonly Layout[]): Probe["isField"] {
  const dtc = findLayout(name ?? "", own)?.dtc;
  if (!dtc) return BY_NAME[what];
  const leaves = dtc.records.flatMap((each) => (each.type === type ? leavesOf(each.fields) : []));
  const paths = new Set(leaves.flatMap(([path, field]) => (heldBy(field) === what ? [path] : [])));
  return (path) => paths.has(path);
}

/** `own` are the user's layouts, which decode their functions in place of the catalog's. */
export function sieveFor({ type: only, cusip, participant, where = [] }: Conditions, own: readonly Layout[]): Sieve {
  const probesOf = (name: string | null, type: string): Probe[] => {
    const probes = where.map(([field, values]): Probe => ({
      isField: (path) => field === path || field === keyOf(path),
      isValue: isOneOf(values),
    }));
    if (participant !== undefined)
      probes.unshift({ isField: holding("participant", name, type, own), isValue: isOneOf([participant]) });
    if (cusip !== undefined)
      probes.unshift({ isField: holding("security", name, type, own), isValue: isSecurity(cusip) });
    return probes;
  };
  const known = new Map<string, Probe[]>();
  return new Sieve((name, type) => {
    if (type !== (only ?? type)) return undefined;
    const key = `${name} ${type}`;
    return known.get(key) ?? known.set(key, probesOf(name, type)).get(key);
  });
}
