/** From source files to a tree of items for each record. */
import { CARD_BYTES } from "../blocking/framing.js";
import { MAX_NESTING } from "../codec/layout.js";
import type { Entry } from "./entries.js";
import { entriesOf } from "./entries.js";
import { CopybookError } from "./error.js";
import type { Members, SourceFile } from "./members.js";
import type { Token } from "./source.js";
import { LAST_COLUMN, tokensOf } from "./source.js";
import { Expansion } from "./statements.js";

export interface Item extends Entry {
  readonly parent: Item | undefined;
  readonly children: Item[];
  /** This item and those that share its bytes, in order. */
  area: Item[];
}

/** A copybook that starts below level 01 is the inside of a record, which is given this name. */
export function readEntries(source: SourceFile, members: Members, name?: string): Entry[] {
  const entries = eitherWidth(source, members);
  const [first] = entries;
  if (!first) throw new CopybookError({ file: source.file, number: 1 }, "there is no data description in it");
  return first.level > 1 ? [{ line: first.line, level: 1, name }, ...entries] : entries;
}

export function recordsOf(entries: readonly Entry[]): Item[] {
  const records: Item[] = [];
  const open: Item[] = [];
  entries.forEach((entry, index) => {
    while (open.length > 0 && open.at(-1)!.level >= entry.level) open.pop();
    const parent = open.at(-1);
    if (parent && isHeading(entry, entries[index + 1], open)) return;
    const siblings = parent?.children ?? records;
    const item: Item = { ...entry, parent, children: [], area: parent ? areaOf(entry, siblings.at(-1)) : records };
    if (parent) item.area.push(item);
    siblings.push(item);
    if (open.push(item) > MAX_NESTING) throw new CopybookError(entry.line, `items nest more than ${MAX_NESTING} deep`);
  });
  return records;
}

/** A bare name with its items at its own level. cb2xml gives it no room. */
function isHeading(
  { level, picture, storage, occurs, redefines }: Entry,
  next: Entry | undefined,
  groups: Item[],
): boolean {
  const isBare = [picture, storage, occurs, redefines].every((clause) => clause === undefined);
  return isBare && next?.level === level && groups.every((group) => group.storage === undefined);
}

function areaOf({ redefines, line }: Entry, before: Item | undefined): Item[] {
  if (redefines === undefined) return [];
  if (before?.area.some(({ name = "FILLER" }) => name === redefines)) return before.area;
  throw new CopybookError(
    line,
    `REDEFINES must name the item just before it at its level, and ${redefines} is not that`,
  );
}

const widthOf = (line: string): number => line.trimEnd().length;
const isWide = ({ lines }: SourceFile): boolean => lines.some((line) => widthOf(line) > LAST_COLUMN);
/** A label ends with the card, and has no period. */
const mayHaveLabels = ({ lines }: SourceFile): boolean =>
  lines.every(
    (line) => /^.{6}[*/]/.test(line) || (widthOf(line) <= CARD_BYTES && !/\. *$/.test(line.slice(LAST_COLUMN))),
  );

/** What lies past column 72 is a label to a compiler, but many copybooks run on there. Both readings are tried. */
function eitherWidth(source: SourceFile, members: Members): Entry[] {
  const sources = new Set<SourceFile>();
  const attempt = (isCut: (each: SourceFile) => boolean, lenient: boolean): Entry[] | CopybookError => {
    const known = new Map<SourceFile, Token[]>();
    const tokens = (each: SourceFile): Token[] => {
      sources.add(each);
      const lines = (): readonly string[] =>
        isCut(each) ? each.lines.map((line) => line.slice(0, LAST_COLUMN)) : each.lines;
      return known.get(each) ?? known.set(each, tokensOf(lines(), each.file)).get(each)!;
    };
    try {
      return entriesOf(new Expansion(members, tokens).expand(source), lenient);
    } catch (error) {
      if (error instanceof CopybookError) return error;
      throw error;
    }
  };
  const whole = attempt(() => false, widthOf(source.lines.findLast((line) => line.trim() !== "") ?? "") <= LAST_COLUMN);
  const narrow = [...sources].some(isWide) ? attempt(() => true, false) : whole;
  if (whole instanceof CopybookError) {
    // Members come from different hands: one may have labels while another runs on.
    const other =
      narrow instanceof CopybookError && narrow !== whole && sources.size > 1 ? attempt(mayHaveLabels, false) : narrow;
    if (!(other instanceof CopybookError)) return other;
    throw whole.line.file === other.line.file && whole.line.number > other.line.number ? whole : other;
  }
  if (narrow instanceof CopybookError || narrow === whole) return whole;
  const differs = whole.find((entry, index) => JSON.stringify(entry) !== JSON.stringify(narrow[index]));
  if (!differs) return whole;
  const { lines } = [...sources].find(({ file }) => file === differs.line.file)!;
  if (widthOf(lines[differs.line.number - 1]!) > CARD_BYTES) return whole;
  throw new CopybookError(
    differs.line,
    `this entry reads one way with what lies past column ${LAST_COLUMN}, and another without. Move or remove that text`,
  );
}
