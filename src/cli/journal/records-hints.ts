/** A misspelt type or field looks like a search that found nothing, so each gets a hint. */
import { leavesOf } from "../../catalog/holds.js";
import { CATALOG, findLayout } from "../../catalog/index.js";
import type { Field } from "../../codec/fields.js";
import type { Layout, RecordLayout, Value } from "../../codec/layout.js";
import { fieldColumns } from "../../codec/output/columns.js";
import type { Run } from "../../delivery/feed/parcel.js";
import { didYouMean } from "../../nearest.js";
import { keyOf } from "../../service/consumers/match.js";
import { FACTS, SOUGHT_FACTS } from "../../service/consumers/provenance.js";

export interface Names {
  readonly type?: string | undefined;
  /** The fields of `--where`, which may be at any depth. */
  readonly sought: readonly string[];
  /** The columns of `--fields`. */
  readonly shown: readonly string[];
}

const TYPES_LISTED = 12;

const pathsOf = ([path, field]: [string, Field]): string[] =>
  field.kind === "flags" ? Object.keys(field.bits).map((bit) => `${path}.${bit}`) : [path];

/** The types and fields of the records that a search has looked at. */
export class Vocabulary {
  readonly #layouts = new Set<Layout>();
  /** Of the records that have no layout. */
  readonly #types = new Set<string>();
  readonly #leaves = new Set<string>();
  readonly #columns = new Set<string>();

  constructor(
    functions: readonly string[] = [],
    private readonly own: readonly Layout[],
  ) {
    for (const layout of functions.flatMap((name) => findLayout(name, own)?.layout ?? [])) this.#layouts.add(layout);
  }

  add(run: Run): void {
    if ("decoder" in run) return void this.#layouts.add(run.decoder.layout);
    this.#types.add(run.record.type);
    if ("fields" in run.record) this.#note(run.record.fields, "", true);
  }

  hints({ type, sought, shown }: Names): string[] {
    const isEmpty = this.#layouts.size + this.#types.size === 0;
    const layouts = isEmpty ? [...CATALOG, ...this.own] : [...this.#layouts];
    const records = layouts.flatMap((layout): readonly RecordLayout[] => layout.records);
    const types = [...new Set([...records.map((each) => each.type), ...this.#types])];
    const leaves = [...records.flatMap(({ fields }) => leavesOf(fields).flatMap(pathsOf)), ...this.#leaves];
    const columns = [...fieldColumns(layouts), ...this.#columns];
    const none = isEmpty ? "No layout has" : "None of the records searched has";
    const hints: string[] = [];
    if (type !== undefined && type !== "unknown" && !types.includes(type)) {
      const listed = types.length <= TYPES_LISTED ? ` The types are: ${types.join(", ")}.` : "";
      hints.push(`${none} the type "${type}".${didYouMean(type, types) || listed}`);
    }
    for (const name of sought.filter((each) => !leaves.some((path) => path === each || keyOf(path) === each))) {
      const known = [...leaves, ...leaves.map(keyOf), ...SOUGHT_FACTS];
      hints.push(`${none} a field "${name}".${suggestion(name, known)}`);
    }
    for (const name of shown.filter((each) => !columns.some((path) => `${path}.`.startsWith(`${each}.`))))
      hints.push(`${none} a column "${name}".${suggestion(name, [...columns, ...FACTS])}`);
    return hints;
  }

  #note(value: Value, path: string, isColumn: boolean): void {
    if (isColumn && path) this.#columns.add(path);
    if (typeof value !== "object" || value === null) this.#leaves.add(path);
    else if (Array.isArray(value)) for (const each of value) this.#note(each, path, false);
    else for (const [key, each] of Object.entries(value)) this.#note(each, path ? `${path}.${key}` : key, isColumn);
  }
}

/** The name may lack its group, or be that of a group. */
function suggestion(name: string, known: readonly string[]): string {
  const whole = known.find((path) => path.endsWith(`.${name}`) || path.startsWith(`${name}.`));
  return whole ? ` Did you mean ${whole}?` : didYouMean(name, known);
}
