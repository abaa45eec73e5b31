/** The target that looks for a value. Its code returns 1 if it has found one, and otherwise the `o` that it was given. */
import type { FlagsField } from "../fields.js";
import type { Scope, Target } from "./compiler.js";
import { js, sequence } from "./source.js";
import { compileLeafValue } from "./values.js";

/** Holds for a record that has a value which passes `isValue` under a path which passes `isField`. */
export interface Probe {
  /** A path is like `parties.id`: it has the keys of objects, and nothing for the entries of lists. */
  isField(path: string): boolean;
  /** Null is given as `""`, and a number or a boolean as its text. */
  isValue(text: string): boolean;
}

export function searchTarget(probe: Probe, path: string = ""): Target {
  const inner = (name: string): string => (path ? `${path}.${name}` : name);
  const onNull = (): number => Number(probe.isField(path) && probe.isValue(""));
  const compileFlags = (scope: Scope, field: FlagsField): void => {
    const bits = Object.keys(field.bits).filter((bit) => probe.isField(inner(bit)));
    if (bits.length === 0 && !onNull()) return;
    const [yes, no] = [Number(probe.isValue("true")), Number(probe.isValue("false"))];
    const tests = bits.map((bit) => js`o |= v[${scope.code.ref(bit)}] ? ${yes} : ${no};`);
    compileLeafValue(scope, field);
    scope.code.emit(js`if (v === null) o |= ${onNull()}; else { ${sequence(tests)} }`);
  };
  return {
    leaf(scope, field) {
      if (field.kind === "flags") return compileFlags(scope, field);
      if (!probe.isField(path)) return;
      compileLeafValue(scope, field);
      scope.code.emit(js`if (${scope.code.ref(probe)}.isValue(v === null ? "" : "" + v)) o = 1;`);
    },
    hidden: ({ code }) => code.emit(js`o |= ${onNull()};`),
    member: (scope, value, name) => value({ ...scope, target: searchTarget(probe, inner(name)) }),
  };
}
