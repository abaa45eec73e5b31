import { readFileSync, writeFileSync } from "node:fs";
import { join as joinPath, resolve } from "node:path";
import { expect, it } from "vitest";
import { ebcdic, hex, join } from "../support/bytes.js";
import { delivered, dtclink } from "../support/command.js";
import { control } from "../support/dtc-files.js";
import { message } from "../support/mdh.js";
import { behindHeader, standIn } from "../support/mq.js";
import { scratch } from "../support/scratch.js";

const NOTICE = "01 NOTICE. 05 KIND PIC X(8). 05 AMOUNT PIC 9(3)V99.";

it("decodes what was unknown or quarantined, once the config binds a copybook to it", async () => {
  const manager = standIn();
  const sources = [{ name: "queue", kind: "mq", ...manager.config, queue: "DTC.OUT" }];
  const frame = (id: string) => ebcdic(control(id, "NEWFUN", 80, 1), 80);
  const cwd = scratch({
    "dtclink.yaml": JSON.stringify({ sources }),
    "n.cpy": NOTICE,
    file: join(frame("HDR"), ebcdic("IN FILE 00300", 80), frame("TRL")),
  });
  const run = (line: string) => dtclink(line.split(" "), { cwd }).status;
  await manager.put(
    "DTC.OUT",
    ["*PNEWFUN00100", "XXNT01  00200", "OTHER"].map((body, index) => behindHeader([message(index + 1, { body })])),
  );
  expect([run("pickup queue"), run("ingest file"), delivered(cwd).map(({ type }) => type)]).toEqual([
    0,
    1,
    ["unknown", "unknown", "unknown"],
  ]);

  const copybooks = [
    { function: "newfun", path: "n.cpy" },
    { function: "NOTICE", path: "n.cpy", message: { position: 3, equals: "NT01" } },
  ];
  writeFileSync(joinPath(cwd, "dtclink.yaml"), JSON.stringify({ sources, copybooks }));
  expect([run("replay --from start"), run("quarantine retry 1")]).toEqual([0, 0]);
  expect(
    delivered(cwd)
      .slice(3)
      .map((each) => [each.function, each.fields?.amount]),
  ).toEqual([
    ["NEWFUN", "1.00"],
    ["NOTICE", "2.00"],
    [null, undefined],
    ["NEWFUN", "3.00"],
  ]);
});

it("ingests with --copybook", () => {
  const cwd = scratch({ "n.cpy": NOTICE, file: ebcdic("FIRST   00150") });
  expect(dtclink(["ingest", "file", "--copybook", "n.cpy"], { cwd }).status).toBe(0);
  expect(delivered(cwd)).toMatchObject([{ function: "N", fields: { kind: "FIRST", amount: "1.50" } }]);
});

it.each(["jsonl", "csv"])("encodes what it decoded, as %s, to the same bytes", (format) => {
  const source = `01 R. 05 KIND PIC X. 05 HOLDER. 10 NAME PIC X(4). 10 RATE COMP-1. 05 SIZES PIC 99 OCCURS 2.
    05 BODY PIC X(3). 05 CASH REDEFINES BODY PIC S9(3)V99 COMP-3.`;
  const cwd = scratch({
    "r.cpy": source,
    "r.dat": join(
      ebcdic("TABCD"),
      hex("41180000"),
      ebcdic("0102XYZCEF  "),
      hex("c1200000"),
      ebcdic("0304"),
      hex("01250d"),
    ),
  });
  const example = resolve("examples/copybook/positions");
  for (const [stem, rule, summary] of [
    [joinPath(cwd, "r"), "KIND=C:CASH", "MINE: 2 records.\n"],
    [example, "RECORD-TYPE=A:ACCOUNT-POSITION", "MINE: 3 records (1 positionHeader, 2 accountPosition).\n"],
  ]) {
    const flags = ["--copybook", `${stem}.cpy`, "--when", rule];
    const decoded = dtclink(["decode", `${stem}.dat`, "--format", format, ...flags]);
    const written = dtclink(["encode", "MINE", "-", ...flags, ...(stem === example ? ["--format", "rdw"] : [])], {
      input: decoded.bytes,
    });
    expect([decoded.status, written.stderr, written.bytes]).toEqual([0, summary, readFileSync(`${stem}.dat`)]);
  }
});
