/** The target that makes objects, and the one that only finds problems. Each leaves a value in `v`. */
import type { CodePage } from "../code-page.js";
import type { FlagsField, Leaf } from "../fields.js";
import { membersOf } from "../fields.js";
import type { Value } from "../layout.js";
import type { Code } from "./code.js";
import type { Scope, Target } from "./compiler.js";
import { stringOf, textOf } from "./kernels/strings.js";
import { cusipStart } from "./kernels/text.js";
import { BLANK, isLenient, isText, kernelCall, spanOf, stateOf, valueReader } from "./leaves.js";
import type { Source } from "./source.js";
import { Bindings, js, sequence } from "./source.js";
import type { Spelling } from "./tables.js";
import { tablesFor } from "./tables.js";

/** The kernels' output on its way to a string. Null is nothing at all. */
const BARE: Spelling = { cell: (value) => (typeof value === "string" ? value : "") };
/** No kernel makes more than three characters of a byte, with a sign, a zero and a point. */
const LONGEST_SPELT = 256;
const scratch = Buffer.alloc(LONGEST_SPELT * 4);
const ASCII = Uint16Array.from({ length: 256 }, (_, byte) => byte);

interface Characters {
  readonly units: Uint16Array;
  /** The value of a field of one byte. */
  readonly singles: readonly (string | null)[];
}

const known = new WeakMap<CodePage, Characters>();

function charactersOf(page: CodePage): Characters {
  if (!known.has(page))
    known.set(page, {
      units: ASCII.map((byte) => page.characters.charCodeAt(byte)),
      singles: Array.from(ASCII, (byte) =>
        page.isBlank(Uint8Array.of(byte), 0, 1) ? null : page.characters.charAt(byte),
      ),
    });
  return known.get(page)!;
}

/** A constructor of plain objects with these keys. V8 makes room inside the object for each key that one sets. */
function shapeOf(code: Code, values: readonly (readonly [key: string, value: Source])[]): Source {
  const bindings = new Bindings();
  const stores = values.map(([key, value]) => js`this[${bindings.ref(key)}] = ${value};`);
  const shape = bindings.evaluate(js`function (n) { ${sequence(stores)} }`) as { prototype: unknown };
  shape.prototype = Object.prototype;
  return code.ref(shape);
}

function bitsOf(code: Code, { bits }: FlagsField): Source {
  return shapeOf(
    code,
    Object.keys(bits).map((name, index) => [name, js`(n & ${0x80 >> index}) !== 0`]),
  );
}

function textValue(code: Code, page: CodePage, field: Leaf): Source {
  const { units, singles } = charactersOf(page);
  const start = js`(p + ${field.position - 1}) | 0`;
  if (field.length === 1) return js`${code.ref(singles)}[src[${start}]]`;
  const tables = code.ref(tablesFor(page, BARE));
  const isWide = field.kind === "cusip" && field.length === 12;
  const span = isWide ? js`(n = ${code.ref(cusipStart)}(${tables}, src, ${start})), n + 9` : spanOf(field);
  return js`${code.ref(textOf)}(${tables}, ${code.ref(units)}, src, ${span})`;
}

function spelt(code: Code, page: CodePage, field: Leaf): Source | undefined {
  if (field.length > LONGEST_SPELT) return undefined;
  return kernelCall(code, tablesFor(page, BARE), field, js`${code.ref(scratch)}, 0`);
}

function byValue(code: Code, page: CodePage, field: Leaf): Source {
  return js`if ((v = ${code.ref(valueReader(field, page))}(src, p)) === undefined) return -1;`;
}

/** Puts the field's value in `v`. */
export function compileLeafValue({ code, page }: Scope, field: Leaf): void {
  if (isText(field)) return code.emit(js`v = ${textValue(code, page, field)};`);
  const kernel = spelt(code, page, field);
  if (kernel) {
    const text = js`${code.ref(stringOf)}(${code.ref(ASCII)}, ${code.ref(scratch)}, 0, n)`;
    return code.emit(js`if ((n = ${kernel}) >= 0) v = n === 0 ? null : ${field.kind === "count" ? js`+${text}` : text};
      else ${isLenient(field, page) ? byValue(code, page, field) : js`return n;`}`);
  }
  const state = stateOf(code, page, field);
  if (!state) return code.emit(byValue(code, page, field));
  let value: Source;
  if (field.kind === "flags") value = js`n === ${BLANK} ? null : new ${bitsOf(code, field)}(n)`;
  else
    value = js`(${code.ref(new Array<Value>(BLANK + 1).fill(null))}[n] ??= ${code.ref(valueReader(field, page))}(src, p) ?? null)`;
  code.emit(js`if ((n = ${state}) >= 0) v = ${value}; else ${byValue(code, page, field)}`);
}

function inside(scope: Scope, container: Source, fill: (scope: Scope) => void): void {
  scope.code.emit(js`{ const outer = out; out = ${container};`);
  fill(scope);
  scope.code.emit(js`v = out; out = outer; }`);
}

export const VALUES_TARGET: Target = {
  leaf: compileLeafValue,
  hidden: ({ code }) => code.emit(js`v = null;`),
  member(scope, value, name) {
    value(scope);
    scope.code.emit(js`out[${scope.code.ref(name)}] = v;`);
  },
  object(scope, members, fields) {
    // After a choice the data decides the keys, and so their order.
    const all = membersOf(fields);
    const choice = all.findIndex(([, { kind }]) => kind === "choice");
    const sure = all.slice(0, choice < 0 ? all.length : choice).map(([name]) => [name, js`null`] as const);
    inside(scope, js`new ${shapeOf(scope.code, sure)}()`, members);
  },
  list: (scope, entries) => inside(scope, js`[]`, entries),
  entry(scope, value) {
    value(scope);
    scope.code.emit(js`out.push(v);`);
  },
};

/** For fields that are not wanted in themselves: a record with a problem in one must still say so. */
export const CHECK_TARGET: Target = {
  leaf({ code, page }, field) {
    if (isText(field)) return;
    const quick = spelt(code, page, field) ?? stateOf(code, page, field);
    code.emit(quick ? js`if ((${quick}) < 0) ${byValue(code, page, field)}` : byValue(code, page, field));
  },
};
