import { describe, expect, it } from "vitest";
import { UnavailableError } from "../../src/errors.js";
import { pickUpMailbox } from "../../src/mdh/pickup.js";
import { arrivalOf } from "../../src/messages/arrival.js";
import { MessageIntake } from "../../src/messages/intake.js";
import { readBytes } from "../../src/recovery/contents.js";
import { listQuarantine } from "../../src/recovery/quarantine.js";
import { deliverAll } from "../../src/service/consumers/deliver.js";
import { logJournalAlarms } from "../../src/service/status/journal-alarms.js";
import { metricsOf } from "../../src/service/status/metrics.js";
import { readStatus } from "../../src/service/status/read.js";
import { collect, ebcdic, join } from "../support/bytes.js";
import { delivered } from "../support/command.js";
import { byHand, testContext } from "../support/context.js";
import { CONTROL, PASSWORD, USER, mdhConfig, message, ours, theirs } from "../support/mdh.js";

const NEXT_DAY = "20263531";
const data = (...sequences: number[]) => theirs.data(sequences.map((each) => message(each)));
const answer = (...blocks: Buffer[]) => [theirs.mdls(), ...blocks, theirs.end(blocks.length > 0 ? "END " : "NONE")];
const conversation = (...answers: Buffer[][]) => [theirs.logon(), ...answers.flat(), theirs.logoff()];

/** A journal, and pickups against a host that only plays back its script, a list of blocks for each conversation. */
async function rig() {
  const { context, database, folder, logged } = await testContext(mdhConfig(1));
  const sent: Buffer[] = [];
  const confirmed: { block: Buffer; stored: number }[] = [];
  const traced: string[] = [];
  let connections = 0;
  const pickup = (scripts: Buffer[][], options = {}) => {
    const connect = async () => {
      connections++;
      const script = [...(scripts.shift() ?? [])];
      let block: Buffer;
      return {
        leftover: async () => undefined,
        send: async (each: Buffer) => void sent.push(each),
        receive: async () => (block = script.shift()) ?? Promise.reject(new UnavailableError("The line was dropped.")),
        confirm: async () => void confirmed.push({ block, stored: (await readStatus(context)).records }),
        close: async () => {},
      };
    };
    const intake = new MessageIntake(database, "mailbox", context.log, () => new Date("2026-12-18T19:05:09Z"));
    const signon = { user: USER, password: PASSWORD, requestType: "AD" };
    return pickUpMailbox(intake, { signon, connect, retryMs: 1, trace: (line) => traced.push(line), ...options });
  };
  const records = async () => (await deliverAll(context), delivered(folder));
  return {
    pickup,
    sent,
    confirmed,
    traced,
    logged,
    context,
    database,
    records,
    connections: () => connections,
    requests: () => sent.filter((block) => block.length === 86),
    texts: async () => (await records()).map(({ text }) => text.slice(5)),
    status: () => readStatus(context),
  };
}

it("sends the blocks of the tables, and confirms each 08 only once it is in the journal", async () => {
  const { pickup, sent, confirmed, records } = await rig();
  const blocks = [data(1, 2), theirs.data([message(3)], { binary: true })];
  await pickup([conversation(answer(...blocks))]);
  expect(sent).toEqual([ours.logon, ours.mdls, ours.request("00000000", "000001", "000000"), ours.logoff]);
  expect(confirmed.filter(({ block }) => blocks.includes(block)).map(({ stored }) => stored)).toEqual([2, 3]);
  expect((await records())[2]).toEqual({
    function: null,
    type: "unknown",
    text: "BODY 01 3",
    raw: ebcdic("BODY 01 3").toString("base64"),
    source: {
      name: "mailbox",
      region: "production",
      controlNumber: CONTROL,
      flag: "O",
      account: USER,
      destination: "01",
      sequenceNumber: "000003",
    },
    receivedAt: "2026-12-18T19:05:09.000Z",
    id: "20263521-00000161-01-000003",
  });
});

