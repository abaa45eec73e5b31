/** Code that writes a record as one row. */
import { defaultAscii } from "../code-page.js";
import type { ValueField } from "../fields.js";
import type { RecordLayout, Value, Values } from "../layout.js";
import type { Column } from "../output/columns.js";
import type { Dialect } from "../output/dialects.js";
import { compileCell, compileSpelt } from "./cells.js";
import type { Scope } from "./compiler.js";
import { compileObject, compileValue, inParts, part } from "./compiler.js";
import { JSON_TARGET } from "./json.js";
import { nested } from "./kernels/nested.js";
import type { Place, Places } from "./places.js";
import { compilePlaces } from "./places.js";
import { js, sequence } from "./source.js";
import type { Stamps } from "./stamps.js";
import { tablesFor } from "./tables.js";

/** Columns side by side that are written at one go. */
type Stretch =
  | { readonly text: string }
  | { readonly stamps: string[]; readonly column: number }
  | { readonly whole: RecordLayout }
  /** With `bits`, the places are those of a flag byte, and each bit has a cell. */
  | { readonly places: readonly Place[]; readonly bits?: string[] };

export interface RowForm {
  readonly dialect: Dialect;
  readonly columns: readonly Column[];
  readonly stamps: Stamps;
}

export function compileRow(scope: Scope, record: RecordLayout, name: string, form: RowForm): void {
  const { dialect, columns } = form;
  const paths = new Set(columns.flatMap((column) => ("field" in column ? [column.field] : [])));
  const { byPath, found } = compilePlaces(scope, record.fields, paths);
  const stretchOf = (column: Column, index: number): Stretch => {
    if ("stamp" in column) return { stamps: [column.stamp], column: index };
    if ("field" in column) return placeOf(column.field, byPath) ?? { text: dialect.cell(null) };
    if (column.key === "fields") return { whole: record };
    return { text: dialect.cell(column.key === "function" ? name : column.key === "type" ? record.type : null) };
  };
  const stretches = joined(columns.map(stretchOf));
  scope.code.emit(js`p = base;`);
  inParts(scope, stretches, (inner, stretch) => {
    if (stretch !== stretches[0]) inner.code.text(dialect.separator);
    compileStretch(inner, stretch, found, form);
  });
  scope.code.text(dialect.lineEnd);
}

function placeOf(path: string, byPath: Places["byPath"]): Stretch | undefined {
  const places = byPath.get(path);
  if (places) return { places };
  for (const [outer, all] of byPath) {
    const bit = path.slice(outer.length + 1);
    const hasBit = ({ field }: Place): boolean => field.kind === "flags" && Object.hasOwn(field.bits, bit);
    if (path.startsWith(`${outer}.`) && all.some(hasBit)) return { places: all, bits: [bit] };
  }
  return undefined;
}

function joined(all: readonly Stretch[]): Stretch[] {
  const stretches: Stretch[] = [];
  for (const each of all) {
    const last = stretches.at(-1) ?? { text: "" };
    if ("stamps" in last && "stamps" in each) last.stamps.push(...each.stamps);
    else if ("bits" in last && "bits" in each && last.places === each.places) last.bits!.push(...each.bits!);
    else stretches.push(each);
  }
  return stretches;
}

function compileStretch(scope: Scope, stretch: Stretch, found: Places["found"], { dialect, stamps }: RowForm): void {
  const { code, walk } = scope;
  if ("text" in stretch) return code.text(stretch.text);
  if ("stamps" in stretch)
    return code.step(js`${code.ref(stamps.stretch(stretch.column, stretch.stamps))}.write(out, to, o)`);
  if ("whole" in stretch) return asJson(scope, dialect, (inner) => compileObject(inner, stretch.whole.fields));
  const { places, bits } = stretch;
  const spellBits = (flags: Value): string =>
    bits!.map((bit) => dialect.cell((flags as Values | null)?.[bit])).join(dialect.separator);
  const nothing = bits ? spellBits(null) : dialect.cell(null);
  const write = (inner: Scope, field: ValueField): void => {
    if (!bits) return compileField(inner, dialect, field);
    if (field.kind !== "flags") return inner.code.text(nothing);
    compileSpelt(inner.code, tablesFor(inner.page, dialect), field, spellBits, bits.length * 8);
  };
  if (!walk) {
    const { field, offset } = places[0]!;
    if (offset > 0) code.emit(js`p = (base + ${offset}) | 0;`);
    write(scope, field);
    if (offset > 0) code.emit(js`p = base;`);
    return;
  }
  const parts = places.map(({ field }) => part(scope, (inner) => write(inner, field)));
  const absent = part(scope, (inner) => inner.code.text(nothing));
  const tries = places.map(({ slot, field }, index) => {
    const call = parts[index] ? code.call(parts[index], js`n - ${field.position - 1}`) : js``;
    return js`if ((n = ${code.ref(found)}[${slot}]) >= 0) { ${call} } else`;
  });
  const room = Math.max(...[...parts, absent].map((each) => each?.room ?? 0));
  code.emit(js`${sequence(tries)} { ${absent ? code.call(absent) : js``} }`, room);
}

function compileField(scope: Scope, dialect: Dialect, field: ValueField): void {
  const { code, page } = scope;
  if (field.kind === "group" || field.kind === "table" || field.kind === "repeat")
    return asJson(scope, dialect, (inner) => compileValue(inner, field));
  compileCell(code, tablesFor(page, dialect), field);
}

/** Writes JSON, and then turns that into a cell where it lies. */
function asJson(scope: Scope, dialect: Dialect, inside: (scope: Scope) => void): void {
  const { code } = scope;
  const json = part({ ...scope, target: JSON_TARGET }, inside)!;
  const tables = code.ref(tablesFor(defaultAscii(), dialect));
  code.emit(js`first = o; ${code.call(json)}`, json.room * 2);
  code.step(js`${code.ref(nested)}(${tables}, out, first, o)`);
}
