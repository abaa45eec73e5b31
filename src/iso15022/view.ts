/** Finds and reads the fields of a parsed message. A value that cannot be read is null, and is noted as a problem. */
import { parseCalendar } from "../codec/calendar.js";
import type { CodePage } from "../codec/code-page.js";
import { date, time } from "../codec/fields.js";
import type { Problem } from "../codec/layout.js";
import type { IsoField, IsoItem, IsoMessage } from "./parse.js";

/** A field taken apart: `:QUAL/ISSUER/data`, where the first two may be absent. */
export interface Tagged {
  readonly field: IsoField;
  readonly qualifier: string | null;
  readonly issuer: string | null;
  readonly data: string;
}

/** The standard allows 15 characters. Databases have limits too, and must not be stopped by one message. */
const MAX_DIGITS = 1000;

export class View {
  constructor(
    private readonly items: readonly IsoItem[],
    private readonly message: IsoMessage,
    private readonly page: CodePage,
    readonly problems: Problem[],
  ) {}

  /** The sequences of that name, at any depth. */
  sequences(name: string): View[] {
    return this.items.flatMap((item) => {
      if (!("sequence" in item)) return [];
      const view = new View(item.items, this.message, this.page, this.problems);
      return item.sequence.toUpperCase() === name ? [view] : view.sequences(name);
    });
  }

  /** The first of them, or an empty one. */
  sequence(name: string): View {
    return this.sequences(name)[0] ?? new View([], this.message, this.page, this.problems);
  }

  /** This sequence's own fields whose tag starts so. `deep` looks inside its sequences too. */
  fields(tag: string, deep: boolean = false): Tagged[] {
    const within = (items: readonly IsoItem[]): Tagged[] =>
      items.flatMap((item) =>
        "sequence" in item ? (deep ? within(item.items) : []) : item.tag.startsWith(tag) ? [split(item)] : [],
      );
    return within(this.items);
  }

  /** A qualifier means what its issuer says, so it is found only under that issuer. Null stands for ISO's own. */
  find(tag: string, qualifier?: string, issuer: string | null = null): Tagged | undefined {
    return this.fields(tag).find(
      (each) => qualifier === undefined || (each.qualifier === qualifier && each.issuer === issuer),
    );
  }

  text(tag: string, qualifier?: string, issuer?: string): string | null {
    return this.find(tag, qualifier, issuer)?.data.trim() || null;
  }

  /** Several of DTC's indicators share `:22F::STCO/DTCY/`, and differ only in how their codes start. */
  condition(start: string): string | null {
    const found = this.fields("22F").find(
      ({ qualifier, issuer, data }) => qualifier === "STCO" && issuer === "DTCY" && data.startsWith(start),
    );
    return found?.data.trim() ?? null;
  }

  /** The date of a 98a field, and its time if it has one. */
  moment(name: string, qualifier: string): [string | null, string | null] {
    const found = this.find("98", qualifier);
    if (!found || /^0*$/.test(found.data.trim())) return [null, null];
    const [, day = "", clock] = /^(\d{8})(\d{6})?$/.exec(found.data.trim()) ?? [];
    const values = [parseCalendar(date(1), day), clock === undefined ? null : parseCalendar(time(1), clock)] as const;
    return values[0] && values[1] !== undefined
      ? [values[0], values[1]]
      : [this.#problem(name, found, "not a date of the form YYYYMMDD"), null];
  }

  /** A number with a decimal comma, as an exact decimal string. */
  decimal(name: string, found: Tagged, text: string, negative: boolean = false): string | null {
    const [, whole, fraction] = /^0*(\d+)(?:,(\d*))?$/.exec(text.trim()) ?? [];
    if (whole === undefined) return this.#problem(name, found, "not a number with a decimal comma");
    if (whole.length + (fraction?.length ?? 0) > MAX_DIGITS)
      return this.#problem(name, found, `a number of over ${MAX_DIGITS} digits`);
    const value = fraction ? `${whole}.${fraction}` : whole;
    return negative && /[1-9]/.test(value) ? `-${value}` : value;
  }

  /** The kind and amount of a 36B field, such as `UNIT` and `100`. */
  quantity(name: string, qualifier: string = "SETT"): [string | null, string | null] {
    const found = this.find("36B", qualifier);
    const [, kind = null, amount = ""] = /^(\w{4})\/?(.*)$/s.exec(found?.data ?? "") ?? [];
    return found ? [kind, this.decimal(name, found, amount)] : [null, null];
  }

  /** The currency and amount of a 19A field. An N before the currency is a minus. */
  money(name: string, found: Tagged): [string | null, string | null] {
    const [, minus, currency = null, amount = ""] = /^(N?)([A-Z]{3})(?![A-Z])(.*)$/s.exec(found.data) ?? [];
    return [currency, this.decimal(name, found, amount, minus === "N")];
  }

  isin(): string | null {
    return /^ISIN *(\w{12})/.exec(this.text("35B") ?? "")?.[1] ?? null;
  }

  #problem(name: string, { field }: Tagged, message: string): null {
    const hex = Buffer.from(Array.from(field.value, (each) => this.page.byteOf(each) ?? 0x3f)).toString("hex");
    this.problems.push({ field: name, position: this.message.positions.get(field) ?? 1, hex, message });
    return null;
  }
}

/**
 * DTC's tables show some issuers with no slash after them, a space before one qualifier, no colon before those of the
 * intermediaries, and one slash after those of 95Q, a tag that never has an issuer.
 */
const QUALIFIED = /^:[: ]*(\w{4})\/(OCCX|\w{0,8})\/?(.*)$/s;
const PARTY = /^[: ]*(\w{4})\/(OCCX|\w{0,8})\/?(.*)$/s;
const NAMED_PARTY = /^[: ]*(\w{4})\/()\/?(.*)$/s;

function split(field: IsoField): Tagged {
  const match = (field.tag === "95Q" ? NAMED_PARTY : field.tag === "95R" ? PARTY : QUALIFIED).exec(field.value);
  return match
    ? { field, qualifier: match[1]!, issuer: match[2] || null, data: match[3]! }
    : { field, qualifier: null, issuer: null, data: field.value };
}
