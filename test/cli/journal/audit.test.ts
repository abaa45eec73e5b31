import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import BetterSqlite from "better-sqlite3";
import { expect, it } from "vitest";
import { RefusedError } from "../../../src/errors.js";
import { updateChecked } from "../../../src/recovery/integrity/checksums.js";
import { noteFailure } from "../../../src/service/health/note.js";
import { acknowledgement, asLines } from "../../support/dtc-answers.js";
import { sample } from "../../support/dtc-files.js";
import { commandIn } from "../../support/in-process.js";
import { PAYMENTS } from "../../support/inputs.js";
import { flip, testJournal } from "../../support/journal.js";
import { mdhConfig, message } from "../../support/mdh.js";
import { SOURCES } from "../../support/outbox.js";
import { scratch, setEnv } from "../../support/scratch.js";
import { freePort } from "../../support/servers.js";

const SUBMIT = "submit CF2DAR payments --to dtc --mode test --signon 0161 --ignore-hours";
const ENCODE = "encode CF2DAR payments --mode test --signon 0161 --transmission-id 1 --waive cusip.checkDigit -o built";

function setUp(config = {}) {
  setEnv({ DTCLINK_CF2_PASSWORD: "PW1234", SUDO_USER: "" });
  const cwd = scratch({
    "dtclink.yaml": JSON.stringify({ sources: SOURCES, ...config }),
    good: sample("OCMOPA", { count: 2 }),
    bad: "no DTC file",
    payments: PAYMENTS.replace("037833100", "037833101"),
    "own.cpy": "01 R. 05 WHOLE PIC X(70).",
  });
  const run = commandIn(cwd);
  const audit = async () => (await run("audit --json")).json();
  const acts = async () => (await audit()).map(({ act, subject, reason }) => [act, subject, reason]);
  return { cwd, run, audit, acts };
}

it("keeps who did it, where, when and why, and logs the same", async () => {
  const { run, audit } = setUp();
  await run("ingest bad");
  setEnv({ SUDO_USER: "ann", USER: "somebody", LOGNAME: "somebody" });
  const before = new Date().toISOString();
  const { stderr } = await run("quarantine dismiss 1 --reason INC-7 --log-format json");
  const user = execFileSync("id", ["-un"]).toString().trim();
  const [entry] = await audit();
  expect(entry).toEqual({
    ...{ id: 1, time: expect.any(String), user, sudoUser: "ann", host: hostname() },
    ...{ act: "dismiss", subject: "quarantine item 1", details: {}, reason: "INC-7" },
  });
  expect(entry.time >= before && entry.time <= new Date().toISOString()).toBe(true);
  expect(JSON.parse(stderr.split("\n")[0]).audit).toEqual(entry);
  expect((await run("audit")).stdout).toMatch(new RegExp(`ann as ${user} +\\S+ +dismiss +quarantine item 1 +INC-7`));
});

it("lists the acts on files, layouts and the outbox in order, with none of their data", async () => {
  const { run, audit, acts } = setUp();
  await run("ingest good bad");
  await run("ingest good --copybook own.cpy --function OCMOPA");
  for (const line of [
    "quarantine show 1",
    "quarantine show 1 -o saved --reason a",
    "quarantine retry 1 --recfm fb --lrecl 80 --reason b",
    "layouts remove ocmopa --reason c",
    "replay --from start --reason d",
    `${SUBMIT} --waive cusip.checkDigit --dry-run`,
    `${SUBMIT} --waive cusip.checkDigit --reason e`,
    "submissions resolve 1 --as seen --reason f",
    `${SUBMIT} --waive cusip.checkDigit --again`,
    "prune --reason g",
  ])
    await run(line);
  expect(await acts()).toEqual([
    ["view bytes", "quarantine item 1", "a"],
    ["retry", "quarantine item 1", "b"],
    ["remove layout", "layout OCMOPA", "c"],
    ["replay", "consumer out", "d"],
    ["submit", "submission 1", "e"],
    ["waive", "submission 1", "e"],
    ["resolve", "submission 1", "f"],
    ["submit", "submission 2", null],
    ["waive", "submission 2", null],
    ["prune", "journal", "g"],
  ]);
  const all = await audit();
  expect([1, 5, 6, 7].map((index) => all[index].details)).toEqual([
    { recfm: "FB", lrecl: 80 },
    { rules: ["cusip.checkDigit"] },
    { as: "seen", was: "sent" },
    { function: "CF2DAR", to: "dtc", mode: "T", file: "payments", records: 2, again: true, ignoreHours: true },
  ]);
  expect(JSON.stringify(all)).not.toMatch(/PW1234|037833101|300\.75|no DTC file/);
});

