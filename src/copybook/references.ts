/** Ties DEPENDING ON and the rules to the items that they name. */
import { defaultEbcdic } from "../codec/code-page.js";
import type { Condition, NumberField, Reference } from "../codec/fields.js";
import { moved, reachOf } from "../codec/fields.js";
import { readNumber, writeNumber } from "../codec/numbers.js";
import { UsageError } from "../errors.js";
import { CopybookError, quoted } from "./error.js";
import { Names, firstName, keyOf, lineage } from "./names.js";
import type { CopybookOptions, CopybookRule } from "./options.js";
import type { Item } from "./parse.js";
import type { Places } from "./place.js";

export interface Chosen {
  readonly item: Item;
  /** Absent from the one that is used when no rule holds. */
  readonly when?: Condition[];
}

export class References {
  /** The count of each table that has one. */
  readonly counts = new Map<Item, Reference>();
  readonly countCodes = new Map<Item, Record<string, number>>();
  readonly counters = new Set<Item>();
  readonly selectors = new Set<Item>();
  readonly #conditions = new Map<Item, Condition[]>();
  readonly #fallbacks = new Map<readonly Item[], Item>();
  readonly #names: Names;

  constructor(
    records: readonly Item[],
    private readonly places: Places,
    { rules = [], occurs = {}, depending }: CopybookOptions,
  ) {
    this.#names = new Names(records);
    for (const item of places.keys()) if (item.dependsOn) this.#addCount(item, item.dependsOn, depending === "fixed");
    for (const [name, codes] of Object.entries(occurs)) this.#addCodes(name, codes);
    for (const rule of rules) this.#addRule(rule);
  }

