import { mkdirSync, readdirSync, rmSync, rmdirSync } from "node:fs";
import { rename } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { expect, it, vi } from "vitest";
import { deliverAll } from "../../../src/service/consumers/deliver.js";
import { finishedFiles } from "../../support/command.js";
import { testContext } from "../../support/context.js";
import { sample } from "../../support/dtc-files.js";

vi.mock("node:fs/promises", async (original) => {
  const real = await original();
  return { ...real, rename: vi.fn(real.rename) };
});

it("goes on when a reader removes a file's folder just before it comes, and just after", async () => {
  const { context, folder, ingest } = await testContext({ consumers: [{ name: "out", kind: "csv", path: "out" }] });
  await ingest(sample("OCMOPA"));
  const real = vi.mocked(rename).getMockImplementation();
  const taken = [];
  vi.mocked(rename)
    .mockImplementationOnce((from, to) => (rmdirSync(dirname(to)), real(from, to)))
    .mockImplementationOnce(async (from, to) => {
      await real(from, to);
      taken.push(...readdirSync(dirname(to)));
      rmSync(join(folder, "out/function=OCMOPA"), { recursive: true });
    });
  expect(await deliverAll(context)).toMatchObject([{ records: 12 }]);
  expect([taken, readdirSync(join(folder, "out"))]).toEqual([[expect.stringMatching(/\.csv$/)], ["_files"]]);
});

it("numbers its files without regard to a reader's own", async () => {
  const { context, folder, ingest } = await testContext();
  mkdirSync(join(folder, "out/202612181830-archive"), { recursive: true });
  await ingest(sample("OCMOPA"));
  await deliverAll(context);
  expect(basename(finishedFiles(join(folder, "out"))[0])).toMatch(/^000000000001-/);
});
