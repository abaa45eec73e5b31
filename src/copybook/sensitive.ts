/** The items that hold what the user has named as sensitive. */
import { UsageError } from "../errors.js";
import { didYouMean } from "../nearest.js";
import { quoted } from "./error.js";
import { Names, lineage } from "./names.js";
import type { Item } from "./parse.js";
import type { Places } from "./place.js";
import type { References } from "./references.js";

/** Each is elementary. A name that several items have stands for them all. */
export function sensitiveItems(
  records: readonly Item[],
  places: Places,
  references: References,
  wanted: readonly string[] = [],
): Set<Item> {
  if (wanted.length === 0) return new Set();
  const names = new Names(records);
  const named = wanted.flatMap((name) => {
    const found = names.find(name.split(".").reverse());
    if (found.length > 0) return found;
    const all = [...places.keys()].flatMap((item) => item.name ?? []);
    throw new UsageError(`\`sensitive\` names ${quoted(name)}: no item has that name.${didYouMean(name, all)}`);
  });
  const chosen = references.choicesIn(records);
  /** A record of a type that no rule picks is read as the type that needs no rule. */
  const rivalsOf = (definition: Item): Item[] => {
    if (definition.parent) return definition.area.filter((each) => each !== definition);
    return chosen.some(({ item }) => item === definition) ? [] : chosen.flatMap(({ item, when }) => (when ? [] : item));
  };
  const sharers = (item: Item): Item[] =>
    lineage(item).flatMap((definition) => {
      const [start, end] = extentOf(item, definition, places);
      return rivalsOf(definition).flatMap((rival) =>
        leavesOf(rival).filter((leaf) => {
          const [from, to] = extentOf(leaf, rival, places);
          return from < end && start < to;
        }),
      );
    });
  return new Set(named.flatMap((item) => [...leavesOf(item), ...sharers(item)]));
}

function leavesOf(item: Item): Item[] {
  return item.children.length > 0 ? item.children.flatMap(leavesOf) : [item];
}

/** The bytes of a definition that an item may take. In a table, or after one that slides, that is more than its own. */
function extentOf(item: Item, definition: Item, places: Places): [start: number, end: number] {
  const line = lineage(item);
  const whole = line.slice(0, line.indexOf(definition) + 1).findLast(({ occurs }) => occurs) ?? item;
  const { offset, size } = places.get(whole)!;
  const mayMove = (each: Item): boolean => {
    const place = places.get(each)!;
    return place.offset < offset && (place.slides || each.children.some(mayMove));
  };
  return [mayMove(definition) ? places.get(definition)!.offset : offset, offset + size * (whole.occurs ?? 1)];
}
