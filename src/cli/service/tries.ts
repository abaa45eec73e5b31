/** Trying several connections at once, and saying how each went. */
import { Inconclusive } from "../../delivery/inconclusive.js";
import { DtclinkError, messageOf } from "../../errors.js";
import type { Check } from "../../service/status/check.js";
import type { JournalFlags } from "../flags.js";
import { print, printJsonLines, table } from "../output.js";

export interface Tried {
  readonly name: string;
  readonly ok: boolean;
  readonly message: string;
  readonly outcome: "ok" | "unsure" | "parked" | "failed";
}

/** It sets the exit status to the lowest of the failures', since a person can mend that one. */
export async function tryAll(checks: readonly Check[]): Promise<Tried[]> {
  const failures: number[] = [];
  const results = await Promise.all(
    checks.map(async (check): Promise<Tried> => {
      const { name } = check;
      try {
        return { name, ok: true, message: await check.run(), outcome: "ok" };
      } catch (error) {
        if (error instanceof Inconclusive) return { name, ok: true, message: error.message, outcome: "unsure" };
        failures.push(error instanceof DtclinkError ? error.exitCode : 2);
        return { name, ok: false, message: messageOf(error), outcome: "failed" };
      }
    }),
  );
  if (failures.length > 0) process.exitCode = Math.min(...failures);
  return results;
}

export function report(results: readonly Tried[], { json }: JournalFlags): Promise<void> {
  if (json) return printJsonLines(results);
  return print(
    table(results.map(({ name, ok, message, outcome }) => [ok ? outcome : outcome.toUpperCase(), name, message])),
  );
}
