/** What an input is, found by reading all of it. It holds no record's data. */
import type { Container } from "../blocking/container.js";
import type { Chunks } from "../blocking/cursor.js";
import type { DataSet } from "../blocking/data-set.js";
import { describeFraming } from "../blocking/framing.js";
import type { TapeLabel } from "../blocking/tape/labels.js";
import { describeShape } from "../ccfdtfdb/assemble.js";
import type { Header, HeaderFields } from "../ccfdtfdb/headers.js";
import { recordAt, startOf } from "../codec/batch.js";
import { JsonLinesWriter } from "../codec/output/json-lines.js";
import { describeProblems } from "../codec/problems.js";
import { DataError } from "../errors.js";
import { WarningBudget } from "../warnings.js";
import { checkLength } from "./fit.js";
import type { ReadOptions } from "./options.js";
import type { LogicalFile, ReadEvent } from "./read.js";
import { readInput } from "./read.js";
import type { WeighedReading } from "./weigh/trial.js";

export interface FileSurvey {
  readonly function: string | null;
  readonly encoding: string;
  readonly framing: string;
  readonly header: (HeaderFields & Pick<Header, "form">) | null;
  /** Null if the file could not be read to its end. */
  records: number | null;
  /** How many records of each type, where the layout is known. */
  readonly types: Record<string, number>;
}

export interface DataSetSurvey {
  readonly number: number;
  /** Its name in an archive. */
  readonly member?: string;
  readonly label: TapeLabel | null;
  readonly blocks: number | null;
  /** The ways of reading its first file that were weighed. If the file was refused for doubt, none is taken. */
  readonly readings: readonly WeighedReading[];
  readonly files: FileSurvey[];
}

export interface Survey {
  readonly file: string;
  readonly wrappers: readonly string[];
  readonly container: "disk" | "aws" | "het" | "simh" | null;
  readonly dataSets: readonly DataSetSurvey[];
  readonly faults: readonly string[];
  readonly warnings: readonly string[];
}

export async function survey(chunks: Chunks, name: string, options: ReadOptions): Promise<Survey> {
  let container: Container | undefined;
  const seen: { dataSet: DataSet; files: FileSurvey[]; readings: WeighedReading[] }[] = [];
  const faults: string[] = [];
  const warnings = new WarningBudget((line) => faults.push(line));
  const writer = new JsonLinesWriter();
  const doubts = new Set<string>();
  const onWarning = (message: string): void => void doubts.add(message);
  const onWeighed = (readings: readonly WeighedReading[]): void => void seen.at(-1)!.readings.push(...readings);
  try {
    for await (const event of readInput(chunks, name, {
      ...options,
      purpose: "deblock",
      inspecting: true,
      onWarning,
      onWeighed,
    })) {
      const files = seen.at(-1)?.files ?? [];
      if (event.kind === "container") container = event.container;
      else if (event.kind === "dataSet") seen.push({ dataSet: event.dataSet, files: [], readings: [] });
      else if (event.kind === "planned") files.push(describeFile(event.file));
      else if (event.kind === "start" && event.file.named) checkLength(event.file, event.file.named);
      else if (event.kind === "records") examine(event, files.at(-1)!, writer, warnings);
      else if (event.kind === "end") files.at(-1)!.records = event.count;
    }
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    faults.push(error.message);
  }
  warnings.finish();
  const dataSets = seen.map(({ dataSet, files, readings }) => ({
    number: dataSet.number,
    ...(dataSet.place.member !== undefined && { member: dataSet.place.member }),
    label: dataSet.label ?? null,
    blocks: dataSet.blockCount ?? null,
    readings,
    files,
  }));
  return {
    file: name,
    wrappers: container?.wrappers ?? [],
    container: container?.kind() ?? null,
    dataSets,
    faults,
    warnings: [...doubts],
  };
}

function describeFile({ header, named, page, framing, shape }: LogicalFile): FileSurvey {
  return {
    function: named?.name ?? header?.fields.created ?? null,
    encoding: page.name,
    framing: describeFraming(framing) + describeShape(shape),
    header: header ? { form: header.form, ...header.fields } : null,
    records: null,
    types: {},
  };
}

function examine(
  event: Extract<ReadEvent, { kind: "records" }>,
  { types }: FileSurvey,
  writer: JsonLinesWriter,
  warnings: WarningBudget,
): void {
  const { file, batch, firstNumber } = event;
  const { decoder } = file;
  if (!decoder) return;
  batch.ends.forEach((end, index) => {
    const type =
      decoder.layout.records[decoder.typeOf(batch.bytes, startOf(batch, index), end)]?.type ??
      decoder.decode(recordAt(batch, index)).function ??
      "unknown";
    types[type] = (Object.hasOwn(types, type) ? types[type]! : 0) + 1;
  });
  // The quickest way to try every field is to write the JSON and throw it away.
  const pieces = writer.write(decoder, batch, (record, index) =>
    warnings.add(
      describeProblems(record, decoder.layout, {
        ...file.place,
        record: firstNumber + index,
        offset: batch.offsets[index],
      }),
    ),
  );
  while (!pieces.next().done);
}