it("lists the acts on messages, damage, sources and consumers", async () => {
  const config = mdhConfig(await freePort());
  const { cwd, run, audit, acts } = setUp(config);
  const { context, database, receive } = await testJournal(config, cwd);
  await receive([message(1), message(3)]);
  await receive([message(1, { destination: "02" })], { source: "mailbox", flow: "mailbox" });
  await receive([message(1, { body: "OTHER" })]);
  await run("gaps accept 1 --reason a");
  await run("quarantine release 1 --reason b");
  await flip(database, "messages", "bytes", "entry = 1");
  const [{ damaged }] = (await run("verify --json")).json();
  await run(`verify --accept-loss ${damaged[0].id} --reason c`);
  const park = () =>
    noteFailure(context, { worker: "source mailbox", config: context.config.sources[0] }, new RefusedError("No."));
  await park();
  await run("resume mailbox --reason d");
  // With no password, each pickup ends before it connects.
  setEnv({ MDH_PASSWORD: "" });
  for (const line of ["", " --restart --reason e", " --from 20263521:2 --count 1"]) await run(`pickup mailbox${line}`);
  await park();
  await run("pickup mailbox");
  writeFileSync(join(cwd, "dtclink.yaml"), JSON.stringify({ ...config, consumers: [] }));
  await run("prune --forget out --forget-destination mailbox:02 --reason f");
  expect(await acts()).toEqual([
    ["accept gap", "gap 1", "a"],
    ["release", "quarantine item 1", "b"],
    ["accept loss", "entry 1", "c"],
    ["resume", "source mailbox", "d"],
    ["pickup", "source mailbox", "e"],
    ["pickup", "source mailbox", null],
    ["pickup", "source mailbox", null],
    ["forget", "consumer out", "f"],
    ["forget", "destination mailbox:02", "f"],
    ["prune", "journal", "f"],
  ]);
  expect((await audit()).slice(4, 7).map(({ details }) => details)).toEqual([
    { restart: true },
    { from: "20263521:2", count: 1 },
    { parked: true },
  ]);
});

it("keeps a waiver of `encode` where there is a journal, and only if it let a record through", async () => {
  const { cwd, run, audit } = setUp();
  expect(await run(ENCODE)).toMatchObject({ status: 0, stderr: expect.stringContaining("waiver is in no audit log") });
  expect(["built", "state"].filter((name) => existsSync(join(cwd, name)))).toEqual(["built"]);
  await run("ingest good");
  await run(`${ENCODE} --reason a`);
  expect((await run(`${ENCODE} -o payments`)).status).toBe(2);
  writeFileSync(join(cwd, "payments"), PAYMENTS);
  expect((await run(ENCODE)).status).toBe(0);
  const details = { rules: ["cusip.checkDigit"], function: "CF2DAR", mode: "test", records: 2 };
  expect(await audit()).toMatchObject([{ act: "waive", subject: "encoding of payments", details, reason: "a" }]);
});

it("keeps that unmatched answers were seen, if there were any", async () => {
  const { cwd, run, audit } = setUp();
  writeFileSync(join(cwd, "answer"), asLines(acknowledgement("007", "777")));
  await run("ingest answer");
  for (const reason of ["a", "b"]) await run(`submissions unmatched --seen --reason ${reason}`);
  expect(await audit()).toMatchObject([
    { act: "acknowledge", subject: "unmatched answers", details: { count: 1 }, reason: "a" },
  ]);
});

