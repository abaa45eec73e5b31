/** A file with no header, in a layout that the user has named. */
import type { DataSet, Sample } from "../../blocking/data-set.js";
import { tryFraming } from "../../blocking/deblocker.js";
import { isLitter } from "../../blocking/fixed.js";
import { FORM_FEED } from "../../blocking/lines.js";
import type { NamedLayout } from "../../catalog/index.js";
import type { Plan } from "../../ccfdtfdb/plan.js";
import type { CodePage } from "../../codec/code-page.js";
import type { Layout } from "../../codec/layout.js";
import { binarySpans } from "../../codec/layout.js";
import { lengthFieldOf } from "../../codec/named-field.js";
import { decoderFor } from "../../messages/decoders.js";
import { longestOf } from "../leaves.js";
import { hasNarrowed, narrowed } from "../narrowed.js";
import type { PlanHints } from "../options.js";
import { pagesOf } from "../options.js";
import { paddedByBytes } from "../utf8-positions.js";
import { Rhythm } from "../weigh/rhythm.js";
import { Trial, asIs } from "../weigh/trial.js";
import { choose } from "../weigh/verdict.js";
import { copybookReadings } from "./copybook.js";
import { headerlessReadings } from "./headerless.js";
import { firstLineEnd } from "./lines.js";
import { byLengthField } from "./measured.js";

export async function planByLayout(
  dataSet: DataSet,
  hints: PlanHints,
  page: CodePage,
  named: NamedLayout,
): Promise<Plan> {
  const { layout } = named;
  if (hints.lengthField !== undefined) return byField(await dataSet.sample(), hints, hints.lengthField, page, named);
  if (startsWithPageBreak(await dataSet.sample(), hints, layout)) dataSet.consume(1);
  const raw = await dataSet.sample();
  const isCharacters = named.dtc !== undefined || hints.encoding !== undefined || binarySpans(layout).length === 0;
  const isText = isCharacters && !page.ebcdic && !raw.bytes.subarray(0, 4).includes(0);
  const sample = isText ? await narrowed(dataSet, hints) : raw;
  if (hasNarrowed(dataSet) && !hints.positions && !named.dtc) checkFixedUtf8(raw, sample, hints, page, layout);
  const decoder = decoderFor(named, page);
  const readings = (layout.copybook ? copybookReadings : headerlessReadings)(sample, hints, decoder, named);
  return { ...choose(readings, new Trial(sample, decoder), hints), page, named };
}

/** Where records end is not known before the code page is, so each page is tried. */
function byField(sample: Sample, hints: PlanHints, name: string, guessed: CodePage, named: NamedLayout): Plan {
  const field = lengthFieldOf(named.layout, name);
  const plans = [...new Set([guessed, ...pagesOf(hints)])].map((page) => ({
    page,
    framing: byLengthField(field, name, hints.lengthAdjust ?? 0, page, hints.margins),
  }));
  const { page, framing } = plans.find((each) => tryFraming(sample, each.framing, 1).records.length > 0) ?? plans[0]!;
  return { ...choose([asIs(framing)], new Trial(sample, decoderFor(named, page)), hints), page, named };
}

/** Not where that byte could start a descriptor or a binary field, or is needed to make the size divide. */
function startsWithPageBreak({ bytes, blocks, complete }: Sample, hints: PlanHints, layout: Layout): boolean {
  if (bytes[0] !== FORM_FEED || blocks || hints.margins || bytes.subarray(0, 4).includes(0)) return false;
  const divides = complete && bytes.length % (hints.lrecl ?? longestOf(layout.records)) === 0;
  return !divides && !binarySpans(layout).some(([start]) => start === 0);
}

function checkFixedUtf8(raw: Sample, sample: Sample, hints: PlanHints, page: CodePage, layout: Layout): void {
  const lrecl = hints.lrecl ?? longestOf(layout.records);
  if (hints.margins || firstLineEnd(raw, page, layout, lrecl * 2) !== undefined) return;
  const divides = ({ bytes, complete }: Sample): boolean =>
    !complete || isLitter(bytes, bytes.length - (bytes.length % lrecl));
  const drift = ({ bytes }: Sample): number => new Rhythm(bytes, page).drift(lrecl);
  if (!divides(raw) || (divides(sample) && drift(raw) >= drift(sample))) return;
  throw paddedByBytes({ offset: 0 });
}
