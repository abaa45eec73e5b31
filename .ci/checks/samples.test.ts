/** Files made apart from dtclink, with their expected values. They are in ../shared. */
import { createHash } from "node:crypto";
import { readFileSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, it } from "vitest";
import { defineLayout, field, openService, record } from "../../src/index.js";
import { delivered, dtclink, jsonLines } from "../../test/support/command.js";
import { scratch } from "../../test/support/scratch.js";

const SAMPLES = resolve("../shared/samples");
const PUBLIC = resolve("../shared/public");
const samples = readdirSync(SAMPLES).filter((name) => !/^damaged$|\.(md|jsonl)$/.test(name));
const expectedOf = (name: string) => jsonLines(readFileSync(join(SAMPLES, `${name}.expected.jsonl`), "utf8"));

it.each(samples)("%s decodes, with no flags, to its expected values", (file) => {
  const [name] = file.split(".");
  const run = dtclink(["decode", "-"], { input: readFileSync(join(SAMPLES, file)) });
  const [layout] = dtclink(["layout", name, "--json"]).json();
  const byPosition = run.json().map(({ type, fields }) => {
    const plain = (value) =>
      typeof value === "number" ? String(value) : value && typeof value === "object" ? Object.values(value) : value;
    return Object.fromEntries(
      layout.records.find((each) => each.type === type).fields.map((each) => [each.position, plain(fields[each.name])]),
    );
  });
  expect(run).toMatchObject({ status: 0, stderr: "" });
  expect(byPosition).toMatchObject(expectedOf(name));
});

it("all the forms of one function's data are one file to the journal", () => {
  const cwd = scratch();
  expect(dtclink(["ingest", ...samples.map((name) => join(SAMPLES, name))], { cwd }).status).toBe(0);
  expect(delivered(cwd)).toHaveLength(
    [...new Set(samples.map((name) => name.split(".")[0]))].flatMap(expectedOf).length,
  );
});

it.each(readdirSync(join(SAMPLES, "damaged")))("%s is refused and quarantined", (name) => {
  const [cwd, path] = [scratch(), join(SAMPLES, "damaged", name)];
  expect(dtclink(["decode", path])).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(/byte offset \d+: /),
  });
  expect(dtclink(["ingest", path], { cwd }).status).toBe(1);
  expect([delivered(cwd).length, dtclink(["quarantine", "list", "--json"], { cwd }).json().length]).toEqual([0, 1]);
});

it.each(JSON.parse(readFileSync(join(PUBLIC, "expected.json"), "utf8")))(
  "$file $flags deblocks as expected",
  ({ file, flags, records, sha256 }) => {
    const args = ["deblock", join(PUBLIC, file), ...flags];
    expect(createHash("sha256").update(dtclink(args).bytes).digest("hex")).toBe(sha256);
    expect(dtclink([...args, "--format", "hex"]).stdout.split("\n")).toHaveLength(records + 1);
  },
);

it("a z/OS download reads as its text", () => {
  const lines = (text: string) => text.split("\n").map((line) => line.trimEnd());
  const run = dtclink(["deblock", join(PUBLIC, "zos-ftp/VB.XARGS"), "--format", "text", "--encoding", "1047"]);
  expect(lines(run.stdout)).toEqual(lines(readFileSync(join(PUBLIC, "zos-ftp/VB.XARGS.expected.txt"), "utf8")));
});

it("JRecord's file goes through the journal to a consumer and equals its CSV", async () => {
  const { text, packed } = field;
  const fields = {
    key: text(1, 8),
    store: packed(9, 2),
    date: packed(11, 4),
    department: packed(15, 2),
    sold: packed(17, 5),
    price: packed(22, 6, { scale: 2 }),
  };
  const layout = defineLayout({ name: "DTAR020", records: [record("sale", 27, fields)] });
  const cwd = scratch({ "dtclink.yaml": "" });
  const service = await openService({ config: join(cwd, "dtclink.yaml") });
  await service.ingest(join(PUBLIC, "jrecord/DTAR020.bin"), { layout });
  await service.close();
  const rows = readFileSync(join(PUBLIC, "jrecord/DTAR020.csv"), "utf8").trim().split(/\r?\n/).slice(1);
  expect(delivered(cwd).map((each) => Object.values(each.fields).join("\t"))).toEqual(rows);
});
