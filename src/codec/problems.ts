import type { Place } from "../errors.js";
import { describePlace } from "../errors.js";
import { isSensitive } from "./fields.js";
import type { AnyRecord, Layout, RecordLayout } from "./layout.js";

/** A record's problems in words that are safe to log. `place.offset` is where the record starts. */
export function describeProblems(record: AnyRecord, layout: Layout | undefined, place: Place): string[] {
  const type = layout && isFromGuide(layout) ? layout.records.find((each) => each.type === record.type) : undefined;
  const problems = record.problems ?? [];
  const by = (layout?.firstPosition ?? 1) - 1;
  return problems.map((problem) => {
    const offset = place.offset === undefined ? undefined : place.offset + problem.position - by - 1;
    const where = describePlace({ ...place, offset, field: `${problem.field} at position ${problem.position}` });
    // A record that is redacted has no bytes to show.
    const found =
      type && problem.hex && mayShow(type, problem.position - by, problems.length) ? ` (hex ${problem.hex})` : "";
    return `${where}: ${problem.message}${found}. The record is passed on, with this under "problems".`;
  });
}

/** Only a layout that cites a guide has had every sensitive field marked. Under any other, a tax id could lie anywhere. */
function isFromGuide(layout: Layout): boolean {
  return "guide" in layout;
}

/** Several problems at once suggest that the record has slipped, and then a tax id could lie under any field. */
function mayShow({ fields }: RecordLayout, position: number, problemCount: number): boolean {
  return !Object.values(fields).some(
    (field) =>
      isSensitive(field) &&
      (problemCount > 1 || (position >= field.position && position < field.position + field.length)),
  );
}
