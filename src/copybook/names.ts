/** COBOL's names as keys, and finding an item by its name. */
import type { Item } from "./parse.js";

/** `CUSTOMER-ID` becomes `customerId`. */
export function keyOf(name: string): string {
  const words = name.toLowerCase().match(/[\p{L}\d]+/gu) ?? [];
  return words.map((word, index) => (index === 0 ? word : word.charAt(0).toUpperCase() + word.slice(1))).join("");
}

/** Gives out keys, with `_2`, `_3` and so on after one that has been given before. */
export function keyMaker(): (name: string) => string {
  const given = new Map<string, number>();
  return (name) => {
    const key = keyOf(name);
    const count = (given.get(key) ?? 0) + 1;
    given.set(key, count);
    return count > 1 ? `${key}_${count}` : key;
  };
}

/** The item, then each group that it is in, up to its record. */
export function lineage(item: Item): Item[] {
  return item.parent ? [item, ...lineage(item.parent)] : [item];
}

const plain = (name: string): string => keyOf(name).toLowerCase();

export class Names {
  readonly #items = new Map<string, Item[]>();

  constructor(records: readonly Item[]) {
    const add = (item: Item): void => {
      const key = plain(item.name ?? "");
      if (key !== "") (this.#items.get(key) ?? this.#items.set(key, []).get(key)!).push(item);
      item.children.forEach(add);
    };
    records.forEach(add);
  }

  /** The items that a name and its qualifiers fit. With `near`, only those that share the innermost group with it. */
  find([name = "", ...qualifiers]: readonly string[], near?: Item): Item[] {
    const fitting = (this.#items.get(plain(name)) ?? []).filter((item) => {
      let matched = 0;
      for (const group of lineage(item).slice(1)) {
        if (matched < qualifiers.length && plain(group.name ?? "") === plain(qualifiers[matched]!)) matched++;
      }
      return matched === qualifiers.length;
    });
    const exact = fitting.filter((item) => item.name === name.toUpperCase());
    const found = exact.length > 0 ? exact : fitting;
    for (const group of near && found.length > 1 ? lineage(near) : []) {
      const inside = found.filter((item) => lineage(item).includes(group));
      if (inside.length > 0) return inside;
    }
    return found;
  }
}
