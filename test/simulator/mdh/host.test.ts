import { expect, it } from "vitest";
import { MdhHost } from "../../../src/simulator/mdh/host.js";
import { ebcdic, join } from "../../support/bytes.js";
import { CONTROL, PASSWORD, USER, message, ours, theirs } from "../../support/mdh.js";

function host(faults = {}) {
  const mailbox = [1, 2].map((n) => ({
    number: n,
    controlNumber: CONTROL,
    account: USER,
    destination: "01",
    sequence: n,
    body: ebcdic(`BODY 01 ${n}`),
  }));
  const answer = new MdhHost({ user: USER, password: PASSWORD, mailbox, ...faults }).converse();
  return (...blocks: Buffer[]) =>
    blocks.flatMap((block) => [...answer(block)].map((reply) => reply.block ?? reply.kind));
}

const all = ours.request("00000000", "000001", "000000");

it("answers with the blocks of the tables", () => {
  expect(
    host()(
      ours.logon,
      ours.mdls,
      all,
      ours.mdls,
      ours.request(CONTROL, "000002", "000001"),
      ours.mdls,
      ours.request(CONTROL, "000003", "000000"),
      ours.logoff,
    ),
  ).toEqual([
    theirs.logon(),
    ...[theirs.mdls(), theirs.data([message(1), message(2)]), theirs.end()],
    ...[theirs.mdls(), theirs.data([message(2, { flag: "R" })]), theirs.end()],
    ...[theirs.mdls(), theirs.end("NONE")],
    theirs.logoff(),
  ]);
});

it.each([
  [{ failAt: [3] }, theirs.failure],
  [{ dropAt: [3] }, "drop"],
  [{ skip: [1] }, theirs.data([message(2)])],
  [{ repeatEvery: 2 }, theirs.data([message(1), message(2), message(2, { flag: "R" })])],
  [{ binaryLengths: true }, theirs.data([message(1), message(2)], { binary: true })],
])("plays the fault %j", (faults, third) => expect(host(faults)(ours.logon, ours.mdls, all)[2]).toEqual(third));

it("is strict about what it is sent", () => {
  expect(host()(ours.mdls)).toEqual([theirs.mdls("RA")]);
  expect(host({ password: "OTHER" })(ours.logon)).toEqual([theirs.logon("RX")]);
  expect(host()(ours.logon, ours.request(CONTROL, "000001", "000000"))[1]).toEqual(theirs.refusedData("C"));
  expect(host()(join(ours.logon, ebcdic(" ")))).toEqual(["drop"]);
  expect(host()(ours.logon, Buffer.from(ours.mdls).fill(0x40, 16, 18))[1]).toBe("drop");
});
