/** From placed items to the layout data that the catalog uses. */
import type { Field, Fields, TableField } from "../codec/fields.js";
import { moved } from "../codec/fields.js";
import type { Layout, LayoutReading } from "../codec/layout.js";
import { firstName, keyMaker, keyOf, lineage } from "./names.js";
import type { CopybookOptions } from "./options.js";
import type { Item } from "./parse.js";
import type { Places } from "./place.js";
import { placeItems } from "./place.js";
import { References } from "./references.js";
import { sensitiveItems } from "./sensitive.js";

type Member = [key: string, field: Field];

/** The object that members go into. */
interface Scope {
  readonly offset: number;
  readonly key: (name: string) => string;
}

/** A count of up to this many bytes is exact as a JSON number, whatever its usage. */
const COUNT_BYTES = 6;

const READING_KEYS = [
  "skipStart",
  "skipEnd",
  "recordSkipStart",
  "recordSkipEnd",
  "lengthField",
  "lengthAdjust",
  "keepNullRecords",
  "positions",
] as const satisfies (keyof LayoutReading)[];

export function buildLayout(records: readonly Item[], options: CopybookOptions): Layout {
  const places = placeItems(records, options);
  const references = new References(records, places, options);
  const builder = new Builder(places, references, sensitiveItems(records, places, references, options.sensitive));
  const key = keyMaker();
  const types = new Map(records.map((item) => [item, key(item.name ?? "record")]));
  const chosen = references.choicesIn(records);
  // A type that nothing picks is never read, but it can be written, and it counts towards a fixed record's length.
  const picked = new Set(chosen.map(({ item }) => item));
  const others = records.filter((item) => !picked.has(item)).map((item) => ({ item, when: [] }));
  const built = [...chosen, ...others].map(({ item, when }, index) => {
    const unless = chosen.slice(0, index).flatMap((earlier) => earlier.when ?? []);
    const scope = { offset: 0, key: keyMaker() };
    const isPlain = item.children.length > 0 && !item.occurs;
    const fields = Object.fromEntries(isPlain ? builder.inside(item, scope) : builder.members(item, scope));
    return {
      type: types.get(item)!,
      ...(when?.length && { name: firstName(item) }),
      length: builder.lengthOf(item),
      fields,
      ...(when && { when }),
      ...(unless.length > 0 && { unless }),
    };
  });
  const slidingAssumed = options.depending === undefined && slidingMatters(places);
  const unchosen = references.unchosenIn(records);
  const reading = readingOf(options);
  return {
    name: options.name ?? "COPYBOOK",
    copybook: true,
    ...(slidingAssumed && { slidingAssumed }),
    ...(options.dialect && { dialect: options.dialect }),
    ...(unchosen.length > 0 && { unchosen }),
    ...(reading && { reading }),
    records: built,
  };
}

function readingOf(options: CopybookOptions): LayoutReading | undefined {
  const given = READING_KEYS.flatMap((key) => (options[key] === undefined ? [] : [[key, options[key]] as const]));
  return given.length > 0 ? Object.fromEntries(given) : undefined;
}

/** Whether some value lies after a table that slides, if only in the next entry of a table around it. */
function slidingMatters(places: Places): boolean {
  return [...places].some(([item, { slides }]) => {
    const line = slides ? lineage(item) : [];
    return line.some((each) => each.parent && (each.parent.occurs || each.parent.children.findLast(isNeeded) !== each));
  });
}

class Builder {
  constructor(
    private readonly places: Places,
    private readonly references: References,
    private readonly sensitive: ReadonlySet<Item>,
  ) {}

  lengthOf(item: Item): number {
    return this.places.get(item)!.size * (item.occurs ?? 1);
  }

  inside(group: Item, scope: Scope): Member[] {
    return group.children.flatMap((child) => (child.redefines === undefined ? this.#area(child.area, scope) : []));
  }

  /** A FILLER group has no key, so what is named inside it belongs to the group around it. */
  members(item: Item, scope: Scope): Member[] {
    const { offset, tableAnchor, slides } = this.places.get(item)!;
    const position = offset - scope.offset + 1;
    const length = this.lengthOf(item);
    if (!isNeeded(item)) return [[`(filler at ${position})`, { kind: "filler", position, length }]];
    if (item.name === undefined && !item.occurs) return this.inside(item, scope);
    const key = scope.key(item.name ?? "filler");
    const entry = this.#entry(item);
    if (!item.occurs) return Object.entries(moved({ [key]: entry }, position - 1));
    const count = this.references.counts.get(item);
    const countCodes = this.references.countCodes.get(item);
    const table = { position, length, times: item.occurs, entry, anchor: tableAnchor };
    return [[key, { kind: "table", ...table, ...(count && { count, slides }), ...(countCodes && { countCodes }) }]];
  }

  #area(area: readonly Item[], scope: Scope): Member[] {
    const chosen = this.references.choicesIn(area);
    if (!chosen[0]!.when) return this.members(chosen[0]!.item, scope);
    const branches = chosen.map(({ item, when }) => ({
      ...(when && { name: firstName(item), when }),
      fields: Object.fromEntries(this.members(item, scope)),
    }));
    const { offset } = this.places.get(area[0]!)!;
    const position = offset - scope.offset + 1;
    const length = Math.max(...area.map((item) => this.lengthOf(item)));
    return [[`(${keyOf(area[0]!.name ?? "filler")} at ${position})`, { kind: "choice", position, length, branches }]];
  }

  /** The item at position 1, without its OCCURS. */
  #entry(item: Item): TableField["entry"] {
    const { field: plain, offset, size } = this.places.get(item)!;
    if (!plain) {
      const fields: Fields = Object.fromEntries(this.inside(item, { offset, key: keyMaker() }));
      return { kind: "group", position: 1, length: size, fields };
    }
    const field = this.sensitive.has(item) ? { ...plain, sensitive: true } : plain;
    const counts = this.references.counters.has(item);
    if (counts && field.kind === "decimal" && field.length <= COUNT_BYTES)
      return { ...field, kind: "count", steers: true };
    return counts || this.references.selectors.has(item) ? { ...field, steers: true } : field;
  }
}

/** Whether anything in it has a name, or moves what follows. */
function isNeeded(item: Item): boolean {
  return item.name !== undefined || item.dependsOn !== undefined || item.children.some(isNeeded);
}
