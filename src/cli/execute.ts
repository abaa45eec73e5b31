/** Runs the command line, and turns whatever it throws into a message and an exit status. */
import { CommanderError } from "commander";
import { DtclinkError, codeOf, messageOf } from "../errors.js";
import { buildProgram } from "./program.js";
import { say } from "./terminal.js";

/** The system's own refusals: those that pass with time, and those that a person must put right. */
const PASSING = ["ENOSPC", "EDQUOT", "EIO", "EMFILE", "EFBIG", "EADDRINUSE", "EADDRNOTAVAIL"];
const LASTING = ["ENOENT", "EACCES", "EPERM", "EISDIR", "ENOTDIR", "EROFS", "EEXIST"];

function exitCodeOf(error: unknown): number {
  const code = codeOf(error) ?? "";
  // Whoever reads the output has had enough, as `head` has.
  if (code === "EPIPE") return 0;
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  const known =
    error instanceof DtclinkError
      ? error.exitCode
      : PASSING.includes(code)
        ? 3
        : LASTING.includes(code)
          ? 2
          : undefined;
  for (const line of messageOf(error).split("\n")) say(`error: ${line}`);
  if (known !== undefined) return known;
  say("This looks like a fault in dtclink itself. Run again with DTCLINK_DEBUG=1 for the details to report.");
  if (process.env.DTCLINK_DEBUG) console.error(error);
  return 70;
}

// Work that stops with nothing left to wait for has not been done, so it must not end with 0.
let ended = false;
process.once("exit", () => void (ended || (process.exitCode = 70)));
void buildProgram()
  .parseAsync()
  .catch((error: unknown) => (process.exitCode = exitCodeOf(error)))
  .finally(() => (ended = true));
