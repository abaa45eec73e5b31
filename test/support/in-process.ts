import { vi } from "vitest";
import { buildProgram } from "../../src/cli/program.js";
import { OverlappedWriter } from "../../src/delivery/folder/overlapped-writer.js";
import { DtclinkError } from "../../src/errors.js";
import { jsonLines } from "./command.js";

/** Runs command lines in a folder, one at a time, without the cost of a process for each. */
export function commandIn(cwd: string) {
  return async (line: string) => {
    const result = { status: 0, stdout: "", stderr: "", json: () => jsonLines(result.stdout) };
    const { write } = OverlappedWriter.prototype;
    const spies = [
      vi.spyOn(process.stderr, "write").mockImplementation((text) => Boolean((result.stderr += text))),
      vi.spyOn(OverlappedWriter.prototype, "write").mockImplementation(async function (piece) {
        if (this.fd === 1) result.stdout += Buffer.from(piece).toString();
        else await write.call(this, piece);
      }),
    ];
    const before = process.cwd();
    process.chdir(cwd);
    try {
      await buildProgram().parseAsync(line.split(" "), { from: "user" });
      result.status = Number(process.exitCode ?? 0);
    } catch (error) {
      if (!(error instanceof DtclinkError)) throw error;
      result.status = error.exitCode;
      result.stderr += error.message;
    } finally {
      process.exitCode = undefined;
      process.chdir(before);
      for (const spy of spies) spy.mockRestore();
    }
    return result;
  };
}
