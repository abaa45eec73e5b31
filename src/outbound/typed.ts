/** The records that `encode` takes, as types. */
import type { ANEINP } from "../catalog/input/aneinp/layout.js";
import type { BDSDEP } from "../catalog/input/bdsdep/layout.js";
import type { CF2DAR } from "../catalog/input/cf2dar/layout.js";
import type { DRSDOI } from "../catalog/input/drsdoi/layout.js";
import type { IIDATA } from "../catalog/input/iidata/layout.js";
import type { MMICDI } from "../catalog/input/mmicdi/layout.js";
import type { Layout, RecordOf } from "../codec/layout.js";
import type { DeliverOrderFields } from "../iso15022/deliver-order/read.js";
import type { Mt530Fields } from "../iso15022/mt530/read.js";

type Loose<T> = T extends readonly (infer Entry)[]
  ? readonly Loose<Entry>[]
  : T extends object
    ? { readonly [Key in keyof T]?: Loose<T[Key]> }
    : T;

/** Any field may be left out. So may `type`, where the function has only one. */
export type InputOf<L extends Layout, Type = string> =
  RecordOf<L> extends infer R
    ? R extends { type: Type; fields: object }
      ? { readonly type?: R["type"]; readonly fields: Loose<R["fields"]> }
      : never
    : never;

export interface Inputs {
  ANEINP: InputOf<typeof ANEINP>;
  BDSDEP: InputOf<typeof BDSDEP>;
  CF2DAR: InputOf<typeof CF2DAR, "payment">;
  DRSDOI: InputOf<typeof DRSDOI>;
  IIDATA: InputOf<typeof IIDATA, "common" | "detail" | "trailer">;
  MMICDI: InputOf<typeof MMICDI>;
  MT530: { readonly type?: "command"; readonly fields: Loose<Mt530Fields> };
  MT542: { readonly type?: "message"; readonly fields: Loose<DeliverOrderFields> };
  MT543: Inputs["MT542"];
}
