import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { matchAnswers } from "../../../src/service/sending/answers.js";
import { clean, overwritten, refused, returnedFile } from "../../support/dtc-answers.js";
import { movements } from "../../support/inputs.js";
import { TUESDAY_NOON, testOutbox } from "../../support/outbox.js";

const example = (name: string) => readFileSync(new URL(`../../../examples/input/${name}`, import.meta.url), "utf8");
const authorize = (trade: string) =>
  `settlementDate,deliverer,fundType,action,global,tradeControlNumber\n2026-12-22,00000161,S,A,N,${trade}\n`;

it("accepts a submission once every record has come back clean, and rejects it for one that has not", async () => {
  const { send, collect, answer } = await testOutbox();
  await send("DRS1", movements("A", "B"));
  await send("DRS1", movements("C", "D"));
  const [[a, b], [c, d]] = collect();
  expect(await answer([clean(a)])).toMatchObject([{ state: "sent" }, { state: "sent" }]);
  expect(await answer([clean(b), refused(d), clean(c)])).toMatchObject([
    { state: "accepted", alarm: false },
    { state: "rejected", note: expect.stringMatching(/1 of its 2 records.*Record 2: The participant is not eligible/) },
  ]);
});

it("does not count a repeated answer twice, nor our own input as an answer", async () => {
  const { send, collect, answer, alarms } = await testOutbox();
  await send("DRS1", movements("A", "B"));
  const [[a, b]] = collect();
  await answer([a, b]);
  expect(await answer([clean(a), clean(a)])).toMatchObject([{ state: "sent" }]);
  expect(await alarms()).toEqual([]);
});

it("changes nothing when answers are read a second time, as after a crash or damage to the cursor", async () => {
  const { send, collect, answer, database, context, submissions } = await testOutbox();
  await send("DRS1", movements("A"));
  await send("DRS1", movements("A"), { again: true });
  const before = await answer([clean(collect()[0][0])]);
  await database.query("UPDATE cursors SET entry = 0, record = 0");
  await matchAnswers(context);
  expect(await submissions()).toEqual(before);
  expect(before).toMatchObject([{ state: "sent" }, { state: "accepted" }]);
});

it("goes by the participant, the mode and the region", async () => {
  const { send, collect, answer, alarms } = await testOutbox();
  await send("DRS1", movements("A"));
  await send("DRS1", movements("A"), { signon: "0162", again: true });
  const [[ours]] = collect();
  await answer([refused(overwritten(ours, { 2: "T" })), refused(overwritten(ours, { 19: "00000163" }))]);
  expect(await answer([refused(ours)], "pse")).toMatchObject([{ state: "sent" }, { state: "sent" }]);
  expect(await alarms()).toMatchObject([
    { kind: "unmatched", message: expect.stringContaining("3 answers for DRSDOI") },
  ]);
  expect(await answer([clean(ours)])).toMatchObject([{ state: "accepted" }, { state: "sent" }]);
});

it("rejects input that is sent again and refused alike in a later load", async () => {
  const { send, collect, answer } = await testOutbox();
  await send("DRS1", movements("A"));
  const records = [refused(collect()[0][0])];
  await answer(returnedFile("DRSDOI", records, "12:05:00"));
  await send("DRS1", movements("A"), { again: true });
  expect(await answer(returnedFile("DRSDOI", records, "12:05:00"))).toMatchObject([{}, { state: "sent" }]);
  expect(await answer(returnedFile("DRSDOI", records, "13:05:00"))).toMatchObject([
    { state: "rejected" },
    { state: "rejected", alarm: true },
  ]);
});

it("gives a late answer to the submission of its own day", async () => {
  const { send, collect, answer, setTime } = await testOutbox();
  await send("DRS1", movements("A"));
  setTime(TUESDAY_NOON);
  await send("DRS1", movements("A"), { again: true });
  const mondays = returnedFile("DRSDOI", [clean(collect()[0][0])], "12:05:00");
  expect(await answer(mondays)).toMatchObject([{ state: "accepted" }, { state: "sent" }]);
});

it("follows a partly rejected submission record by record", async () => {
  const { send, collect, answer, resolve } = await testOutbox();
  await send("DRS1", movements("A", "B", "C"));
  const [[a, b, c]] = collect();
  await answer([refused(a)]);
  await resolve(1, "seen");
  expect(await answer([clean(c)])).toMatchObject([{ state: "rejected", alarm: false }]);
  expect(await answer([refused(b)])).toMatchObject([{ alarm: true, note: expect.stringContaining("2 of its 3") }]);
  expect(await answer([clean(a)])).toMatchObject([
    { state: "rejected", note: expect.stringMatching(/2 of its 3.*Later.*contradicted/) },
  ]);
  expect(await answer([clean(b)])).toMatchObject([{ state: "accepted", alarm: true }]);
});

it("refuses a corrected file that still holds the records that stand, and takes the refused ones alone", async () => {
  const { send, collect, answer, logged } = await testOutbox();
  await send("DRS1", movements("A", "B"));
  await answer([refused(collect()[0][1])]);
  await expect(send("DRS1", movements("A", "B2"))).rejects.toThrow(
    /Record 1 is in submission 1.*only the records that were refused/,
  );
  await send("DRS1", movements("B"));
  expect(await answer([clean(collect()[0][0])])).toMatchObject([{ state: "rejected" }, { state: "accepted" }]);
  await send("DRS1", movements("Z", "B"));
  expect(logged.join()).toContain("Record 2 is in submission 2");
});

