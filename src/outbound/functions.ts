/** The functions that can be sent to DTC. */
import { findLayout } from "../catalog/index.js";
import { ANEINP_INPUT } from "../catalog/input/aneinp/edits.js";
import { BDSDEP_INPUT } from "../catalog/input/bdsdep/edits.js";
import { CF2DAR_INPUT } from "../catalog/input/cf2dar/edits.js";
import { DRSDOI_INPUT } from "../catalog/input/drsdoi/edits.js";
import type { InputFunction } from "../catalog/input/edits.js";
import { IIDATA_INPUT } from "../catalog/input/iidata/edits.js";
import { MMICDI_INPUT } from "../catalog/input/mmicdi/edits.js";
import { UsageError } from "../errors.js";
import { MT542_INPUT, MT543_INPUT } from "../iso15022/deliver-order/edits.js";
import { MT530_INPUT } from "../iso15022/mt530/input.js";
import { didYouMean } from "../nearest.js";

export const INPUT_FUNCTIONS: readonly InputFunction[] = [
  ANEINP_INPUT,
  BDSDEP_INPUT,
  CF2DAR_INPUT,
  DRSDOI_INPUT,
  IIDATA_INPUT,
  MMICDI_INPUT,
  MT530_INPUT,
  MT542_INPUT,
  MT543_INPUT,
];

export function findInputFunction(spelling: string): InputFunction | undefined {
  const name = findLayout(spelling)?.layout.name ?? spelling.trim().toUpperCase();
  return INPUT_FUNCTIONS.find(({ dtc }) => dtc.name === name);
}

export function inputFunction(spelling: string): InputFunction {
  const found = findInputFunction(spelling);
  if (found) return found;
  const names = INPUT_FUNCTIONS.map(({ dtc }) => dtc.name);
  throw new UsageError(
    `${spelling} is not a function that DTC takes as input.${didYouMean(spelling, names)} These are: ${names.join(", ")}.`,
  );
}