  /** The definitions of an area that can be picked, in the order in which they are tried. */
  choicesIn(area: readonly Item[]): Chosen[] {
    const fallback = this.#fallbacks.get(area) ?? (this.#conditions.has(area[0]!) ? undefined : area[0]);
    const ruled = area.filter((item) => item !== fallback && this.#conditions.has(item));
    return [
      ...ruled.map((item) => ({ item, when: this.#conditions.get(item) })),
      ...(fallback ? [{ item: fallback }] : []),
    ];
  }

  /** The definitions with names in them that nothing picks. The user who names an area's fallback has seen its rivals. */
  unchosenIn(area: readonly Item[]): string[] {
    const chosen = new Set(this.choicesIn(area).map(({ item }) => item));
    return area.flatMap((item) => {
      if (!chosen.has(item)) return this.#fallbacks.has(area) ? [] : (firstName(item) ?? []);
      return item.children.flatMap((child) => (child.redefines === undefined ? this.unchosenIn(child.area) : []));
    });
  }

  #addCount(table: Item, names: readonly string[], keepsRoom: boolean): void {
    const fault = (reason: string): Error => new CopybookError(table.line, `DEPENDING ON ${names[0]}: ${reason}`);
    const found = this.#names.find(names, table);
    // The count is in the program, so the record says nothing of it.
    if (found.length === 0 && keepsRoom) return;
    if (found.length === 0) throw fault("no item has that name. To read every entry, give --depending fixed");
    const counter = only(found, fault);
    const reference = this.#reference(counter, table, fault);
    if ("scale" in reference.field && reference.field.scale !== 0) throw fault("it is not a whole number");
    const before = this.places.get(counter)!.offset < this.places.get(table)!.offset;
    if (!before || lineage(counter).at(-1) !== lineage(table).at(-1))
      throw fault("it must come before the table in its record");
    this.counts.set(table, reference);
    this.counters.add(counter);
  }

  #addCodes(name: string, codes: Readonly<Record<string, number>>): void {
    const fault = (reason: string): Error => new UsageError(`--occurs names ${quoted(name)}: ${reason}.`);
    const table = only(this.#names.find(name.split(".").reverse()), fault);
    const on = this.counts.get(table);
    if (!on) throw fault("it is not a table with DEPENDING ON");
    const entries = Object.entries(codes).map(([code, count]): [string, number] => {
      if (!Number.isInteger(count) || count < 0 || count > table.occurs!)
        throw fault(`it has from 0 to ${table.occurs} entries, and not ${count}`);
      const { value, hex } = conditionOf(on, code, (reason) => fault(`its count is ${on.name}, and ${reason}`));
      if (hex) throw fault("a code is given as text, and not in hexadecimal");
      return [value ?? "", count];
    });
    this.countCodes.set(table, Object.fromEntries(entries));
  }

  #addRule({ use, field, equals }: CopybookRule): void {
    const about = (name: string) => (reason: string) => new UsageError(`A rule names ${quoted(name)}: ${reason}.`);
    const find = (name: string, near?: Item): Item =>
      only(this.#names.find(name.split(".").reverse(), near), about(name));
    const named = find(use);
    const branch = lineage(named).find((item) => item.area.length > 1) ?? (named.parent ? undefined : named);
    if (!branch) throw about(use)("it is neither an 01 level nor under REDEFINES");
    const values = [equals ?? []].flat().map(String);
    if ((field === undefined) !== (values.length === 0)) throw about(use)("a field and a value must be given together");
    if (field === undefined) {
      if ((this.#fallbacks.get(branch.area) ?? branch) !== branch)
        throw about(use)("another rule always picks its rival");
      this.#fallbacks.set(branch.area, branch);
      return;
    }
    const selector = find(field, branch);
    const on = this.#reference(selector, branch, about(field));
    const conditions = values.map((value) => conditionOf(on, value, about(field)));
    const spell = ({ anchor, field: { position, length }, value }: Condition): string =>
      [anchor, position, length, value].join();
    const taken = branch.area
      .flatMap((rival) => (rival === branch ? [] : (this.#conditions.get(rival) ?? [])))
      .map(spell);
    if (conditions.some((each) => taken.includes(spell(each)))) throw about(field)("one value picks two definitions");
    this.#conditions.set(branch, [...(this.#conditions.get(branch) ?? []), ...conditions]);
    this.selectors.add(selector);
  }

  /** The target's place must be known by the time that reading comes to `from`. */
  #reference(target: Item, from: Item, fault: (reason: string) => Error): Reference {
    const { field, anchor, offset, size } = this.places.get(target)!;
    const around = lineage(from).slice(1);
    if (lineage(target).some((item) => item.occurs && !around.includes(item))) throw fault("it is in a table");
    const elsewhere = lineage(target).at(-1) !== lineage(from).at(-1);
    if (anchor.number > 0 && (elsewhere || !from.parent || anchor.offset > this.places.get(from)!.offset)) {
      throw fault("it comes after a table with DEPENDING ON, so its place is not known in time");
    }
    if (field?.kind === "float") throw fault("it is a float");
    if (field?.kind === "hex") throw fault("it is neither text nor a number");
    // A group is compared as text, as COBOL does.
    const placed = moved({ it: field ?? { kind: "text", position: 1, length: size } }, offset - anchor.offset).it;
    return { name: keyOf(target.name!), anchor: anchor.number, field: placed };
  }
}

function only(found: readonly Item[], fault: (reason: string) => Error): Item {
  if (found.length === 0) throw fault("no item has that name");
  if (found.length === 1) return found[0]!;
  throw fault(
    `the items at lines ${found[0]!.line.number} and ${found[1]!.line.number} both have that name. Name its group too`,
  );
}

function conditionOf(on: Reference, text: string, fault: (reason: string) => Error): Condition {
  const { field } = on;
  const hex = /^X'((?:[\dA-F]{2})+)'$/i.exec(text)?.[1]?.toLowerCase();
  if (hex !== undefined) {
    if (hex.length !== field.length * 2) throw fault(`it has ${field.length} bytes, and ${quoted(text)} has not`);
    return { ...on, value: hex, hex: true };
  }
  const trimmed = text.trimEnd();
  if (trimmed === "") return { ...on, value: null };
  const value = "scale" in field ? asDecoded(field, trimmed) : trimmed.length <= field.length ? trimmed : undefined;
  if (value === undefined) throw fault(`it cannot hold ${quoted(text)}`);
  return { ...on, value };
}

/** A number as the decoder spells it, so that `01` meets `1`. */
function asDecoded(field: NumberField, text: string): string | undefined {
  const bytes = Buffer.alloc(reachOf(field));
  const value = writeNumber(field, text, bytes, 0, defaultEbcdic()) ?? readNumber(field, bytes, 0, defaultEbcdic());
  return typeof value === "string" ? value : undefined;
}
