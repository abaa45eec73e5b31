/** Input on its way to becoming records. Rows come one at a time, and are checked a transaction at a time. */
import { createHash, hash } from "node:crypto";
import type { Edit, InputFunction, Row, Settings, Totals } from "../catalog/input/edits.js";
import { fromUnits, units } from "../catalog/input/edits.js";
import type { CodePage } from "../codec/code-page.js";
import { encodeRecord } from "../codec/encode.js";
import type { RecordLayout } from "../codec/layout.js";
import type { Style } from "./cells.js";
import type { InputFault } from "./faults.js";
import { InputError } from "./faults.js";
import { readRow } from "./rows.js";

/** Input that has passed every check. */
export interface Built {
  readonly input: InputFunction;
  readonly page: CodePage;
  readonly records: readonly Buffer[];
  readonly totals: Totals;
}

export class Batch {
  readonly #faults: InputFault[] = [];
  /** A field that has one fault is spared the others that would follow from it. */
  readonly #faulted = new Set<string>();
  readonly #keys = new Map<Edit, Set<string>>();
  readonly #records: Buffer[] = [];
  readonly #given = createHash("sha256");
  #group: Row[] = [];
  #amount = 0n;

  constructor(
    readonly input: InputFunction,
    private readonly settings: Settings,
    private readonly page: CodePage,
  ) {}

  readonly refuse = (row: number, field: string | null, message: string, code: string | null = null): void => {
    if (field !== null && this.#faulted.has(`${row} ${field}`)) return;
    this.#faulted.add(`${row} ${field}`);
    this.#faults.push({ row, field, code, message });
  };

  addRecord(line: number, record: unknown, style?: Style): void {
    const given = readRow(this.input, record, { line, style, page: this.page, refuse: this.refuse });
    if (!given) return;
    this.#given.update(JSON.stringify([given.type, Object.entries(given.values).sort(([a], [b]) => (a < b ? -1 : 1))]));
    for (const row of this.input.split?.(given) ?? [given]) {
      if (this.#group.length > 0 && (this.input.startsGroup?.(row, this.#group) ?? true)) this.#endGroup();
      this.#group.push(row);
    }
  }

  /** Throws an `InputError` that lists every fault. */
  finish(file: string | undefined): Built {
    if (this.#group.length > 0) this.#endGroup();
    if (this.#records.length + this.#faults.length === 0) this.refuse(1, null, "there are no records");
    if (this.#faults.length > 0)
      throw new InputError(
        this.#faults.sort((a, b) => a.row - b.row),
        file,
      );
    const { input, page } = this;
    return {
      input,
      page,
      records: this.#records,
      totals: { count: this.#records.length, amount: fromUnits(this.#amount, 2) },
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
    const group = input.complete(this.#group, settings);
    this.#group = [];
    group.forEach((row, index) => {
      const layout = input.dtc.records.find(({ type }) => type === row.type)!;
      const bytes = this.#encode(layout, row);
      let rule: Edit;
      const repeats = (key: string): boolean => this.#repeats(rule, key);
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
        if (rule.fails(row.values, scope)) this.refuse(row.line, rule.field, rule.says, rule.code);
      if (this.#faults.length > 0) return;
      this.#records.push(input.text ? this.page.encode(input.text(row.values)) : bytes);
      if (input.totalled) this.#amount += units(row.values[input.totalled]);
    });
  }

  #encode(layout: RecordLayout, { values, line }: Row): Buffer {
    const { bytes, misfits } = encodeRecord(layout, values, this.page, this.input.zeros);
    for (const { field, message } of misfits) this.refuse(line, field, message);
    for (const name of this.input.zeroed ?? []) {
      const field = values[name] === undefined ? layout.fields[name] : undefined;
      if (field) bytes.fill(this.page.zero, field.position - 1, field.position - 1 + field.length);
    }
    return layout.inputLength ? bytes.subarray(0, layout.inputLength) : bytes;
  }

  #repeats(rule: Edit, key: string): boolean {
    const keys = this.#keys.get(rule) ?? new Set();
    this.#keys.set(rule, keys);
    return keys.size === keys.add(key).size;
  }
}
