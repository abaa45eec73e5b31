/** Output whose guide gives it no file header, and records that have a prefix. Each record names its function. */
import type { DataSet } from "../../blocking/data-set.js";
import { findLayout } from "../../catalog/index.js";
import type { Plan } from "../../ccfdtfdb/plan.js";
import { icmRecordType } from "../../messages/body.js";
import type { PlanHints } from "../options.js";
import { givenLayout, pagesOf } from "../options.js";
import { planByLayout } from "./by-layout.js";
import { firstRecords } from "./prefixed.js";

export async function planIfSelfNamed(dataSet: DataSet, hints: PlanHints): Promise<Plan | undefined> {
  const given = givenLayout(hints);
  const { bytes } = await dataSet.sample();
  for (const page of pagesOf(hints)) {
    for (const { start, prefix } of firstRecords(bytes, page)) {
      const name = icmRecordType(start, page) ?? "";
      const dtc = findLayout(name)?.dtc;
      if (!dtc || (given ? given.dtc !== dtc || prefix === 0 : !dtc.headerless && prefix === 0)) continue;
      const margins = hints.margins ?? (prefix > 0 ? { start: prefix, end: 0 } : undefined);
      return planByLayout(dataSet, { ...hints, margins }, page, findLayout(name, hints.layouts)!);
    }
  }
  return undefined;
}
