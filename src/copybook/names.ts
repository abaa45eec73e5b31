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

/** What a rule can call the item: its own name, or for FILLER the first inside it. */
export function firstName(item: Item): string | undefined {
  return item.name ?? item.children.map(firstName).find(Boolean);
}

const plain = (name: string): string => keyOf(name).toLowerCase();

export class Names {
  /** For each group, and for the whole copybook under `undefined`, the items in it by name. */
  readonly #scopes = new Map<Item | undefined, Map<string, Item[]>>();

  constructor(records: readonly Item[]) {
    const add = (item: Item): void => {
      const key = plain(item.name ?? "");
      for (const group of key === "" ? [] : [...lineage(item), undefined]) {
        const names = this.#scopes.get(group) ?? new Map<string, Item[]>();
        const items = names.get(key) ?? [];
        items.push(item);
        this.#scopes.set(group, names.set(key, items));
      }
      item.children.forEach(add);
    };
    records.forEach(add);
  }

  /** The items that a name and its qualifiers fit. With `near`, only those that share the innermost group with it. */
  find([name = "", ...qualifiers]: readonly string[], near?: Item): Item[] {
    const groups = qualifiers.map((qualifier) => new Set(this.#named(qualifier, undefined)));
    const fits = (item: Item): boolean => {
      let matched = 0;
      for (let group = item.parent; group; group = group.parent) if (groups[matched]?.has(group)) matched++;
      return matched === groups.length;
    };
    for (const scope of [...(near ? lineage(near) : []), undefined]) {
      const fitting = this.#named(name, scope).filter(fits);
      const exact = fitting.filter((item) => item.name === name.toUpperCase());
      if (fitting.length > 0) return exact.length > 0 ? exact : fitting;
    }
    return [];
  }

  #named(name: string, scope: Item | undefined): readonly Item[] {
    return this.#scopes.get(scope)?.get(plain(name)) ?? [];
  }
}
