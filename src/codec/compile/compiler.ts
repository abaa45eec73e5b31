/**
 * The compiler. It follows a record type's groups, tables, repeats and choices, and writes the code that finds each
 * field. What is then made of the field is up to a target: JSON, a row, an object or a search test.
 *
 * No text from a layout becomes code. Source is built only by the `js` tag, which takes numbers and its own
 * results: keys are written as numeric stores, and anything else is reached through a binding.
 */
import type { CodePage } from "../code-page.js";
import type { ChoiceField, Fields, Leaf, RepeatField, TableField, ValueField } from "../fields.js";
import { isDerived, isUsed, membersOf, reachOf, slides } from "../fields.js";
import type { Walk } from "../walk.js";
import type { Linked } from "./code.js";
import { Code } from "./code.js";
import type { Source } from "./source.js";
import { js, sequence } from "./source.js";

/** What holds for a whole record type. */
export interface Setting {
  readonly page: CodePage;
  /** Present where the data decides which bytes are read. It must be begun at each record. */
  readonly walk: Walk | undefined;
  /** Takes the sensitive fields, where those are to be null. It still finds their problems. */
  readonly hiding: Target | undefined;
}

export interface Scope extends Setting {
  readonly code: Code;
  readonly target: Target;
}

/** Writes the code of what lies inside, in this scope or one that is made from it. */
type Inside = (scope: Scope) => void;

/** Each hook that is left out adds nothing to what lies inside. */
export interface Target {
  leaf(scope: Scope, field: Leaf): void;
  /** Stands for a value that is kept back. */
  hidden?(scope: Scope): void;
  member?(scope: Scope, value: Inside, name: string, field: ValueField): void;
  object?(scope: Scope, members: Inside, fields: Fields): void;
  list?(scope: Scope, entries: Inside): void;
  entry?(scope: Scope, value: Inside): void;
}

/** V8 optimises small functions sooner, and very large ones never. */
const PART_ITEMS = 20;

export function isHidden({ hiding }: Setting, field: ValueField): boolean {
  return hiding !== undefined && (field.sensitive === true || (isDerived(field) && field.of.sensitive === true));
}

/** Compiles a function of its own. Undefined if it would do nothing. */
export function part(scope: Scope, inside: Inside): Linked | undefined {
  const code = new Code();
  inside({ ...scope, code });
  return code.isEmpty ? undefined : code.link();
}

function callPart(scope: Scope, inside: Inside, p?: Source): void {
  const linked = part(scope, inside);
  if (linked) scope.code.emit(scope.code.call(linked, p), linked.room);
}

/** Writes each item, in functions of their own if they are many. */
export function inParts<T>(scope: Scope, items: readonly T[], write: (scope: Scope, item: T) => void): void {
  if (items.length <= PART_ITEMS) return items.forEach((item) => write(scope, item));
  const size = Math.ceil(items.length / Math.min(PART_ITEMS, Math.ceil(items.length / PART_ITEMS)));
  for (let at = 0; at < items.length; at += size)
    callPart(scope, (inner) => inParts(inner, items.slice(at, at + size), write));
}

export function compileObject(scope: Scope, fields: Fields, p?: Source): void {
  const members: Inside = (inner) =>
    p ? callPart(inner, (own) => compileMembers(own, fields), p) : compileMembers(inner, fields);
  if (scope.target.object) scope.target.object(scope, members, fields);
  else members(scope);
}

function compileMembers(scope: Scope, fields: Fields): void {
  const members = membersOf(fields);
  const { code, walk } = scope;
  if (!walk || !members.some(([, field]) => slides(field))) return inParts(scope, members, compileMember);
  for (const member of members) {
    if (slides(member[1])) code.emit(js`{ const short = ${code.ref(walk)}.short;`);
    compileMember(scope, member);
    // What follows lies sooner by as much as the member's tables left out.
    if (slides(member[1])) code.emit(js`p -= ${code.ref(walk)}.short - short; }`);
  }
}

function compileMember(scope: Scope, [name, field]: [string, ValueField | ChoiceField]): void {
  if (field.kind === "choice") return compileChoice(scope, field);
  const value: Inside = (inner) => compileValue(inner, field);
  if (scope.target.member) scope.target.member(scope, value, name, field);
  else value(scope);
}

export function compileValue(scope: Scope, field: ValueField): void {
  const { code, target, walk } = scope;
  if (isHidden(scope, field)) {
    compileValue({ ...scope, target: scope.hiding!, hiding: undefined }, field);
    return target.hidden?.(scope);
  }
  if (field.kind === "group") return compileObject(scope, field.fields, js`p + ${field.position - 1}`);
  // A record that does not vary has had its length checked once for all its fields.
  if (walk && field.kind !== "table") code.emit(js`if (p + ${reachOf(field)} > ${code.ref(walk)}.end) return -1;`);
  if (field.kind !== "table" && field.kind !== "repeat") return target.leaf(scope, field);
  if (target.list) target.list(scope, (inner) => compileEntries(inner, field));
  else compileEntries(scope, field);
}

function compileEntries(scope: Scope, field: TableField | RepeatField): void {
  const { code, target, walk, page } = scope;
  const value: Inside = (inner) =>
    field.kind === "table" ? compileValue(inner, field.entry) : compileObject(inner, field.fields);
  const entry = part(scope, (inner) => (target.entry ? target.entry(inner, value) : value(inner)));
  const call = (p: Source): Source => (entry ? code.call(entry, p) : js`${p};`);
  const room = (entry?.room ?? 0) * field.times;
  const start = js`p + ${field.position - 1}`;
  if (field.kind === "table" && walk) {
    const [walking, table] = [code.ref(walk), code.ref(field)];
    const loop = js`{
      const count = ${walking}.count(${table}), origin = ${walking}.originAt(${start});
      if (count < 0) return -1;
      for (let index = 0; index < count; index++) { ${call(js`${walking}.enter(${table}, origin, index)`)} }
      ${walking}.leave(${table}, origin, count); }`;
    return code.emit(loop, room);
  }
  if (!entry) return;
  const used =
    field.kind === "repeat" ? js`${code.ref(isUsed)}(${code.ref(field)}, src, at, ${code.ref(page)})` : js`true`;
  const loop = js`for (let at = ${start}; at < ${start} + ${field.length}; at += ${field.length / field.times})
    if (${used}) { ${call(js`at`)} }`;
  code.emit(loop, room);
}

function compileChoice(scope: Scope, { branches }: ChoiceField): void {
  const { code, walk } = scope;
  const parts = branches.map(({ fields }) => part(scope, (inner) => compileMembers(inner, fields)));
  const cases = parts.map((each, index) => js`case ${index}: ${each ? code.call(each) : js``} break;`);
  const room = Math.max(...parts.map((each) => each?.room ?? 0));
  code.emit(
    js`switch (${code.ref(walk)}.pick(${code.ref(branches)})) { ${sequence(cases)} default: return -1; }`,
    room,
  );
}