describe("resuming", () => {
  it("asks from the last number + 1, under the newest day's control number", async () => {
    const { pickup, requests, texts } = await rig();
    await pickup([
      [theirs.logon(), theirs.mdls(), data(1, 2)],
      conversation(answer(data(3), theirs.data([message(1)], { control: NEXT_DAY }))),
    ]);
    await pickup([conversation(answer())]);
    expect(requests().slice(1)).toEqual([
      ours.request(CONTROL, "000003", "000000"),
      ours.request(NEXT_DAY, "000002", "000000"),
    ]);
    expect(await texts()).toEqual(["01 1", "01 2", "01 3", "01 1"]);
  });

  it("goes by the destination that is furthest behind, even one that has been silent today", async () => {
    const { pickup, requests } = await rig();
    await pickup([conversation(answer(data(1, 2, 3), theirs.data([message(1, { destination: "02" })])))]);
    await pickup([conversation(answer(theirs.data([message(1)], { control: NEXT_DAY })))]);
    await pickup([conversation(answer())]);
    expect(requests().slice(1)).toEqual([
      ours.request(CONTROL, "000002", "000000"),
      ours.request(NEXT_DAY, "000001", "000000"),
    ]);
  });

  it("remembers a destination however many days it is quiet, even one met only in a range fetched again", async () => {
    const { pickup, requests } = await rig();
    const range = { controlNumber: CONTROL, first: 1, count: 0 };
    await pickup([conversation(answer(theirs.data([message(1, { destination: "02" })])))], { range });
    for (const control of [CONTROL, NEXT_DAY, "20263541"])
      await pickup([conversation(answer(theirs.data([message(1), message(2)], { control })))]);
    await pickup([conversation(answer())]);
    expect(requests().at(-1)).toEqual(ours.request("20263541", "000001", "000000"));
  });

  it("asks by DTC's own numbers after they have wrapped", async () => {
    const { pickup, requests, texts, status } = await rig();
    await pickup([conversation(answer(data(999_999)), answer())]);
    await pickup([conversation(answer(data(1, 3)), answer(), answer(data(2)))]);
    expect(requests()[2]).toEqual(ours.request(CONTROL, "000001", "000000"));
    await pickup([conversation(answer(), answer())]);
    expect(requests().slice(-3, -1)).toEqual([
      ours.request(CONTROL, "000002", "000001"),
      ours.request(CONTROL, "000004", "000000"),
    ]);
    expect(await texts()).toEqual(["01 999999", "01 1", "01 2", "01 3"]);
    expect((await status()).sources[0].positions).toMatchObject([{ sequenceNumber: "000003" }]);
  });

  it("asks from 1 when one destination has reached 999999, wherever the others are", async () => {
    const { pickup, requests } = await rig();
    await pickup([conversation(answer(data(999_999), theirs.data([message(1, { destination: "02" })])), answer())]);
    await pickup([conversation(answer(), answer())]);
    expect(requests().at(-2)).toEqual(ours.request(CONTROL, "000001", "000000"));
  });

  it.each([
    ["highest", "highest + 64"],
    ["control", "'20263531'"],
  ])("passes over no message when the position's %s is damaged", async (column, damaged) => {
    const { pickup, requests, texts, database } = await rig();
    await pickup([conversation(answer(data(1, 2)))]);
    await database.query(`UPDATE positions SET ${column} = ${damaged}`);
    await pickup([conversation(answer(data(1, 2, 3)))]);
    await pickup([conversation(answer())]);
    expect(requests().slice(1)).toEqual([
      ours.request("00000000", "000001", "000000"),
      ours.request(CONTROL, "000004", "000000"),
    ]);
    expect(await texts()).toEqual(["01 1", "01 2", "01 3"]);
  });

  it("fetches a range again without moving the position", async () => {
    const { pickup, requests, texts } = await rig();
    await pickup([conversation(answer(data(1, 2, 3)))]);
    await pickup([conversation(answer(data(1, 2)))], { range: { controlNumber: CONTROL, first: 1, count: 2 } });
    await pickup([conversation(answer())]);
    expect(requests().slice(1)).toEqual([
      ours.request(CONTROL, "000001", "000002"),
      ours.request(CONTROL, "000004", "000000"),
    ]);
    expect(await texts()).toHaveLength(3);
  });

  it("takes an 06 as a logon, and keeps its bytes", async () => {
    const { pickup, sent, database } = await rig();
    await pickup([[theirs.status, ...answer(), theirs.logoff()]]);
    expect(sent[1]).toEqual(ours.mdls);
    expect(await listQuarantine(database, false)).toMatchObject([{ kind: "notice", size: 60 }]);
  });
});

