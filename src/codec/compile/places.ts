/** The target that finds where each column's field lies, since a row need not have them in the layout's order. */
import type { Fields, ValueField } from "../fields.js";
import type { Scope, Target } from "./compiler.js";
import { compileObject, isHidden } from "./compiler.js";
import { js } from "./source.js";
import { CHECK_TARGET } from "./values.js";

export interface Place {
  readonly field: ValueField;
  /** In a record that does not vary: how far from its start the field's position counts from. */
  readonly offset: number;
  /** In one that does: the index in `Places.found` of the field's first byte, which is -1 if the record lacks it. */
  readonly slot: number;
}

export interface Places {
  /** By the path of a column, or of the flag byte that a column is a bit of. Several branches may have one path. */
  readonly byPath: ReadonlyMap<string, readonly Place[]>;
  readonly found: readonly number[];
}

/** For a field that a column will read, and so check. Its tables must still be passed, to find what follows. */
const PASS: Target = { leaf: () => undefined };

/** Writes the code that notes the places, and that checks the fields which no column reads. */
export function compilePlaces(scope: Scope, fields: Fields, paths: ReadonlySet<string>): Places {
  const byPath = new Map<string, Place[]>();
  const found: number[] = [];
  const note = (code: Scope["code"], path: string, field: ValueField, offset: number, isFirst: boolean): void => {
    const slot = found.push(-1) - 1;
    const [others, place] = [byPath.get(path) ?? [], { field, offset, slot }];
    byPath.set(path, isFirst ? [place, ...others] : [...others, place]);
    if (scope.walk) code.emit(js`${code.ref(found)}[${slot}] = p + ${field.position - 1};`);
  };
  const under = (prefix: string, offset: number, isRead: boolean): Target => ({
    ...PASS,
    member(inner, value, name, field) {
      const path = prefix + name;
      // As in `valueAt`, a key with a dot in it outranks a path that is spelt the same, and has no columns inside it.
      const isOpen = !name.includes(".");
      const hasBit =
        isOpen && field.kind === "flags" && Object.keys(field.bits).some((bit) => paths.has(`${path}.${bit}`));
      const isColumn = (paths.has(path) || hasBit) && !isHidden(inner, field);
      if (isColumn) note(inner.code, path, field, offset, !isOpen);
      const rest = isRead || isColumn ? PASS : CHECK_TARGET;
      const isEntered = isOpen && field.kind === "group";
      value({ ...inner, target: isEntered ? under(`${path}.`, offset + field.position - 1, rest === PASS) : rest });
    },
  });
  if (scope.walk) scope.code.emit(js`${scope.code.ref(found)}.fill(-1);`);
  compileObject({ ...scope, target: under("", 0, false) }, fields);
  return { byPath, found };
}
