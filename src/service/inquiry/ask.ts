/** Turns what was typed into a screen, and a test of which records belong on it. */
import { isAmong } from "../../catalog/index.js";
import { INQUIRIES, UNANSWERED } from "../../catalog/inquiries/index.js";
import type { ChoiceName, Screen, Source, Where } from "../../catalog/inquiries/inquiry.js";
import { CHOICES, flagOf } from "../../catalog/inquiries/inquiry.js";
import type { Values } from "../../codec/layout.js";
import { UsageError } from "../../errors.js";
import { didYouMean } from "../../nearest.js";
import type { Region } from "../../recovery/region.js";
import { plain } from "../consumers/match.js";

export interface Question extends Readonly<Partial<Record<ChoiceName, string>>> {
  readonly option?: string;
  readonly date?: string;
  /** The file to answer from, where several could. */
  readonly function?: string;
  readonly region?: Region;
  readonly signon?: string;
}

export interface Candidate {
  readonly source: Source;
  readonly shows: (fields: Values) => boolean;
}

export function findScreen(spelling: string, option?: string): Screen {
  const name = plain(spelling);
  const reason = UNANSWERED[name] ?? UNANSWERED[`${name} ${plain(option ?? "")}`];
  if (reason)
    throw new UsageError(
      `${name}${option ? ` option ${option}` : ""} can be answered only at DTC's terminal: ${reason}.`,
    );
  const inquiry = INQUIRIES.find((each) => each.name === name || each.aliases?.includes(name));
  const names = INQUIRIES.map((each) => each.name);
  if (!inquiry)
    throw new UsageError(
      `No inquiry is named "${spelling}".${didYouMean(spelling, names)} There are: ${names.join(", ")}.`,
    );
  const screen = inquiry.screens.find((each) => option === undefined || each.option.map(plain).includes(plain(option)));
  if (screen) return screen;
  const options = inquiry.screens.map((each) => each.option.join(" or "));
  const guess = didYouMean(
    option!,
    inquiry.screens.flatMap((each) => each.option).filter(({ length }) => length > 2),
  );
  throw new UsageError(`${name} has no option "${option}".${guess} It has: ${options.join("; ")}.`);
}

/** The sources that can tell all that is asked, in the screen's order. There is at least one. */
export function candidatesFor(screen: Screen, question: Question): Candidate[] {
  const named = question.function;
  let sources = screen.sources.filter((each) =>
    named === undefined ? !each.onlyFor || question[each.onlyFor] !== undefined : isAmong(each.function, [named]),
  );
  if (sources.length === 0)
    throw new UsageError(`This screen is answered from ${functionsOf(screen.sources)}, and not from ${named}.`);
  const typed = (Object.keys(CHOICES) as ChoiceName[]).flatMap((name) => {
    const value = question[name];
    return value === undefined ? [] : [{ name, value: checked(name, value) }];
  });
  for (const { name, value } of typed) {
    const able = sources.filter((source) => selected(source, name, value));
    if (able.length === 0) throw refusal(sources, name, value);
    sources = able;
  }
  return sources.map((source) => {
    const needs = [
      source.rows ?? [{}],
      ...typed.map(({ name, value }) => selected(source, name, value)!),
      ...(source.dated && question.date ? [[{ [source.dated.field]: [question.date] }]] : []),
    ];
    return { source, shows: (fields) => needs.every((any) => any.some((where) => holds(where, fields))) };
  });
}

export function functionsOf(sources: readonly Source[]): string {
  return sources.map((each) => each.function).join(" or ");
}

/** A mistyped value would look like an inquiry that found nothing. */
function checked(name: ChoiceName, text: string): string {
  const value = text.trim().toUpperCase();
  const [kind] = CHOICES[name];
  if (kind === "cusip" && !/^[A-Z\d*@#]{9}$/.test(value))
    throw new UsageError(`${flagOf(name)} takes a CUSIP of nine characters, and "${text}" is not one.`);
  if (kind === "number" && !/^[A-Z]?\d{1,8}$/.test(value))
    throw new UsageError(`${flagOf(name)} takes a number of up to eight digits, and "${text}" is not one.`);
  return value;
}

/** What a choice selects: any of these. Undefined where the source cannot tell. */
function selected({ choices }: Source, name: ChoiceName, value: string): Where[] | undefined {
  const choice = choices[name];
  if (Array.isArray(choice)) return choice.map((field: string) => ({ [field]: [value] }));
  const where = Object.entries(choice ?? {}).find(([key]) => key === value)?.[1] as Where | undefined;
  return where && [where];
}

function holds(where: Where, fields: Values): boolean {
  return Object.entries(where).every(([name, values]) => {
    const value = fields[name];
    return typeof value === "string" && values.some((each) => plain(each) === plain(value));
  });
}

function refusal(sources: readonly Source[], name: ChoiceName, value: string): UsageError {
  const values = [...new Set(sources.flatMap(({ choices }) => Object.keys(choices[name] ?? {})))];
  return new UsageError(
    values.length === 0
      ? `This screen has no ${flagOf(name)}.`
      : `${flagOf(name)} ${value} cannot be told from ${functionsOf(sources)}. Give one of ${values.join(", ")}.`,
  );
}
