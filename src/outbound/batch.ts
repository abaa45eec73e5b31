/** Input on its way to becoming records. Rows come one at a time, and are checked a transaction at a time. */
import { createHash, hash } from "node:crypto";
import type { Edit, InputFunction, Row, Settings, Totals } from "../catalog/input/edits.js";
import { fromUnits, units } from "../catalog/input/edits.js";
import type { CodePage } from "../codec/code-page.js";
import { encodeRecord } from "../codec/encode.js";
import type { RecordLayout } from "../codec/layout.js";
import { UsageError } from "../errors.js";
import { Cautions } from "./cautions.js";
import { Findings, ownName, withCodes } from "./findings.js";
import type { DateOrder } from "./formats.js";
import { DATE_ORDERS } from "./formats.js";
import type { Style } from "./read/cells.js";
import { plain } from "./read/columns.js";
import { capitalize, readRow } from "./read/rows.js";
import { isDtcs } from "./read/values.js";
import type { Summary } from "./summary.js";
import { Tally } from "./summary.js";

export interface BatchOptions {
  /** The names of rules to set aside, like `cusip.checkDigit`. */
  readonly waive?: readonly string[] | undefined;
  /** Whether 04/01/2027 has its month or its day first. */
  readonly dates?: DateOrder | undefined;
  /** Columns or keys that are no part of the records. */
  readonly ignoreColumn?: readonly string[] | undefined;
  /** Of a workbook. */
  readonly sheet?: string | undefined;
}

/** What the person who sends should be told. */
export interface Report {
  readonly summary: Summary;
  /** The names of the rules that records break, and that have been set aside. */
  readonly waived: readonly string[];
  readonly warnings: readonly string[];
}

/** Input that has passed every check. */
export interface Built {
  readonly input: InputFunction;
  readonly page: CodePage;
  readonly records: readonly Buffer[];
  readonly totals: Totals;
}

export class Batch {
  readonly #findings: Findings;
  readonly #cautions: Cautions;
  readonly #tally: Tally;
  readonly #ignored: ReadonlySet<string>;
  readonly #keys = new Map<Edit, Set<string>>();
  readonly #numbers = new Map<string, Set<number>>();
  readonly #records: Buffer[] = [];
  readonly #given = createHash("sha256");
  #group: Row[] = [];
  #amount = 0n;

  constructor(
    readonly input: InputFunction,
    private readonly settings: Settings,
    private readonly page: CodePage,
    readonly options: BatchOptions = {},
  ) {
    if (options.dates !== undefined && !DATE_ORDERS.includes(options.dates))
      throw new UsageError(`The order of dates must be ${DATE_ORDERS.join(" or ")}.`);
    this.#findings = new Findings(input, options.waive);
    this.#cautions = new Cautions(input, settings.today, this.#findings);
    this.#tally = new Tally(input);
    this.#ignored = new Set(options.ignoreColumn?.map(plain));
  }

  refuse(row: number, field: string | null, message: string): void {
    this.#findings.refuse(row, field, message);
  }

  readonly ignores = (column: string): boolean => this.#ignored.size > 0 && this.#ignored.has(plain(column));

  addRecord(line: number, record: unknown, style?: Style): void {
    const { input, page, ignores, options } = this;
    const [findings, cautions] = [this.#findings, this.#cautions];
    const given = readRow(input, record, { line, style, page, findings, cautions, dates: options.dates, ignores });
    if (!given) return;
    const asGiven = input.digestsAsGiven?.(given) ? digestible(given) : undefined;
    if (isDtcs(input)) capitalize(input, this.#layoutOf(given).fields, given.values);
    input.respell?.(given.values);
    this.#given.update(asGiven ?? digestible(given));
    for (const row of input.split?.(given) ?? [given]) {
      if (this.#group.length > 0 && (input.startsGroup?.(row, this.#group) ?? true)) this.#endGroup();
      this.#group.push(row);
    }
  }

  /** Throws an `InputError` that lists every fault. */
  finish(file: string | undefined): Report & { built: Built } {
    if (this.#group.length > 0) this.#endGroup();
    if (this.#records.length === 0 && this.#findings.isSound) this.refuse(1, null, "there are no records");
    this.#cautions.finish();
    const { input, page } = this;
    const totals = { count: this.#records.length, amount: fromUnits(this.#amount, 2) };
    return {
      ...this.#findings.finish(file),
      summary: this.#tally.summary,
      built: { input, page, records: this.#records, totals },
    };
  }

  /**
   * Two ways of knowing the same input again: by its rows, whatever day is filled into them;
   * and by its records, however their values were spelt and in whatever order.
   */
  digests(): [rows: string, records: string] {
    const sum = this.#records.reduce(
      (total, record) => total + BigInt(`0x${hash("sha256", this.page.decode(record))}`),
      0n,
    );
    return [this.#given.copy().digest("hex"), sum.toString(16)];
  }

  #endGroup(): void {
    const { input, settings } = this;
    const { mode, today, calendar, signon, addressee } = settings;
    const group = input.complete(this.#group, settings, (key) => setAt(this.#numbers, key));
    this.#group = [];
    group.forEach((row, index) => {
      const layout = this.#layoutOf(row);
      const bytes = this.#encode(layout, row);
      let rule: Edit;
      const repeats = (key: string): boolean => {
        const keys = setAt(this.#keys, rule);
        return keys.size === keys.add(key).size;
      };
      const forget = (key: string): void => void this.#keys.get(rule)?.delete(key);
      // Spreading the settings costs enough time and memory to show in a large file.
      const scope = {
        mode,
        today,
        calendar,
        signon,
        addressee,
        row,
        group,
        index,
        fields: layout.fields,
        repeats,
        forget,
      };
      for (rule of input.edits[row.type] ?? [])
        if (rule.fails(row.values, scope)) this.#findings.breaks(row.line, rule, layout.fields);
      if (!this.#findings.isSound) return;
      for (rule of input.cautions?.[row.type] ?? [])
        if (rule.fails(row.values, scope)) this.#findings.warn(row.line, rule.field, rule.says);
      if (isDtcs(input)) this.#cautions.look(row, layout, bytes);
      this.#tally.add(row, layout);
      this.#records.push(input.text ? this.page.encode(input.text(row.values)) : bytes);
      if (input.totalled) this.#amount += units(row.values[input.totalled]);
    });
  }

  #encode(layout: RecordLayout, { values, line }: Row): Buffer {
    const { bytes, misfits } = encodeRecord(layout, values, this.page, this.input.zeros);
    for (const { field, message } of misfits)
      this.#findings.refuse(line, field, withCodes(message, layout.fields[field]), null, `${ownName(field)}.fits`);
    for (const name of this.input.zeroed ?? []) {
      const field = values[name] === undefined ? layout.fields[name] : undefined;
      if (field) bytes.fill(this.page.zero, field.position - 1, field.position - 1 + field.length);
    }
    return layout.inputLength ? bytes.subarray(0, layout.inputLength) : bytes;
  }

  #layoutOf(row: Row): RecordLayout {
    return this.input.dtc.records.find(({ type }) => type === row.type)!;
  }
}

/** Journals keep digests of this, so it never changes. */
function digestible({ type, values }: Row): string {
  return JSON.stringify([type, Object.entries(values).sort(([a], [b]) => (a < b ? -1 : 1))]);
}

function setAt<Key, Member>(sets: Map<Key, Set<Member>>, key: Key): Set<Member> {
  if (!sets.has(key)) sets.set(key, new Set());
  return sets.get(key)!;
}
