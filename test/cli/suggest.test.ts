import { expect, it, vi } from "vitest";
import { buildProgram } from "../../src/cli/program.js";
import { sample } from "../support/dtc-files.js";
import { commandIn } from "../support/in-process.js";
import { afterTest, scratch } from "../support/scratch.js";

async function refusalOf(line: string) {
  const spy = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  afterTest(() => spy.mockRestore());
  const parsing = buildProgram().parseAsync(line.split(" "), { from: "user" });
  return parsing.then(
    () => "not refused",
    (error) => error.message,
  );
}

const misspelt = (word: string) => (word === "accept" ? "acept" : word[0] + word[2] + word[1] + word.slice(3));
const SUBCOMMANDS = buildProgram().commands.flatMap((group) =>
  group.commands.map((each) => [group.name(), misspelt(each.name()), each.name()]),
);

it("looks at every group", () => expect(SUBCOMMANDS).toContainEqual(["quarantine", "lsit", "list"]));

it.each(SUBCOMMANDS)("%s %s suggests %s", async (group, slip, name) => {
  expect(await refusalOf(`${group} ${slip} 1`)).toMatch(
    new RegExp(`unknown command '${slip}'.*Did you mean ${name}\\?`, "s"),
  );
});

it.each([
  ["quarantine --json lsit", "Did you mean list?"],
  ["--config c.yaml submissions --limit 5 resovle 1 --as sent", "Did you mean resolve?"],
  ["quarantine 3", "The commands here are: list, show, retry, release, dismiss."],
  ["quarantine --json show 3", "Put it straight after 'quarantine'."],
  ["simulate mhd --port 0", "Did you mean mdh?"],
  ["stauts", "Did you mean status?"],
  ["decode file --format jsnol", "Did you mean jsonl?"],
  ["ingest file --region prodution", "Did you mean production?"],
])("%s says: %s", async (line, advice) => expect(await refusalOf(line)).toContain(advice));

it.each([
  ["layout OCMPOA", "OCMOPA"],
  ["simulate DRSPOR", "DRSPRO"],
  ["ingest file --function OCMPOA", "OCMOPA"],
  ["encode CF2DRA file --mode test", "CF2DAR"],
  ["inquire CWDC", "CDWC"],
  ["pickup inobx", "inbox"],
  ["replay --from start --consumer otu", "out"],
  ["prune --forget otu", "out"],
])("%s suggests %s", async (line, name) => {
  const run = commandIn(
    scratch({ file: sample("OCMOPA"), "dtclink.yaml": "sources: [{ name: inbox, kind: folder, path: in }]" }),
  );
  await run("ingest file");
  expect(await run(line)).toMatchObject({ status: 2, stderr: expect.stringContaining(`Did you mean ${name}?`) });
});

it.each(["submissions --limit 5", "quarantine --all", "simulate DO -o file", "simulate --records 1 DROP -o file"])(
  "leaves %s to the default command",
  async (line) => expect((await commandIn(scratch())(line)).status).toBe(0),
);
