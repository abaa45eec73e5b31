import { spawnSync } from "node:child_process";
import { closeSync, linkSync, openSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, it, vi } from "vitest";
import { writeData } from "../../src/cli/output.js";
import { inputOf } from "../catalog/input/guide-records.js";
import { ebcdic, hex } from "../support/bytes.js";
import { MAIN, dtclink } from "../support/command.js";
import { FLAGS, encoded, env } from "../support/encoding.js";
import { PAYMENTS } from "../support/inputs.js";
import { afterTest, scratch } from "../support/scratch.js";

const terminal = vi.hoisted(() => ({ is: false }));
vi.mock("node:tty", () => ({ isatty: () => terminal.is }));

it.each(["in", "./sub/../in", "soft", "hard", "folder/in"])(
  "does not replace an input that the output reaches as %s",
  async (name) => {
    const cwd = scratch({ in: "mine", "sub/x": "" });
    symlinkSync("in", join(cwd, "soft"));
    symlinkSync(".", join(cwd, "folder"));
    linkSync(join(cwd, "in"), join(cwd, "hard"));
    for (const input of ["in", "soft"])
      await expect(writeData([hex("00")], `${cwd}/${name}`, [undefined, join(cwd, input)])).rejects.toThrow(
        /same file/,
      );
    expect(readFileSync(join(cwd, "in"), "utf8")).toBe("mine");
  },
);

it.each([
  [["encode", "CF2DAR", "in", ...FLAGS], Buffer.from(PAYMENTS)],
  [["deblock", "in"], encoded("CF2DAR", inputOf("CF2DAR"))],
  [["simulate", "cf2dar", "in"], encoded("CF2DAR", inputOf("CF2DAR"))],
])("%j keeps its input", (args, content) => {
  const cwd = scratch({ in: content });
  expect(dtclink([...args, "-o", "in"], { cwd, env })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/same file as in/),
  });
  expect(readFileSync(join(cwd, "in"))).toEqual(content);
});

it("keeps the file that holds the password", () => {
  const cwd = scratch({ in: PAYMENTS, pw: "SECRET", "dtclink.yaml": "outbound: { password: { file: pw } }" });
  expect(dtclink(["encode", "CF2DAR", "in", ...FLAGS, "-o", "pw"], { cwd }).stderr).toMatch(/same file as .*pw/);
  expect(readFileSync(join(cwd, "pw"), "utf8")).toBe("SECRET");
});

it("knows an input and an output that are redirected", () => {
  const path = join(scratch({ in: PAYMENTS }), "in");
  const stdio = [openSync(path, "r"), openSync(path, "a")];
  const run = spawnSync(process.execPath, [MAIN, "encode", "CF2DAR", "-", ...FLAGS], {
    stdio: [...stdio, "pipe"],
    env: { ...process.env, ...env },
  });
  stdio.forEach((fd) => closeSync(fd));
  expect([run.status, readFileSync(path, "utf8")]).toEqual([2, PAYMENTS]);
});

it("gives a terminal text, and nothing else", async () => {
  const path = join(scratch(), "terminal");
  terminal.is = true;
  afterTest(() => (terminal.is = false));
  for (const bytes of [ebcdic("DAT40017733"), Buffer.from("\x1b[2J"), hex("41 00")])
    await expect(writeData([Buffer.from("A"), bytes], path, [])).rejects.toThrow(/binary/);
  await writeData([hex("41 09 c3"), hex("a9 0d 0a")], path, []);
  expect(readFileSync(path, "utf8")).toBe("A\té\r\n");
});