it.each(["done_by = 'bob'", "details = '{'", "done_at = '2'"])(
  "finds an entry damaged to %s, and lists the others",
  async (change) => {
    const { cwd, run } = setUp();
    await run("ingest good");
    for (const line of ["prune", "prune"]) await run(line);
    new BetterSqlite(join(cwd, "state/journal.db")).exec(`UPDATE audit SET ${change} WHERE id = 1`).close();
    const listed = await run("audit --json");
    expect([listed.status, listed.json().map(({ damaged }) => damaged)]).toEqual([1, [true, undefined]]);
    expect(await run("audit")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("Audit entry 1 is damaged"),
    });
    expect((await run("verify --json")).json()).toMatchObject([{ ok: false, damaged: [{ kind: "audit", key: "1" }] }]);
    await run("verify --accept-loss 1");
    expect([(await run("verify")).status, (await run("audit")).status]).toEqual([0, 0]);
  },
);

it("keeps nothing of an act that was refused", async () => {
  const { run, acts } = setUp();
  await run("ingest bad");
  for (const line of [
    "quarantine dismiss 9",
    "quarantine release 1",
    "quarantine show 1 -o dtclink.yaml",
    "gaps accept 1",
    "resume out",
    "layouts remove X",
    "submissions resolve 1 --as sent",
    SUBMIT,
    `quarantine dismiss 1 --reason ${"x".repeat(1001)}`,
  ])
    expect((await run(line)).status, line).toBeGreaterThan(0);
  expect(await acts()).toEqual([]);
});

it("does nothing, and shows no byte, if the act cannot be written down", async () => {
  const { cwd, run } = setUp();
  await run("ingest good bad");
  new BetterSqlite(join(cwd, "state/journal.db"))
    .exec("CREATE TRIGGER broken BEFORE INSERT ON audit BEGIN SELECT RAISE(ABORT, 'no room'); END")
    .close();
  for (const line of [
    "quarantine dismiss 1",
    "quarantine show 1 -o -",
    "quarantine show 1 -o saved",
    "replay --from start",
    ENCODE,
    `${SUBMIT} --waive cusip.checkDigit`,
  ])
    expect(await run(line), line).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.not.stringContaining("Audit"),
    });
  expect((await run("quarantine --json")).json()).toMatchObject([{ outcome: null }]);
  expect((await run("status --json")).json()).toMatchObject([{ consumers: [{ lag: 0 }], submissions: [] }]);
  expect(["saved", "built", "up"].filter((name) => existsSync(join(cwd, name)))).toEqual([]);
});

it("outlasts retention, and is in a backup", async () => {
  const { cwd, run, acts } = setUp();
  await run("ingest bad");
  await run("quarantine dismiss 1 --reason old");
  const { database } = await testJournal({}, cwd);
  await updateChecked(database, "audit", ["id", 1], { done_at: "2001-01-01T00:00:00.000Z" });
  await database.query("UPDATE quarantine SET closed_at = '2001'");
  await run("prune");
  expect((await run("quarantine --all --json")).json()).toEqual([]);
  await run("backup copy");
  writeFileSync(join(cwd, "dtclink.yaml"), "state: copy");
  expect(await acts()).toEqual([
    ["dismiss", "quarantine item 1", "old"],
    ["prune", "journal", null],
  ]);
});

it("keeps a reason as text, in a table, in JSON and in the log", async () => {
  const { cwd, run, audit } = setUp();
  const reason = "é'\";--\nerror:forged\x1b[2J\x9b2J\u202e\u2028";
  await run("ingest bad");
  const shown = [
    (await run(`quarantine show 1 -o saved --reason ${reason}`)).stderr,
    (await run(`quarantine show 1 -o saved --log-format json --reason ${reason}`)).stderr,
    (await run("audit")).stdout,
    (await run("audit --json")).stdout,
  ];
  expect(shown.map((text) => text.trimEnd().split("\n").length)).toEqual([1, 1, 3, 2]);
  expect(shown.join("").replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e\u2028]/u);
  expect([JSON.parse(shown[1]).audit.reason, (await audit())[0].reason]).toEqual([reason, reason]);
  expect(readFileSync(join(cwd, "saved"), "utf8")).toBe("no DTC file");
});
