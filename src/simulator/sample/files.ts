/** Sample DTC files in each form that a participant meets. */
import type { TapeOptions } from "../../blocking/tape/write.js";
import { writeTape } from "../../blocking/tape/write.js";
import type { Blocking } from "../../blocking/write.js";
import { writeBlocks } from "../../blocking/write.js";
import type { NamedLayout } from "../../catalog/index.js";
import { dtcCodePage } from "../../ccfdtfdb/assumptions.js";
import type { HeaderForm } from "../../ccfdtfdb/headers.js";
import { storedIn } from "../../ccfdtfdb/ruined.js";
import type { FileContents } from "../../ccfdtfdb/write.js";
import { CCF_TAPE, cardDeck, dtfBlocks, fixedLength, framedRecords } from "../../ccfdtfdb/write.js";
import type { CodePage } from "../../codec/code-page.js";
import { defaultAscii } from "../../codec/code-page.js";
import { mustEncode } from "../../codec/encode.js";
import type { Layout, RecordLayout, Values } from "../../codec/layout.js";
import { binarySpans } from "../../codec/layout.js";
import { Random } from "../random.js";
import { finishDaily } from "./daily.js";
import type { SampleForm } from "./forms.js";
import { sampleValues } from "./values.js";

export interface SampleOptions {
  readonly form: SampleForm;
  readonly count: number;
  readonly seed: number;
  readonly day: string;
  readonly time?: string | undefined;
  /** Makes the file a SPEC1 reload. */
  readonly reload?: boolean;
  readonly page?: CodePage | undefined;
  readonly tape?: TapeOptions;
}

const PARTICIPANT = "00000161";
/** Past this many, records repeat, so that a very large sample is limited by the disk and not by invention. */
const DISTINCT_RECORDS = 20_000;

/** The same seed gives the same records in every form. */
export function sampleFile(named: NamedLayout, options: SampleOptions): Iterable<Buffer> {
  const { form, count, day } = options;
  const page = options.page ?? (form === "ftp" ? defaultAscii() : dtcCodePage());
  const name = named.dtc?.slices && named.name === named.dtc.name ? named.dtc.slices[0]! : named.name;
  const file: FileContents = {
    function: name,
    requested: options.reload ? "SPEC1" : undefined,
    signon: PARTICIPANT.slice(4),
    creationDate: day,
    loadTime: options.time ?? "18:30:00",
    recordLength: named.layout.records[0]!.length,
    recordCount: count,
    records: sampleRecords({ ...named, name }, options, page),
  };
  const fixed = (header: HeaderForm): [Iterable<Buffer>, Blocking] => [
    framedRecords(file, header, page),
    { recfm: "FB", lrecl: fixedLength(file, header) },
  ];
  const forms: Record<SampleForm, () => [Iterable<Buffer>, Blocking]> = {
    ccf: () => fixed("CCF"),
    "ccf-vb": () => [dtfBlocks(file, page), CCF_TAPE],
    "ccf-tape": () => [dtfBlocks(file, page), CCF_TAPE],
    ccf2: () => fixed("CCF-II"),
    "ccf2-tape": () => fixed("CCF-II"),
    ndm: () => fixed("CF2 NDM"),
    "ndm-rdw": () => [framedRecords(file, "CF2 NDM", page), { recfm: "VB", bdw: false }],
    cards: () => [cardDeck(file, page), { recfm: "cards" }],
    ftp: () => [
      trimmed(framedRecords(file, "CF2 FTP", page), page),
      { recfm: "lines", lineEnd: page.ebcdic ? Buffer.of(0x15) : Buffer.from("\r\n") },
    ],
  };
  const [records, blocking] = forms[form]();
  return form.endsWith("-tape")
    ? writeTape([{ name: `DTC.${file.function}`, blocking, records }], options.tape)
    : writeBlocks(records, blocking);
}

function* sampleRecords(
  { layout, name }: NamedLayout,
  { count, seed, day }: SampleOptions,
  page: CodePage,
): Generator<Buffer> {
  const setting = { random: new Random(seed), day, participant: PARTICIPANT };
  const made: Buffer[] = [];
  for (let index = 0; index < count; index++) {
    if (index < DISTINCT_RECORDS) {
      const type = layout.records[index % layout.records.length]!;
      const values = finishDaily(layout.name, sampleValues(type.fields, setting), setting, name);
      made.push(page.ebcdic ? mustEncode(type, values, page) : asText(layout, type, values, page));
    }
    yield made[index % DISTINCT_RECORDS]!;
  }
}

/** A text transfer leaves nothing of packed fields. Where they share bytes with text, it is made byte for byte. */
function asText(layout: Layout, type: RecordLayout, values: Values, page: CodePage): Buffer {
  if (storedIn(layout).length > 0) {
    const characters = [...dtcCodePage().decode(mustEncode(type, values, dtcCodePage()))];
    return Buffer.from(characters.map((character) => page.byteOf(character) ?? character.charCodeAt(0)));
  }
  const bytes = mustEncode(type, values, page);
  for (const [start, end] of binarySpans(layout)) bytes.fill("?", start, end);
  return bytes;
}

function* trimmed(records: Iterable<Buffer>, page: CodePage): Generator<Buffer> {
  for (const record of records) yield record.subarray(0, record.findLastIndex((byte) => byte !== page.space) + 1);
}
