import { parse } from "csv-parse/sync";
import { expect, it } from "vitest";
import { dayFile } from "../../support/day-files.js";
import { dwap, sample } from "../../support/dtc-files.js";
import { commandIn } from "../../support/in-process.js";
import { scratch } from "../../support/scratch.js";

const slice = (time: string, ...quantities: number[]) =>
  dayFile(
    "DWAP01",
    250,
    quantities.map((each) => dwap(each)),
    { time },
  );

async function journal() {
  const run = commandIn(
    scratch({
      first: slice("09:30:00", 1, 2),
      corrected: slice("11:15:20", 1, 3),
      again: slice("13:00:00", 1, 3),
      securities: sample("ELISMD"),
    }),
  );
  expect((await run("ingest --quiet first corrected again securities")).status).toBe(0);
  const records = (line: string) => run(`records ${line}`);
  const quantities = async (line: string) =>
    (await records(`${line} --json`)).json().map(({ fields }) => Number(fields.quantity));
  return { records, quantities };
}

it("keeps a correction apart from its original", async () => {
  const { records, quantities } = await journal();
  const all = (await records("--function DWAP --json")).json();
  expect(all).toHaveLength(4);
  expect(await quantities("--file corrected")).toEqual([1, 3]);
  expect(await quantities(`--file ${all[1].id}`)).toEqual([1, 2]);
  expect(await quantities(`--file ${all[2].id.replace(/-1$/, "")}`)).toEqual([1, 3]);
  expect(await quantities("--load-time 09:30:00")).toEqual([1, 2]);
  expect(await quantities("--load-time 11:15")).toEqual([1, 3]);
  expect(await quantities("--load-time 13:00")).toEqual([1, 3]);
  expect(await quantities("--function DWAP --where source.loadTime=11:15:20 --where source.recordNumber=2")).toEqual([
    3,
  ]);
  expect(await records("--load-time 11:16")).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("such a file"),
  });
  expect((await records("--load-time 9")).status).toBe(2);
});

it("shows the file and the load of each row, when asked", async () => {
  const { records } = await journal();
  const ids = (await records("--function DWAP --json")).json().map(({ id }) => id);
  const line =
    "--function DWAP --where quantity=2|3 --fields quantity,source.file,source.loadTime,source.recordNumber,fileId";
  const rows = [
    ["DWAP01", "instruction", "2", "first", "09:30:00", "2", ids[1].slice(0, -2), ids[1]],
    ["DWAP01", "instruction", "3", "corrected", "11:15:20", "2", ids[3].slice(0, -2), ids[3]],
  ];
  expect(parse((await records(`${line} --format csv`)).stdout, { from: 2 })).toEqual(rows);
  const shown = await records(`${line},id`);
  expect(
    shown.stdout
      .trim()
      .split("\n")
      .slice(1)
      .map((row) => row.split(/ +/)),
  ).toEqual(rows);
  expect(shown.stderr).toBe("");
  const plain = await records("--function DWAP");
  expect(plain.stdout).not.toContain("source");
  expect(plain.stderr).toContain("more than one file of DWAP01 for 2026-12-17");
  expect((await records("--function DWAP --latest")).stderr).toBe("");
});

it("suggests the nearest type or field, and keeps its exit status", async () => {
  const { records } = await journal();
  for (const [line, status, hint] of [
    ["--type secuirty", 0, "Did you mean security?"],
    ["--type Security --function ELISMD --json", 0, "Did you mean security?"],
    ["--type secuirty --day 2020-01-01", 0, "Did you mean security?"],
    ["--type xyzzy --function DWAP", 0, "The types are: instruction."],
    ["--where quantty=1", 0, "Did you mean quantity?"],
    ["--where chills=true", 0, "Did you mean chills.fedFunds?"],
    ["--where loadTime=09:30:00", 0, "Did you mean source.loadTime?"],
    ["--fields cusp --format csv", 0, "Did you mean cusip?"],
    ["--fields source.loadtime", 0, "Did you mean source.loadTime?"],
    ["--function ELISMD --fields deposit", 0, "Did you mean chills.deposit?"],
    ["--function DWAP --where quantty=1", 2, "Did you mean quantity?"],
  ])
    expect(await records(line), line).toMatchObject({ status, stderr: expect.stringContaining(hint) });
  for (const line of ["--type security", "--where deposit=true --fields chills,chills.cod", "--where quantity=9"])
    expect((await records(`${line} --json`)).stderr, line).toBe("");
});

it("stops at the limit, inside a file too", async () => {
  const { quantities } = await journal();
  expect(await quantities("--function DWAP --limit 3")).toEqual([1, 2, 1]);
});

it("takes fileId for a field where a copybook has one, at any depth", async () => {
  const lines = ["01 R.", "05 HEAD.", "10 FILE-ID PIC X(4).", "05 AMOUNT PIC 9(3)."];
  const run = commandIn(
    scratch({ "r.cpy": lines.map((line) => `       ${line}\n`).join(""), data: "AB01001\nAB02002\n" }),
  );
  expect((await run("ingest --quiet --copybook r.cpy --creation-date 2026-12-18 data")).status).toBe(0);
  const found = (await run("records --where fileId=AB02 --json")).json();
  expect(found.map(({ fields }) => fields)).toEqual([{ head: { fileId: "AB02" }, amount: "2" }]);
  const shown = await run("records --where fileId=AB02 --fields fileId,head.fileId --format csv");
  expect(parse(shown.stdout)[1].slice(2)).toEqual([found[0].id.slice(0, -2), "AB02", found[0].id]);
});
