import { expect, it } from "vitest";
import { ebcdic, hex, join } from "../../support/bytes.js";
import { delivered, dtclink } from "../../support/command.js";
import { scratch } from "../../support/scratch.js";

const COPYBOOK = `       01 R.
          05 LEN PIC 9(2).
          05 TAG PIC X(3).
          05 NUM REDEFINES TAG PIC 9(3).
          05 FILLER PIC X(6).
`;
const RECORDS = ["03AAA", "07BBBXXXX", "04CCCX"].map((each) => join(hex("0001"), ebcdic(each), hex("ff")));
const FILES = { "r.cpy": COPYBOOK, file: join(ebcdic("HEAD"), RECORDS, ebcdic("END")) };
const FIELDS = [
  { len: "3", tag: "AAA" },
  { len: "7", tag: "BBB" },
  { len: "4", tag: "CCC" },
];
const KEYS = { skipStart: 4, skipEnd: 3, recordSkipStart: 2, recordSkipEnd: 1, lengthField: "LEN", lengthAdjust: 2 };
const FLAGS =
  "--skip-start 4 --skip-end 3 --record-skip-start 2 --record-skip-end 1 --length-field LEN --length-adjust 2".split(
    " ",
  );

function expectTaken(cwd: string, args: string[]) {
  const { status, stderr } = dtclink([...args, "--creation-date", "2026-12-18"], { cwd });
  expect([status, stderr.match(/no rule picks NUM.*--when/g)?.length], stderr).toEqual([0, 1]);
  expect(delivered(cwd).map(({ fields }) => fields)).toEqual(FIELDS);
}

it("ingests by the skip and length flags, and warns once", () =>
  expectTaken(scratch(FILES), ["ingest", "file", "--copybook", "r.cpy", ...FLAGS]));

it("takes a file out of quarantine by them", () => {
  const cwd = scratch(FILES);
  expect(dtclink(["ingest", "file", "--copybook", "r.cpy"], { cwd }).status).toBe(1);
  expectTaken(cwd, ["quarantine", "retry", "1", "--copybook", "r.cpy", ...FLAGS]);
});

it("ingests by the config's keys", () => {
  const config = {
    copybooks: [{ function: "MINE", path: "r.cpy", ...KEYS }],
    consumers: [{ name: "out", kind: "jsonl", path: "out" }],
  };
  expectTaken(scratch({ ...FILES, "dtclink.yaml": JSON.stringify(config) }), ["ingest", "file", "--function", "MINE"]);
});
