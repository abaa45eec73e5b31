/** Text starts at the left of its field and is padded on the right. With no numbers to go by, that shows a slip. */
import type { Evidence } from "./evidence.js";
import { isText, sureLeaves } from "./evidence.js";
import { Rhythm } from "./rhythm.js";
import type { Trial } from "./trial.js";

const FEWEST_RECORDS = 5;
const MOST_SHIFT = 512;

/** Each of these is tried on a field's text, with the character before it. */
const FLUSH = /^ \S/;
const NOT_LEFT = /^.( +\S|.*\S {2,}\S)/s;
/** Text that is set neither to the left nor to the right. */
const ASTRAY = /^.( +\S.* $|.*\S {2,}\S)/s;

/** The share of records that have such a field, if they start `shift` bytes in. The last would be cut, and is left out. */
function shareWith(pattern: RegExp, { sample: { bytes }, decoder }: Trial, own: Evidence, shift: number): number {
  const { page } = decoder;
  const first = own.records[0]!;
  const leaves = sureLeaves(first, decoder).filter(({ field }) => isText(field));
  const matches = (at: number, length: number): boolean =>
    pattern.test(at > 0 ? page.decode(bytes, at - 1, at + length) : `-${page.decode(bytes, 0, length)}`);
  const rows = own.records.slice(1).map((_, row) => shift + row * first.length);
  return (
    rows.filter((row) => leaves.some(({ start, field }) => matches(row + start, field.length))).length / rows.length
  );
}

function lacksProof({ decoder }: Trial, own: Evidence): boolean {
  if (own.proved > 1 && own.signs.unreadable * 4 < own.records.length) return false;
  return own.records.length >= FEWEST_RECORDS && sureLeaves(own.records[0]!, decoder).length > 2;
}

/** Where the text is flush with its fields only at another start. */
export function shiftedText(trial: Trial, own: Evidence, length: number): string | undefined {
  if (!lacksProof(trial, own) || shareWith(ASTRAY, trial, own, 0) < 0.5) return undefined;
  const few = { ...own, records: own.records.slice(0, FEWEST_RECORDS) };
  const shifts = Array.from({ length: Math.min(length - 1, MOST_SHIFT) }, (_, index) => index + 1).filter(
    (shift) =>
      [few, own].every((some) => shareWith(NOT_LEFT, trial, some, shift) === 0) &&
      shareWith(FLUSH, trial, own, shift) >= 0.75,
  );
  if (shifts.length === 0) return undefined;
  return `Its text lines up with the fields only from byte offset ${shifts.slice(0, 3).join(" or ")}, or whole records further on. If it has a header or footer of its own, give their sizes with --skip-start and --skip-end. If not, its start is missing.`;
}

/** Neither the fields nor the columns line up. Free text can look so too, so it is only a doubt. */
export function isAdrift(trial: Trial, own: Evidence, length: number): boolean {
  if (own.proved > 0 || !lacksProof(trial, own) || shareWith(ASTRAY, trial, own, 0) < 0.25) return false;
  const rhythm = new Rhythm(trial.sample.bytes, trial.decoder.page);
  return rhythm.drift(length) >= 0.2 && !rhythm.beatsAt(length);
}
