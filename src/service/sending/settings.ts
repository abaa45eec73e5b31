/** What the config says about sending. */
import type { Hours, InputFunction } from "../../catalog/input/edits.js";
import type { Config } from "../../config/schema.js";
import { reveal } from "../../config/secrets.js";
import { findInputFunction } from "../../outbound/functions.js";
import type { Wrap } from "../../outbound/render.js";

function byFunction<T>(table: Readonly<Record<string, T>>, input: InputFunction): T | undefined {
  return Object.entries(table).find(([name]) => findInputFunction(name) === input)?.[1];
}

export function cf2Password({ outbound }: Config): string | undefined {
  return process.env.DTCLINK_CF2_PASSWORD || (outbound.password && reveal(outbound.password, "The CCF-II password"));
}

export function wrapOf({ outbound }: Config, input: InputFunction): Wrap | undefined {
  const wrap = byFunction(outbound.wrap, input);
  const lines = (all: NonNullable<typeof wrap>["before"]): string[] =>
    all.map((line) => (typeof line === "string" ? line : reveal(line, `A line to wrap ${input.dtc.name} in`)));
  return wrap && { before: lines(wrap.before), after: lines(wrap.after) };
}

export function hoursOf({ outbound }: Config, input: InputFunction, isMq: boolean): Hours | undefined {
  const { hours } = input;
  return (
    byFunction(outbound.hours, input) ?? (hours && { ...hours, closes: (isMq && hours.closesOnMq) || hours.closes })
  );
}
