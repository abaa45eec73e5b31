/** Output whose guide gives it no file header, and records that have a prefix. Each record names its function, or the user does. */
import type { DataSet } from "../../blocking/data-set.js";
import type { NamedLayout } from "../../catalog/index.js";
import { findLayout } from "../../catalog/index.js";
import type { Plan } from "../../ccfdtfdb/plan.js";
import { icmRecordType } from "../../messages/body.js";
import { PREFIX } from "../../messages/prefix.js";
import type { PlanHints } from "../options.js";
import { givenLayout, pagesOf } from "../options.js";
import { planByLayout } from "./by-layout.js";
import { firstRecords, startsWithPrefix } from "./prefixed.js";

export async function planIfSelfNamed(dataSet: DataSet, hints: PlanHints): Promise<Plan | undefined> {
  const given = givenLayout(hints);
  const { bytes } = await dataSet.sample();
  for (const page of pagesOf(hints)) {
    const behind = (start: number, named: NamedLayout): Promise<Plan> => {
      const margins = hints.margins ?? (start > 0 ? { start, end: 0 } : undefined);
      return planByLayout(dataSet, { ...hints, margins }, page, named);
    };
    if (given?.dtc && startsWithPrefix(bytes, given, page)) return behind(PREFIX.length, given);
    if (given) continue;
    for (const { start, prefix } of firstRecords(bytes, page)) {
      const name = icmRecordType(start, page) ?? "";
      const dtc = findLayout(name)?.dtc;
      if (dtc && (dtc.headerless || prefix > 0)) return behind(prefix, findLayout(name, hints.layouts)!);
    }
  }
  return undefined;
}