describe("identity and gaps", () => {
  it("drops repeats and reprints, and quarantines a known number with other data", async () => {
    const { pickup, texts, database } = await rig();
    await pickup([
      conversation(
        answer(data(1, 1, 2), theirs.data([message(1, { flag: "R" }), message(2, { body: "OTHER" }), message(3)])),
      ),
    ]);
    expect(await texts()).toEqual(["01 1", "01 2", "01 3"]);
    expect(await listQuarantine(database, false)).toMatchObject([
      { kind: "conflict", name: "20263521-00000161-01-000002" },
    ]);
  });

  it("asks for a gap, and delivers in order although the line drops in between", async () => {
    const { pickup, requests, texts, status } = await rig();
    await expect(pickup([[theirs.logon(), ...answer(data(1), data(4, 5))]])).rejects.toBeInstanceOf(UnavailableError);
    expect([await texts(), (await status()).sources[0].held]).toEqual([["01 1"], 2]);
    await pickup([conversation(answer(data(6)), answer(data(2, 3)))]);
    expect(requests().at(-1)).toEqual(ours.request(CONTROL, "000002", "000002"));
    expect(await texts()).toEqual([1, 2, 3, 4, 5, 6].map((n) => `01 ${n}`));
    expect((await status()).gaps).toEqual([]);
  });

  it("delivers past a gap that DTC cannot fill, and keeps what is left of it in the status", async () => {
    const { pickup, texts, status } = await rig();
    await pickup([conversation(answer(data(1, 5)), answer(data(3)))]);
    expect(await texts()).toEqual(["01 1", "01 3", "01 5"]);
    expect((await status()).gaps).toMatchObject([
      { first: "000002", last: "000002", asks: 1 },
      { first: "000004", last: "000004", asks: 1 },
    ]);
    await pickup([conversation(answer(), [theirs.mdls(), theirs.refusedData("D")], answer(data(4)))]);
    expect((await status()).gaps).toMatchObject([{ first: "000002", asks: 2 }]);
  });
});

describe("messages held behind a gap", () => {
  const PAST_CUTOFF = [theirs.logon(), theirs.mdls("RB"), theirs.logoff()];
  const ONE_TO_TEN = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];
  const withoutThree = data(...ONE_TO_TEN.slice(3));

  it("go as soon as it is filled, although the line drops before END and the cutoff has passed", async () => {
    const { pickup, texts, status } = await rig();
    const dropped = [theirs.logon(), ...answer(data(1, 2), withoutThree), theirs.mdls(), data(3)];
    await expect(pickup([dropped, PAST_CUTOFF])).rejects.toThrow(/cutoff/);
    expect([await texts(), (await status()).alarms]).toEqual([ONE_TO_TEN.map((n) => `01 ${n}`), []]);
  });

  it("are an alarm while it has not been asked for, and go when another source fills it", async () => {
    const { pickup, texts, status, context, logged } = await rig();
    const cutOff = [theirs.logon(), ...answer(data(1, 2), withoutThree), ...PAST_CUTOFF.slice(1)];
    await expect(pickup([cutOff])).rejects.toThrow(/cutoff/);
    await logJournalAlarms(context);
    expect(logged.at(-1)).toMatch(/mailbox: 7 messages are held.*"alarm":"held"/);
    expect((await status()).alarms).toMatchObject([{ kind: "held" }, { kind: "gap" }]);
    expect(await metricsOf(await status(), true).metrics()).toContain('dtclink_held_messages{source="mailbox"} 7');
    const arrival = arrivalOf({ bytes: message(3), encoding: "037", controlNumber: CONTROL });
    await new MessageIntake(context.journal.database, "queue", context.log, context.now).commit("queue", [arrival]);
    expect([await texts(), (await status()).alarms]).toEqual([ONE_TO_TEN.map((n) => `01 ${n}`), []]);
  });

  it.each(["a pickup", "the service"])("are let go by %s if their process died just after asking", async (who) => {
    const { pickup, texts, database, context } = await rig();
    await expect(pickup([[theirs.logon(), ...answer(data(2)), ...PAST_CUTOFF.slice(1)]])).rejects.toThrow(/cutoff/);
    await database.query("UPDATE gaps SET asks = 1");
    if (who === "a pickup") await expect(pickup([PAST_CUTOFF])).rejects.toThrow(/cutoff/);
    else await (await byHand({ ...context, config: { ...context.config, sources: [] } }))();
    expect(await texts()).toEqual(["01 2"]);
  });
});

