import { execSync } from "node:child_process";
import { existsSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { describe, expect, it } from "vitest";
import { ebcdic, join, rdw, row } from "../../support/bytes.js";
import { MAIN, dtclink } from "../../support/command.js";
import { ccfHeader, dwap, sample } from "../../support/dtc-files.js";
import { scratch } from "../../support/scratch.js";

const dwapFile = (...records: string[]) =>
  join(
    ccfHeader("DWAP07", 250, 1, records.length),
    records.map((each) => ebcdic(each)),
  );

describe("decode", () => {
  it("writes a record a line, from standard input too", () => {
    const run = dtclink(["decode", "-"], { input: dwapFile(dwap(7)) });
    expect(run).toMatchObject({ status: 0, stderr: "" });
    expect(run.json()).toMatchObject([
      {
        function: "DWAP07",
        type: "instruction",
        fields: { cusip: "037833100", quantity: "7", fraction: "0.50000", standardFee: "12.50", comments: null },
      },
    ]);
  });

  it("writes nothing of a damaged file, however long, and goes on to the next", () => {
    const cwd = scratch({ bad: sample("EODMMI", { count: 9000 }).subarray(0, -1), good: dwapFile(dwap(7)) });
    const run = dtclink(["decode", "bad", "good"], { cwd });
    expect([run.status, run.json().length]).toEqual([1, 1]);
    expect(run.stderr).toMatch(
      /^error: bad, record 9001, byte offset 1980220: the file ends 219 bytes into a record of 220\..*\n$/,
    );
  });

  it("passes on a record with a bad digit, warns, and exits 1", () => {
    const run = dtclink(["decode", "-"], { input: dwapFile(dwap(1), dwap(2, { 51: "5X000" })) });
    expect(run.status).toBe(1);
    expect(run.json()[1]).toMatchObject({
      fields: { quantity: "2", fraction: null },
      problems: [{ field: "fraction", position: 51, hex: "f5e7f0f0f0" }],
    });
    expect(run.stderr).toContain(
      "record 2, byte offset 550, field fraction at position 51: byte 2 of the number is not a digit (hex f5e7f0f0f0)",
    );
  });

  it("shows no bytes of a record that has slipped, since a tax id may lie under any field", () => {
    const slipped = row(500, { 1: "*PDRSPRO0101", 184: "123-45-67", 414: "12345678" });
    const run = dtclink(["decode", "-"], { input: join(ccfHeader("DRSPRO", 500, 1, 1), ebcdic(slipped)) });
    expect(run.stderr).toMatch(/quantity[^]*processDate/);
    expect(run.stderr).not.toMatch(/hex|f1f2|123/);
  });

  it("writes CSV in which no cell is a formula, with one header for all files", () => {
    const hostile = dwap(1, { 19: "=1+1", 56: " +SUM", 82: "-2+3,A" });
    const run = dtclink(["decode", "--format", "csv", "a", "b"], {
      cwd: scratch({ a: dwapFile(hostile), b: join(sample("OCMOPA", { count: 1 }), sample("ELISM", { count: 1 })) }),
    });
    const rows = parse(run.stdout, { columns: true });
    expect(rows[0]).toMatchObject({
      function: "DWAP07",
      participantName: "'=1+1",
      referenceId: "' +SUM",
      comments: "'-2+3,A",
      decrease: "",
    });
    expect(rows[1].decrease).toMatch(/^-\d+$/);
    expect(rows[2]["status.frozen"]).toMatch(/^(true|false)$/);
  });

  it("ends quietly when its reader has had enough", () => {
    const cwd = scratch({ big: sample("EODMMI", { count: 20_000 }) });
    const output = execSync(`set -o pipefail; (node '${MAIN}' decode big | head -n 1) 2>&1`, { cwd, shell: "bash" });
    expect(JSON.parse(String(output)).function).toBe("EODMMI");
  });
});

describe("deblock", () => {
  it.each([
    ["hex", "c125c2\nc3\n"],
    ["text", "A.B\nC\n"],
  ])("writes %s a record a line", (format, output) => {
    expect(
      dtclink(["deblock", "-", "--format", format], { input: join(rdw(ebcdic("A\nB")), rdw(ebcdic("C"))) }).stdout,
    ).toBe(output);
  });

  it("turns a CCF tape into the file that CCFDTFDB would", () => {
    const [input, fixed] = [sample("EODMMI", { form: "ccf-tape" }), sample("EODMMI", { form: "ccf" })];
    expect(dtclink(["deblock", "-", "--header", "yes"], { input }).bytes).toEqual(fixed);
    expect(dtclink(["deblock", "-"], { input }).bytes).toEqual(fixed.subarray(220));
    expect(dtclink(["deblock", "-", "--plain", "--format", "hex"], { input }).stdout.trim().split("\n")).toHaveLength(
      3,
    );
  });

  it("leaves no output file when it fails", () => {
    const cwd = scratch();
    expect(dtclink(["deblock", "-", "-o", "result"], { cwd, input: sample("EODMMI").subarray(0, -220) }).status).toBe(
      1,
    );
    expect(existsSync(`${cwd}/result`)).toBe(false);
  });
});

describe("inspect", () => {
  it("describes a tape that simulate wrote", () => {
    const input = dtclink(
      "simulate MTNEID --form ccf-tape --records 6 --date 2026-12-18 --labelled --het --reload".split(" "),
    ).bytes;
    expect(dtclink(["inspect", "-", "--json"], { input }).json()).toMatchObject([
      {
        container: "het",
        faults: [],
        dataSets: [
          {
            label: { recfm: "VB", lrecl: 1504, blockSize: 1508 },
            blocks: 3,
            files: [
              {
                function: "MTNEID",
                encoding: "cp037",
                records: 6,
                header: { requested: "SPEC1", creationDate: "2026-12-18" },
                types: { withdrawal: 2 },
              },
            ],
          },
        ],
      },
    ]);
  });

  it("says what it can of a damaged file, and exits 1", () => {
    const run = dtclink(["inspect", "-"], { input: sample("EODMMI").subarray(0, -220) });
    expect(run).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/EODMMI[^]*not proved/),
      stderr: expect.stringMatching(/no trailer/),
    });
  });
});

it("layout gives the guide's positions, and the meanings of codes", () => {
  const [{ name, records }] = dtclink(["layout", "dwap07", "--json"]).json();
  expect([name, records[0].length]).toEqual(["DWAP", 250]);
  expect(records[0].fields).toContainEqual(
    expect.objectContaining({ name: "cusip", position: 30, length: 12, kind: "cusip" }),
  );
  expect(dtclink(["layout", "DWAP"]).stdout).toContain("W: Withdrawal");
});

it.each([
  ["decode", "missing"],
  ["decode", "."],
  ["decode", "-", "--lrecl", "0"],
  ["decode", "-", "--lrecl", "99999999"],
  ["decode", "-", "--encoding", "x"],
  ["layout", "NOPE"],
  ["frobnicate"],
])("exits 2 with no stack trace on: %s %s", (...args) => {
  const run = dtclink(args, { cwd: scratch(), input: "" });
  expect([run.status, run.stdout]).toEqual([2, ""]);
  expect(run.stderr).toMatch(/^error: /);
  expect(run.stderr).not.toMatch(/\n\s+at /);
});
