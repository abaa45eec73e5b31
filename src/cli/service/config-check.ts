import { copybooksOf } from "../../config/copybooks.js";
import { loadConfig, warningsOf } from "../../config/load.js";
import { DtclinkError, messageOf } from "../../errors.js";
import { checksOf } from "../../service/status/check.js";
import type { JournalFlags } from "../flags.js";
import { print, printJsonLines, table } from "../output.js";
import { say } from "../terminal.js";

export async function check(flags: JournalFlags & { offline?: boolean }): Promise<void> {
  const config = loadConfig(flags.config);
  await copybooksOf(config);
  for (const line of warningsOf(config)) say(`warning: ${line}`);
  const failures: number[] = [];
  const tried = await Promise.all(
    (flags.offline ? [] : checksOf(config)).map(async (each) => {
      try {
        return { name: each.name, ok: true, message: await each.run() };
      } catch (error) {
        failures.push(error instanceof DtclinkError ? error.exitCode : 2);
        return { name: each.name, ok: false, message: messageOf(error) };
      }
    }),
  );
  const results = [{ name: "config", ok: true, message: "it is valid" }, ...tried];
  await (flags.json
    ? printJsonLines(results)
    : print(table(results.map(({ name, ok, message }) => [ok ? "ok" : "FAILED", name, message]))));
  if (failures.length > 0) process.exitCode = Math.min(...failures);
}