it("rejects an ANE submission whose end-of-unit record is refused, though another ends alike", async () => {
  const { send, collect, answer } = await testOutbox();
  await send("ANE", authorize("412345678"));
  await send("ANE", authorize("412345679"));
  const [[first, end], [second]] = collect();
  expect(await answer([clean(first)])).toMatchObject([{ state: "sent" }, { state: "sent" }]);
  expect(await answer([refused(end, "AAAB9AAA")])).toMatchObject([
    { state: "rejected", alarm: true },
    { state: "sent" },
  ]);
  expect(await answer([clean(second), clean(end)])).toMatchObject([{ state: "rejected" }, { state: "accepted" }]);
});

/** The control number, the addressee, what the Standing Instructions Database gives, and the fields of output alone. */
function asOutput(record: string, role: string) {
  const set = { 1: "*", 13: "      ", 19: "00054321", 29: "123456789" };
  const detail = { 255: "00000902", 263: "FROM SID", 297: "SID ACCOUNT", 546: `00054321${role}` };
  return overwritten(record, { ...set, ...{ C: { 451: "00000352", 460: `00054321${role}` }, D: detail }[record[27]] });
}

it("matches IIDATA that comes back with what DTC fills in", async () => {
  const { send, collect, answer } = await testOutbox();
  await send("IIDATA", example("iidata.jsonl").replace('"broker"', '"userReference":"OURS","broker"'));
  const [sent] = collect();
  expect(await answer(sent.map((each) => asOutput(each, "21")))).toMatchObject([{ state: "accepted", alarm: false }]);
  await send("IIDATA", example("iidata.jsonl").replace("BLOCK0001", "BLOCK0002"));
  const detail = overwritten(collect()[0][2], { 29: "123456790" });
  expect(await answer([refused(detail, "CAAB9AAN")])).toMatchObject([{ state: "accepted" }, { state: "rejected" }]);
});

it("raises no alarm for a broker's copy of another firm's IIDATA", async () => {
  const { send, collect, answer, alarms } = await testOutbox();
  await send("IIDATA", example("iidata.jsonl"));
  const theirs = collect()[0].map((each) => overwritten(each, { 46: "ANOTHER     " }));
  expect(await answer(theirs.map((each) => asOutput(each, "03")))).toMatchObject([{ state: "sent" }]);
  expect(await alarms()).toEqual([]);
  await answer(theirs.map((each) => asOutput(each, "21")));
  expect(await alarms()).toMatchObject([{ kind: "unmatched" }]);
});

it.each([
  ["MMICDI", "mmicdi.jsonl"],
  ["BDSDEP", "bdsdep.jsonl"],
])("matches each record of %s", async (name, file) => {
  const { send, collect, answer } = await testOutbox({ addressee: "00000161" });
  await send(name, example(file));
  const [sent] = collect();
  expect(await answer(sent.map(clean))).toMatchObject([{ state: "accepted" }]);
  await send(name, example(file), { again: true });
  expect(await answer([refused(sent[1])])).toMatchObject([{ state: "accepted" }, { state: "rejected" }]);
});

it("reads no more rows for each rejection as a submission grows", async () => {
  const rowsRead = async (count: number) => {
    const { send, collect, take, context, database, submissions } = await testOutbox();
    await send("DRS1", movements(...Array.from({ length: count }, (_, index) => `T${index}`)));
    await take(collect()[0].map((each) => refused(each)));
    let rows = 0;
    const transaction = database.transaction.bind(database);
    const counting = (sql) => ({
      async query(statement: string, ...values) {
        const found = await sql.query(statement, ...values);
        // A count reads as many rows as it gives.
        for (const each of found) rows += each.count ?? 1;
        return found;
      },
    });
    database.transaction = (work) => transaction((sql) => work(counting(sql)));
    await matchAnswers(context);
    expect(await submissions()).toMatchObject([{ note: expect.stringContaining(`${count} of its ${count}`) }]);
    return rows / count;
  };
  expect(await rowsRead(1200)).toBeLessThanOrEqual(await rowsRead(120));
});

it("does not give a repeated end of unit to another submission", async () => {
  const { send, collect, answer } = await testOutbox();
  await send("ANE", authorize("412345678"));
  await send("ANE", authorize("412345679"));
  const [first, [second, end]] = collect();
  for (const time of ["12:01:00", "12:02:00"]) await answer(returnedFile("ANEINP", first.map(clean), time));
  expect(await answer([clean(second), refused(end, "AAAB9AAA")])).toMatchObject([
    { state: "accepted", alarm: false },
    { state: "rejected" },
  ]);
});

it("gives each of two units its end, when the ends come together", async () => {
  const { send, collect, answer } = await testOutbox();
  await send("ANE", authorize("412345678"));
  await send("ANE", authorize("412345679"));
  const [[first, end], [second]] = collect();
  expect(await answer([first, second, end, end].map(clean))).toMatchObject(Array(2).fill({ state: "accepted" }));
});

it("goes by the file's signon, where two signons sent the same records", async () => {
  const { send, collect, answer } = await testOutbox({ addressee: "00000161" });
  await send("DRS1", movements("A"));
  await send("DRS1", movements("A"), { signon: "G123", again: true });
  const records = [clean(collect()[0][0])];
  for (const time of ["12:05:00", "12:06:00"])
    expect(await answer(returnedFile("DRSDOI", records, time))).toMatchObject([
      { state: "accepted" },
      { state: "sent" },
    ]);
});

it("raises an alarm for an acceptance that is older than the day of its submission", async () => {
  const { send, collect, answer, setTime } = await testOutbox();
  setTime(TUESDAY_NOON);
  await send("DRS1", movements("A"));
  expect(await answer(returnedFile("DRSDOI", [clean(collect()[0][0])], "12:05:00"))).toMatchObject([
    { alarm: true, note: expect.stringContaining("may be about other input") },
  ]);
});
