import type { CodePage } from "../codec/code-page.js";
import type { Decoder } from "../codec/decode.js";
import type { Layout, RecordOf } from "../codec/layout.js";
import { UsageError } from "../errors.js";
import { didYouMean } from "../nearest.js";
import type { DtcFunction } from "./function.js";
import { ANEINP } from "./input/aneinp/layout.js";
import { BDSDEP } from "./input/bdsdep/layout.js";
import { CF2DAR } from "./input/cf2dar/layout.js";
import { DRSDOI } from "./input/drsdoi/layout.js";
import { IIDATA } from "./input/iidata/layout.js";
import { MMICDI } from "./input/mmicdi/layout.js";
import { DO } from "./messages/do.js";
import { DROP } from "./messages/drop.js";
import { PO } from "./messages/po.js";
import { RAD } from "./messages/rad.js";
import { SETA } from "./messages/seta.js";
import { APIBAL } from "./output/apibal.js";
import { BILBDS } from "./output/bilbds.js";
import { CMOPTS } from "./output/cmopts.js";
import { COLOAN } from "./output/coloan.js";
import { DRSPRO } from "./output/drspro.js";
import { DTFPART } from "./output/dtfpart/layout.js";
import { DTFTAP } from "./output/dtftap.js";
import { DWAP } from "./output/dwap.js";
import { DWCEOD } from "./output/dwceod.js";
import { ELISM, ELISMD } from "./output/elism.js";
import { EODMMI } from "./output/eodmmi.js";
import { FFSBST } from "./output/ffsbst.js";
import { MTNEID } from "./output/mtneid.js";
import { OCMOPA } from "./output/ocmopa.js";
import { PARTPO } from "./output/partpo.js";
import { RFCMMI } from "./output/rfcmmi.js";
import { SLRADJ, SLRBLC } from "./output/stock-loans.js";

// prettier-ignore
const FILES = [
  APIBAL, BILBDS, CMOPTS, COLOAN, DRSPRO, DTFPART, DTFTAP, DWAP, DWCEOD, ELISM,
  ELISMD, EODMMI, FFSBST, MTNEID, OCMOPA, PARTPO, RFCMMI, SLRADJ, SLRBLC,
] as const;

const INPUTS = [ANEINP, BDSDEP, CF2DAR, DRSDOI, IIDATA, MMICDI] as const;

const MESSAGES = [DO, DROP, PO, RAD, SETA] as const;

/** What a config's `catalog` may be. Under 1, settlement messages are `unknown`, which programs may rely on. */
export type CatalogNumber = 1 | 2;
export const LATEST_CATALOG: CatalogNumber = 2;

/** The settlement messages, which a config has from `catalog: 2` on. */
export const MESSAGE_FUNCTIONS: readonly DtcFunction[] = MESSAGES;

export function isMessageFunction(layout: Layout | undefined): boolean {
  return MESSAGE_FUNCTIONS.some((each) => each === layout);
}

const ADDED: readonly DtcFunction[] = [APIBAL, COLOAN, DTFPART, FFSBST, PARTPO, SLRADJ, SLRBLC, ...MESSAGES];

/** Whether the first catalog lacked it, so that programs may rely on its being `unknown`, or have a layout for it. */
export function isAddedFunction(dtc: DtcFunction | undefined): boolean {
  return ADDED.some((each) => each === dtc);
}

/** The functions that DTC sends as files. */
export const FILE_FUNCTIONS: readonly DtcFunction[] = FILES;
export const CATALOG: readonly DtcFunction[] = [...FILES, ...MESSAGES, ...INPUTS];

type RecordsOf<F> = F extends DtcFunction
  ? RecordOf<F, F["name"] | (F extends { slices: readonly (infer Slice extends string)[] } ? Slice : never)>
  : never;

/** Any record of the catalog, as a union on `function` and `type`. */
export type CatalogRecord = RecordsOf<(typeof FILES | typeof MESSAGES | typeof INPUTS)[number]>;

export interface NamedLayout {
  /** What records give as their function. */
  readonly name: string;
  readonly layout: Layout;
  /** Set where the layout is the catalog's. */
  readonly dtc?: DtcFunction;
  /** Set where the layout alone does not say how its records are read. */
  readonly newDecoder?: (page: CodePage) => Decoder;
}

const BY_SPELLING = new Map(
  CATALOG.flatMap((each) => [each.name, ...(each.aliases ?? []), ...(each.slices ?? [])].map((name) => [name, each])),
);

/** Finds a function by any spelling. The user's own layouts come first, so that one can correct the catalog. */
export function findLayout(spelling: string, own: readonly Layout[] = []): NamedLayout | undefined {
  const wanted = spelling.trim().toUpperCase();
  const dtc = BY_SPELLING.get(wanted);
  const name = dtc?.slices?.includes(wanted) ? wanted : dtc?.name;
  const bound = (to: string | undefined): Layout | undefined => own.find((layout) => layout.name.toUpperCase() === to);
  const exact = bound(wanted);
  // Programs know such a layout's records by its own spelling, be that `apibal` or `drop`.
  if (exact && isAddedFunction(dtc)) return { name: exact.name, layout: exact };
  const mine = exact ?? bound(dtc?.name);
  if (mine) return { name: name ?? mine.name, layout: mine };
  return dtc && name !== undefined ? { name, layout: dtc, dtc } : undefined;
}

export function requireLayout(spelling: string, own: readonly Layout[] = []): NamedLayout {
  const found = findLayout(spelling, own);
  if (found) return found;
  const names = [...CATALOG, ...own].map(({ name }) => name);
  throw new UsageError(
    `No layout is named "${spelling}".${didYouMean(spelling, names)} There are: ${names.join(", ")}.`,
  );
}

/** Whether a record's function is one that a filter names. `DWAP` covers all its slices. */
export function isAmong(name: string | null, filter: readonly string[]): boolean {
  const found = name === null ? undefined : findLayout(name);
  const spellings = [name?.toUpperCase() ?? "UNKNOWN", found?.layout.name];
  return filter.some((each) => spellings.includes(findLayout(each)?.name ?? each.toUpperCase()));
}
