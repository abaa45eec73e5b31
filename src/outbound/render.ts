/** Checked records as the bytes that go to DTC. */
import { writeTape } from "../blocking/tape/write.js";
import { writeBlocks } from "../blocking/write.js";
import type { Transmission } from "../catalog/input/cf2dar/edits.js";
import { controlRecords } from "../catalog/input/cf2dar/edits.js";
import { CF2DAR } from "../catalog/input/cf2dar/layout.js";
import type { InputFunction } from "../catalog/input/edits.js";
import { numberedCards, padded } from "../ccfdtfdb/write.js";
import type { CodePage } from "../codec/code-page.js";
import { codePage } from "../codec/code-page.js";
import { encodeRecord } from "../codec/encode.js";
import { longestInput } from "../codec/layout.js";
import { UsageError } from "../errors.js";
import type { Built } from "./batch.js";
import type { OutputFormat } from "./formats.js";
import { OUTPUT_FORMATS } from "./formats.js";

/** The user's own lines around the records, since DTC's guides do not give those of an ICM file. */
export interface Wrap {
  readonly before: readonly string[];
  readonly after: readonly string[];
}

/** Refuses a format that the function cannot take. */
export function pageFor(input: InputFunction, format: OutputFormat, encoding: string | undefined): CodePage {
  if (!OUTPUT_FORMATS.includes(format)) throw new UsageError(`The format must be one of ${OUTPUT_FORMATS.join(", ")}.`);
  if (input.text && format !== "ebcdic" && format !== "lines")
    throw new UsageError(`${input.dtc.name} is text, so its format is ebcdic or lines.`);
  return codePage(encoding ?? (format === "lines" ? "ascii" : "ebcdic"));
}

export function isTransmission(input: InputFunction): boolean {
  return input.dtc === CF2DAR;
}

/** A CF2DAR transmission: its payments with the records that go around them. */
export function transmissionRecords({ records, totals, page }: Built, transmission: Transmission): Buffer[] {
  if (!/^[G\d]\d{3}$/.test(transmission.signon))
    throw new UsageError("The signon must be a participant's four digits, or G and three digits.");
  const { transmissionId } = transmission;
  if (!Number.isInteger(transmissionId) || transmissionId < 1 || transmissionId > 999)
    throw new UsageError("The transmission id must be from 1 to 999.");
  if (!/^[!-~]{1,6}$/.test(transmission.password))
    throw new UsageError("The CCF-II password must be 1 to 6 ASCII characters, with no space.");
  const [security, header, trailer] = Object.entries(controlRecords(transmission, totals)).map(([name, values]) => {
    const { bytes, misfits } = encodeRecord(
      CF2DAR.records.find(({ type }) => type === name)!,
      values,
      page,
    );
    if (misfits[0]) throw new UsageError(`The ${name} record's ${misfits[0].field} ${misfits[0].message}.`);
    return bytes;
  });
  return [security!, header!, ...records, trailer!];
}

export function render({ input, page, records }: Built, format: OutputFormat, wrap?: Wrap): Iterable<Buffer> {
  const sent = input.dtc.records.filter(({ type }) => input.types.includes(type));
  const longest = longestInput(sent);
  const atLongest = (bytes: Buffer): Buffer => padded(bytes, longest, page);
  const own = (line: string): Buffer => {
    if (line.length <= longest && page.canPrint(line)) return atLongest(page.encode(line));
    throw new UsageError(
      `A line to wrap ${input.dtc.name} in must be at most ${longest} printable characters of ${page.name}.`,
    );
  };
  const all = [...(wrap?.before ?? []).map(own), ...records, ...(wrap?.after ?? []).map(own)];
  if (input.text) return writeBlocks(all, { recfm: "lines", lineEnd: page.encode("\r\n") });
  switch (format) {
    case "ebcdic":
      return all;
    case "lines":
      return writeBlocks(all, { recfm: "lines", lineEnd: Buffer.of(page.ebcdic ? 0x15 : 0x0a) });
    case "rdw":
      return writeBlocks(all, { recfm: "VB", bdw: false });
    case "cards":
      return numberedCards(all.map(atLongest), page);
    case "tape":
      return writeTape([
        { name: input.dtc.name, blocking: { recfm: "FB", lrecl: longest }, records: all.map(atLongest) },
      ]);
  }
}
