/** What checking has found: faults, warnings, and the faults that the user has waived. */
import type { Edit, InputFunction } from "../catalog/input/edits.js";
import type { Field, Fields } from "../codec/fields.js";
import { valueFields } from "../codec/fields.js";
import { UsageError } from "../errors.js";
import { nearest } from "../nearest.js";
import type { InputFault } from "./faults.js";
import { InputError, counted, faultLines } from "./faults.js";
import { DOUBTS } from "./read/cells.js";

/** The rule that the file, a row or a key has the form of input at all. */
const FORM = "input.form";
/** Checks that every field has, and that are never waived. */
const FIRM_CHECKS = ["readable", "fits"];

/** The field at the end of a path like `commodities[0].value`, after which its rules are named. */
export const ownName = (path: string): string => path.replace(/^.*\.|\[\d+\]$/g, "");

export class Findings {
  readonly #faults: InputFault[] = [];
  /** A field that has one fault is spared the others that would follow from it. */
  readonly #faulted = new Set<string>();
  readonly #warnings: InputFault[] = [];
  /** How many times each waiver has been used. */
  readonly #waivers: Map<string, number>;

  constructor(input: InputFunction, waive: readonly string[] = []) {
    this.#waivers = new Map(waive.map((name) => [waivableRule(input, name), 0]));
  }

  get isSound(): boolean {
    return this.#faults.length === 0;
  }

  /** A fault that no waiver sets aside. */
  refuse(row: number, field: string | null, message: string, code: string | null = null, rule: string = FORM): void {
    this.#add({ row, field, code, message, rule, waivable: false });
  }

  /** Returns whether the rule is waived. */
  breaks(row: number, { name, field, code, says, firm }: Omit<Edit, "fails">, fields: Fields = {}): boolean {
    const uses = firm ? undefined : this.#waivers.get(name);
    if (uses !== undefined) this.#waivers.set(name, uses + 1);
    else {
      const message = /\.(code|required|form)$/.test(name) ? withCodes(says, fields[field]) : says;
      this.#add({ row, field, code, message, rule: name, waivable: !firm });
    }
    return uses !== undefined;
  }

  warn(row: number, field: string | null, message: string): void {
    this.#warnings.push({ row, field, code: null, message });
  }

  /** Throws an `InputError` that lists every fault. */
  finish(file: string | undefined): { waived: string[]; warnings: string[] } {
    const byRow = (a: InputFault, b: InputFault): number => a.row - b.row;
    if (!this.isSound) throw new InputError(this.#faults.sort(byRow), file);
    const waivers = [...this.#waivers];
    return {
      waived: waivers.flatMap(([name, uses]) => (uses > 0 ? [name] : [])),
      warnings: [
        ...faultLines(this.#warnings.sort(byRow), file),
        ...waivers.map(([name, uses]) =>
          uses > 0
            ? `The rule ${name} is waived for ${counted(uses, "record")}.`
            : `No record breaks the rule ${name}, so its waiver is not needed.`,
        ),
      ],
    };
  }

  #add(fault: InputFault): void {
    const key = `${fault.row} ${fault.field}`;
    if (fault.field !== null && this.#faulted.has(key)) return;
    this.#faulted.add(key);
    this.#faults.push(fault);
  }
}

/** Adds a field's codes, if it has any, to a message about it. */
export function withCodes(message: string, { codes }: Partial<Field> = {}): string {
  if (!codes) return message;
  const all = Object.keys(codes).sort();
  const listed = all.map((code) => (code.trim() || "blank") + (all.length <= 8 ? ` (${codes[code]})` : ""));
  return `${message}. The codes are ${listed.join(", ")}`;
}

function fieldNames(fields: Fields): string[] {
  return valueFields(fields).flatMap(([name, field]) => [name, ...("fields" in field ? fieldNames(field.fields) : [])]);
}

/** The rule's own spelling of a name that a user gave. */
function waivableRule({ dtc, edits }: InputFunction, given: string): string {
  const rules = Object.values(edits).flat();
  const fields = dtc.records.flatMap((type) => fieldNames(type.fields));
  const named = (checks: readonly string[], isFirm: boolean): string[] => [
    ...rules.flatMap(({ name, firm = false }) => (firm === isFirm ? [name] : [])),
    ...fields.flatMap((field) => checks.map((check) => `${field}.${check}`)),
  ];
  const isGiven = (name: string): boolean => name.toLowerCase() === given.trim().toLowerCase();
  const waivable = named(DOUBTS, false);
  const found = waivable.find(isGiven);
  if (found) return found;
  if ([FORM, ...named(FIRM_CHECKS, true)].some(isGiven))
    throw new UsageError(`The rule ${given} protects the bytes that DTC gets, so it cannot be waived.`);
  const guess = nearest(given, waivable);
  throw new UsageError(
    `${dtc.name} has no rule ${given}.${guess ? ` Did you mean ${guess}?` : ""} Each error ends with its rule's name.`,
  );
}
