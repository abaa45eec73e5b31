/** A descriptor may be a record's, of which the copybook describes only the start, or a block's that lost no records. */
import type { Sample } from "../../blocking/data-set.js";
import { tryFraming } from "../../blocking/deblocker.js";
import { isVariable, variableTrials } from "../../blocking/detect.js";
import type { VariableFraming } from "../../blocking/framing.js";
import { IBM_FORM } from "../../blocking/framing.js";
import { widthOf, withMargins } from "../../blocking/margins.js";
import { DESCRIPTOR_BYTES } from "../../blocking/variable.js";
import type { Reading } from "../../ccfdtfdb/plan.js";
import type { Decoder } from "../../codec/decode.js";
import { longestOf } from "../leaves.js";
import type { PlanHints } from "../options.js";
import { shareOf, weigh } from "../weigh/evidence.js";
import { asIs } from "../weigh/trial.js";

const BLOCKS_LOOKED_AT = 200;

export function behindDescriptors(
  sample: Sample,
  framing: VariableFraming,
  hints: PlanHints,
  decoder: Decoder,
): Reading[] {
  const records = asIs(withMargins(framing, hints.margins));
  const blocks = inBlocks(sample, framing, hints, decoder);
  if (!blocks) return [records];
  const [cut, whole] = [weigh(blocks, sample, decoder), weigh(records, sample, decoder)];
  if (whole.signs.leftover === 0 || shareOf(cut, "unreadable") > shareOf(whole, "unreadable") + 0.25) return [records];
  const isUneven = new Set(whole.records.map(({ length }) => length)).size > 1;
  const isPlain = shareOf(cut, "controls") <= shareOf(whole, "controls") && (isUneven || cut.proved > whole.proved);
  return isPlain ? [blocks] : [blocks, records];
}

/** Where the flags tell half of it: that there are BDWs, or that the records are fixed. */
export function namedBlocks(sample: Sample, hints: PlanHints, decoder: Decoder): Reading | undefined {
  const { recfm, lrecl, bdw } = hints;
  if (bdw && !recfm) {
    if (variableTrials(sample, hints).some(({ fault }) => !fault)) return undefined;
    return inBlocks(sample, variableTrials(sample, { ...hints, bdw: false })[0]?.framing, hints, decoder);
  }
  const isFixed = !isVariable(hints) && (recfm ? recfm.startsWith("F") : lrecl !== undefined);
  if (!isFixed || bdw !== undefined || sample.blocks) return undefined;
  const [chain] = variableTrials(sample, { rdw: IBM_FORM.name, bdw: false });
  const length = lrecl ?? longestOf(decoder.layout.records) + widthOf(hints.margins);
  const hasBlock =
    chain && !chain.fault && length > DESCRIPTOR_BYTES && chain.records.some((block) => block.length > length);
  return hasBlock ? inBlocks(sample, chain.framing, hints, decoder) : undefined;
}

/** Fixed records that fill every block: at the copybook's length, or padded to the least length that does. */
function inBlocks(
  sample: Sample,
  framing: VariableFraming | undefined,
  hints: PlanHints,
  decoder: Decoder,
): Reading | undefined {
  if (!framing || framing.blocked) return undefined;
  const length = hints.lrecl ?? longestOf(decoder.layout.records) + widthOf(hints.margins);
  const { records: blocks } = tryFraming(sample, framing, BLOCKS_LOOKED_AT);
  const holdsRecords = (block: Buffer, cut: number): boolean => {
    for (let at = 0; at < block.length && cut > length; at += cut) {
      if (decoder.page.isPadding(block, at, at + length) || !decoder.page.isPadding(block, at + length, at + cut))
        return false;
    }
    return block.length % cut === 0;
  };
  const most = Math.max(0, ...blocks.map((block) => block.length)) / 2;
  const cuts = Array.from({ length: Math.max(0, most - length + 1) }, (_, extra) => length + extra);
  const fitting = cuts.filter(
    (cut) => blocks[0]!.length % cut === 0 && blocks.every((block) => holdsRecords(block, cut)),
  );
  const cut =
    hints.lrecl === undefined
      ? (fitting.find((each) => each > length) ?? fitting[0])
      : fitting.find((each) => each === length);
  return cut === undefined ? undefined : asIs({ ...framing, cut, margins: hints.margins });
}