describe("bad blocks", () => {
  const good = data(2, 3);
  it.each([
    ["a wrong count", theirs.data([message(2)], { count: 2 })],
    ["a cut transaction", good.subarray(0, -1)],
    ["a wrong total", join(good.subarray(0, 66), ebcdic("0099"), good.subarray(70))],
    ["a transaction length of 0", join(good.subarray(0, 70), ebcdic("0000"), good.subarray(74))],
    ["a garbled control number", theirs.data([message(2)], { control: "2026 521" })],
    ["the wrong type", theirs.logon()],
  ])("quarantines one with %s whole, does not confirm it, and keeps the position", async (_, bad) => {
    const { pickup, confirmed, database, status, connections } = await rig();
    await expect(pickup([[theirs.logon(), theirs.mdls(), data(1), bad]])).rejects.toMatchObject({ exitCode: 1 });
    const [item] = await listQuarantine(database, false);
    expect(join(await collect(readBytes(database, item.content)))).toEqual(bad);
    expect([confirmed.length, connections()]).toEqual([3, 1]);
    expect((await status()).sources[0].positions).toMatchObject([{ sequenceNumber: "000001" }]);
  });

  it("quarantines one unreadable transaction alone", async () => {
    const { pickup, texts, database } = await rig();
    await pickup([conversation(answer(theirs.data([message(1), ebcdic("SHORT"), message(2)])))]);
    expect(await texts()).toEqual(["01 1", "01 2"]);
    expect(await listQuarantine(database, false)).toMatchObject([{ kind: "message", size: 5 }]);
  });
});

describe("refusals", () => {
  const scripts = {
    "02": (reason: string) => [theirs.logon(`R${reason}`)],
    "04": (reason: string) => [theirs.logon(), theirs.mdls(`R${reason}`), theirs.logoff()],
    "08": (reason: string) => [theirs.logon(), theirs.mdls(), theirs.refusedData(reason), theirs.logoff()],
  };
  const cases = (table: Record<string, string>) =>
    Object.entries(table).flatMap(([type, reasons]) => [...reasons].map((reason) => [type, reason]));

  it.each([
    ...cases({ "02": "DHPQ", "04": "AEHPQ", "08": "ACMP" }).map((each) => [...each, 3, 5]),
    ...cases({ "04": "B", "08": "B" }).map((each) => [...each, 3, 1]),
    ...cases({ "02": "BCSXZ", "04": "CDFG", "08": "DEFGN" }).map((each) => [...each, 2, 1]),
  ])("Type %s reason %s ends with exit %i after %i tries", async (type, reason, exitCode, tries) => {
    const { pickup, connections } = await rig();
    const message = expect.stringMatching(new RegExp(`^MDH refused .*: .{10,} \\(Type ${type}, reason ${reason}\\)`));
    await expect(pickup(Array(9).fill(scripts[type](reason)))).rejects.toMatchObject({ exitCode, message });
    expect(connections()).toBe(tries);
  });

  it("goes on after a Type 99, for as long as each try brings something new", async () => {
    const { pickup, texts } = await rig();
    await pickup([
      ...[1, 2, 3, 4, 5, 6, 7].map((n) => [theirs.logon(), theirs.mdls(), data(n), theirs.failure]),
      conversation(answer()),
    ]);
    expect(await texts()).toHaveLength(7);
  });

  it("only warns of a refused logoff", async () => {
    const { pickup, logged } = await rig();
    await pickup([[theirs.logon(), ...answer(), theirs.logoff("RP")]]);
    expect(logged.join()).toMatch(/logoff failed.*PTS is down/);
  });

  it.each([theirs.logon("RX", `BAD PASSWORD ${PASSWORD}`), ours.logon])(
    "shows the password nowhere, even when it is echoed (%#)",
    async (echo) => {
      const { pickup, traced, logged, database } = await rig();
      const error = await pickup([[echo]]).catch(String);
      expect(traced[0]).toBe("> 01 (68 bytes) 14050900000161 [password]");
      expect([error, ...traced, ...logged].join()).not.toContain(PASSWORD);
      for (const { bytes } of await database.query("SELECT bytes FROM chunks"))
        expect(bytes.includes(ebcdic(PASSWORD))).toBe(false);
    },
  );
});
