/** Trying several connections at once, and saying how each went. */
import { DtclinkError, messageOf } from "../../errors.js";
import type { Check } from "../../service/status/check.js";
import type { JournalFlags } from "../flags.js";
import { print, printJsonLines, table } from "../output.js";

/** The exit status is the lowest of the failures', since a person can mend that one. */
export async function tryAndReport(checks: readonly Check[], { json }: JournalFlags): Promise<void> {
  const failures: number[] = [];
  const results = await Promise.all(
    checks.map(async (each) => {
      try {
        return { name: each.name, ok: true, message: await each.run() };
      } catch (error) {
        failures.push(error instanceof DtclinkError ? error.exitCode : 2);
        return { name: each.name, ok: false, message: messageOf(error) };
      }
    }),
  );
  await (json
    ? printJsonLines(results)
    : print(table(results.map(({ name, ok, message }) => [ok ? "ok" : "FAILED", name, message]))));
  if (failures.length > 0) process.exitCode = Math.min(...failures);
}
