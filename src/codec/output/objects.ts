import type { RecordBatch } from "../batch.js";
import { compileObject } from "../compile/compiler.js";
import { programs, viewOf } from "../compile/program.js";
import { js } from "../compile/source.js";
import { VALUES_TARGET } from "../compile/values.js";
import type { Decoder } from "../decode.js";
import type { AnyRecord } from "../layout.js";

/** Adds the record to the list in `out`. */
const programOf = programs(VALUES_TARGET, (scope, { type, fields }, name) => {
  const { code } = scope;
  compileObject(scope, fields);
  code.emit(js`out.push({ function: ${code.ref(name)}, type: ${code.ref(type)}, fields: v });`);
});

/** What `decoder.decode` gives for each record of a batch, or for those from index `from` up to `to`. */
export function decodeBatch(
  decoder: Decoder,
  { bytes, ends }: RecordBatch,
  from: number = 0,
  to: number = ends.length,
): AnyRecord[] {
  const [program, view] = [programOf(decoder), viewOf(bytes)];
  const records: AnyRecord[] = [];
  for (let index = from, start = from === 0 ? 0 : ends[from - 1]!; index < to; start = ends[index++]!) {
    const type = program.begin(bytes, start, ends[index]!);
    if (!type || type.run(bytes, view, start, records, undefined, 0) < 0)
      records.push(decoder.decode(bytes.subarray(start, ends[index])));
  }
  return records;
}
