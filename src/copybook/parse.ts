/** From text to a tree of items for each record. */
import { CARD_BYTES } from "../blocking/framing.js";
import { MAX_NESTING } from "../codec/layout.js";
import type { Entry } from "./entries.js";
import { entriesOf } from "./entries.js";
import { CopybookError } from "./error.js";
import { LAST_COLUMN, tokensOf, withoutTabs } from "./source.js";
import { linesOf } from "./text.js";

export interface Item extends Entry {
  readonly parent: Item | undefined;
  readonly children: Item[];
  /** This item and those that share its bytes, in order. */
  area: Item[];
}

export function parseRecords(text: string): Item[] {
  const entries = readEntries(linesOf(text).map(withoutTabs));
  const [first] = entries;
  if (!first) throw new CopybookError(1, "there is no data description in it");
  // A copybook that starts below level 01 is the inside of a record.
  if (first.level > 1) entries.unshift({ line: first.line, level: 1, name: undefined });
  const records: Item[] = [];
  const open: Item[] = [];
  for (const entry of entries) {
    while (open.length > 0 && open.at(-1)!.level >= entry.level) open.pop();
    const parent = open.at(-1);
    const siblings = parent?.children ?? records;
    const item: Item = { ...entry, parent, children: [], area: parent ? areaOf(entry, siblings.at(-1)) : records };
    if (parent) item.area.push(item);
    siblings.push(item);
    if (open.push(item) > MAX_NESTING) throw new CopybookError(entry.line, `items nest more than ${MAX_NESTING} deep`);
  }
  return records;
}

function areaOf({ redefines, line }: Entry, before: Item | undefined): Item[] {
  if (redefines === undefined) return [];
  if (before?.area.some(({ name = "FILLER" }) => name === redefines)) return before.area;
  throw new CopybookError(
    line,
    `REDEFINES must name the item just before it at its level, and ${redefines} is not that`,
  );
}

/** What lies past column 72 is a label to a compiler, but many copybooks run on there. Both readings are tried. */
function readEntries(lines: readonly string[]): Entry[] {
  const cut = lines.map((line) => line.slice(0, LAST_COLUMN));
  const lastCode = lines.findLast((line) => line.trim() !== "") ?? "";
  const attempt = (source: readonly string[], lenientEnd: boolean): Entry[] | CopybookError => {
    try {
      return entriesOf(tokensOf(source), lenientEnd);
    } catch (error) {
      if (error instanceof CopybookError) return error;
      throw error;
    }
  };
  const whole = attempt(lines, lastCode.trimEnd().length <= LAST_COLUMN);
  const isCut = lines.some((line) => line.trimEnd().length > LAST_COLUMN);
  const narrow = isCut ? attempt(cut, false) : whole;
  if (whole instanceof CopybookError) {
    if (narrow instanceof CopybookError) throw whole.line > narrow.line ? whole : narrow;
    return narrow;
  }
  if (narrow instanceof CopybookError) return whole;
  const differs = whole.find((entry, index) => JSON.stringify(entry) !== JSON.stringify(narrow[index]));
  // A label ends with the card.
  if (!differs || lines[differs.line - 1]!.trimEnd().length > CARD_BYTES) return whole;
  throw new CopybookError(
    differs.line,
    `this entry reads one way with what lies past column ${LAST_COLUMN}, and another without. Move or remove that text`,
  );
}
