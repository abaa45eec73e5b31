/** Where each item lies in its record when every table is full. */
import { MAX_LAYOUT_LENGTH } from "../codec/layout.js";
import { dialectOf } from "./dialects.js";
import type { Elementary, Settings } from "./elementary.js";
import { elementary, faultAt } from "./elementary.js";
import { CopybookError } from "./error.js";
import { MAX_VALUES } from "./limits.js";
import { lineage } from "./names.js";
import type { CopybookOptions } from "./options.js";
import type { Item } from "./parse.js";
import { showsDecimalComma } from "./picture.js";

/** A point that stays the same distance from an item, however short the tables before it are. */
export interface Anchor {
  readonly number: number;
  readonly offset: number;
}

export interface Place {
  /** From 0 in the record, in the first entry of any table. */
  readonly offset: number;
  /** Of one entry, if the item is a table. */
  readonly size: number;
  /** The largest SYNC boundary inside it. */
  readonly boundary: number;
  readonly values: number;
  /** The last anchor before the item. */
  readonly anchor: Anchor;
  /** The first of a table's own two anchors. */
  readonly tableAnchor: number;
  readonly slides: boolean;
  readonly field: Elementary["field"] | undefined;
}

export type Places = ReadonlyMap<Item, Place>;

export function placeItems(records: readonly Item[], options: CopybookOptions): Places {
  const places = new Map<Item, Place>();
  const hasComma = (item: Item): boolean => showsDecimalComma(item.picture ?? "") || item.children.some(hasComma);
  const settings = { ...options, decimalComma: records.some(hasComma) };
  for (const record of records) new Placer(places, settings).place(record, 0);
  return places;
}

const roundUp = (value: number, multiple: number): number => Math.ceil(value / multiple) * multiple;

class Placer {
  #anchor: Anchor = { number: 0, offset: 0 };
  #anchors = 1;
  #slidingTables = 0;

  constructor(
    private readonly places: Map<Item, Place>,
    private readonly options: Settings,
  ) {}

  /** Places the item at `from`, or after slack bytes, and returns its end. */
  place(item: Item, from: number): number {
    const fault = (reason: string): CopybookError => faultAt(item, reason);
    const isGroup = item.children.length > 0;
    if (isGroup && item.picture !== undefined) throw fault("has a picture, and so cannot have items inside it");
    const leaf = isGroup ? undefined : elementary(item, this.options);
    const offset = roundUp(from, leaf?.boundary ?? this.#groupBoundary(item));
    if (offset > from && item.redefines) throw fault("needs slack bytes for SYNC, which a redefinition cannot have");
    const [anchor, tableAnchor, slidBefore] = [this.#anchor, this.#anchors, this.#slidingTables];
    if (item.occurs) {
      this.#anchors += 2;
      this.#anchor = { number: tableAnchor, offset };
    }
    const used = leaf?.size ?? this.#placeChildren(item, offset) - offset;
    const inner = item.children.map((child) => this.places.get(child)!);
    const boundary = inner.reduce((most, place) => Math.max(most, place.boundary), leaf?.boundary ?? 1);
    const slides = this.#slides(item);
    if (boundary > 1 && (leaf || item.occurs) && this.#slidingTables > 0) {
      throw fault("has SYNC after a table with DEPENDING ON, which is not supported");
    }
    const size = item.occurs ? roundUp(used, boundary) : used;
    if (size > used && dialectOf(this.options).sync === "own-size") {
      throw fault("needs slack bytes between its entries, which GnuCOBOL puts out of line. That is not supported");
    }
    const end = offset + size * (item.occurs ?? 1);
    const values = inner.reduce((sum, place) => sum + place.values, 1) * (item.occurs ?? 1);
    if (end > MAX_LAYOUT_LENGTH) throw fault(`takes the record over the limit of ${MAX_LAYOUT_LENGTH} bytes`);
    if (values > MAX_VALUES) throw fault(`is over the limit of ${MAX_VALUES} values in a record`);
    if (slides) this.#slidingTables++;
    if (item.occurs)
      this.#anchor = this.#slidingTables > slidBefore ? { number: tableAnchor + 1, offset: end } : anchor;
    this.places.set(item, { offset, size, boundary, values, anchor, tableAnchor, slides, field: leaf?.field });
    return end;
  }

  #placeChildren(group: Item, start: number): number {
    let end = start;
    for (const child of group.children) {
      const redefined = child.redefines === undefined ? undefined : this.places.get(child.area[0]!)!;
      if (redefined) this.#anchor = redefined.anchor;
      end = Math.max(end, this.place(child, redefined?.offset ?? end));
    }
    return end;
  }

  /** IBM puts slack bytes straight after the elementary item before, so outside a group that starts with SYNC. */
  #groupBoundary(group: Item): number {
    let first = group;
    while (first.children[0]) first = first.children[0];
    return dialectOf(this.options).sync === "ibm" ? elementary(first, this.options).boundary : 1;
  }

  /**
   * Bytes that are defined twice have one length, so a table that ends a definition leaves its room unused. Items after
   * one can move up only where the shared bytes end the record, as JRecord has it.
   */
  #slides(table: Item): boolean {
    if (!table.dependsOn || this.options.depending === "fixed") return false;
    const line = lineage(table).slice(0, -1);
    const shared = line.findIndex(({ area }) => area.length > 1);
    const isLast = (item: Item): boolean => item.area.at(-1) === item.parent!.children.at(-1) && !item.parent!.occurs;
    if (shared < 0) return true;
    if (line.slice(0, shared).every(isLast)) return false;
    if (line.slice(shared).every(isLast)) return true;
    throw new CopybookError(
      table.line,
      "under REDEFINES, nothing may follow both a table with DEPENDING ON and the bytes that it shares. If unused entries keep their room, give --depending fixed",
    );
  }
}
