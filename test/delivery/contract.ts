/** What every kind of consumer must do. Expected values are those that the test files are spelled out with. */
import { describe, expect, it } from "vitest";
import { deliverAll, rewind } from "../../src/service/consumers/deliver.js";
import { checksOf } from "../../src/service/status/check.js";
import { byHand } from "../support/context.js";
import { dayFile, dtftap, dwceod } from "../support/day-files.js";
import { testJournal } from "../support/journal.js";
import { message } from "../support/mdh.js";
import { scratch } from "../support/scratch.js";

export interface Target {
  /** The consumer's config, less its name. The contract adds `functions`, `region`, `fileEvents` and `redact`. */
  readonly config?: object;
  /** For a consumer that a program gives: makes it from its name and those keys. */
  handler?(wishes: object): object;
  /**
   * All that it has been given so far. A record needs `id`, `function`, `source` ({region, loadTime, recordNumber,
   * recordCount}), and of `fields` only `referenceId`; an unknown one, `text` and `raw`. An event is as it is in JSON.
   */
  read(): Promise<object[]> | object[];
  /** Makes the target fail, and returns what mends it. */
  spoil(): Promise<() => unknown> | (() => unknown);
}

export interface Traits {
  /** Whether what `spoil` does is a refusal, which parks the consumer, and not an outage, which is tried again. */
  readonly parks: boolean;
  /** Whether a replay gives records a second time, or the target keeps one for each id. */
  readonly replay: "again" | "in place";
  /** False if `read` cannot tell the order in which records came. */
  readonly ordered?: boolean;
  /** `always` if it notes each file without being asked, and `never` if it has no place for events. */
  readonly events?: "asked" | "always" | "never";
  /** False if `config check` cannot notice what `spoil` does. */
  readonly checkSeesSpoiling?: boolean;
}

const TAX_ID = "078051120";
const withdrawals = (count: number, more = {}) =>
  dayFile(
    "DWCEOD",
    526,
    Array.from({ length: count }, (_, index) => dwceod(index + 1, { 79: TAX_ID })),
    more,
  );
const transfers = () => dayFile("DTFTAP", 500, [dtftap(7)]);
const emptyDay = () => withdrawals(0, { day: "2026-12-16", time: "17:45:10" });

/** `open` is given a new folder, against which the config's paths are resolved. */
export function consumerContract(kind: string, open: (folder: string) => Promise<Target> | Target, traits: Traits) {
  const { ordered = true, events = "asked", checkSeesSpoiling = true } = traits;
  const inOrder = (lines: string[]) => (ordered ? lines : lines.toSorted());

  async function start(wishes = {}) {
    const folder = scratch();
    const target = await open(folder);
    const sources = [{ name: "trial", kind: "folder", path: "trial", testRegion: true }];
    const consumers = target.config ? [{ ...target.config, name: "it", ...wishes }] : [];
    const test = await testJournal({ sources, consumers }, folder);
    const context = { ...test.context, handlers: target.handler ? [target.handler({ name: "it", ...wishes })] : [] };
    const read = async () =>
      (await target.read()).filter((each) => !each.event || events !== "always" || "fileEvents" in wishes);
    const deliver = async () => (await deliverAll(context), read());
    const expectLines = (given, lines: string[]) =>
      expect(
        inOrder(given.map((each) => `${each.function} ${each.event ?? each.source.recordNumber ?? "message"}`)),
      ).toEqual(inOrder(lines));
    return { ...test, context, target, read, deliver, expectLines };
  }

  describe(`the contract of a consumer, on ${kind}`, () => {
    it("gives each record once, with its place in its file, and goes on from its cursor", async () => {
      const { ingest, receive, deliver, expectLines } = await start();
      await ingest(withdrawals(2));
      const first = await deliver();
      expectLines(first, ["DWCEOD 1", "DWCEOD 2"]);
      for (const { id, source, fields } of first) {
        expect(source).toMatchObject({ region: "production", loadTime: "18:30:00", recordCount: 2 });
        expect([id.split("-")[1], fields.referenceId]).toEqual([String(source.recordNumber), TAX_ID]);
      }
      await ingest(emptyDay());
      await ingest(transfers());
      await receive([message(1)]);
      await deliver();
      expectLines(await deliver(), ["DWCEOD 1", "DWCEOD 2", "DTFTAP 1", "null message"]);
    });

    it("gives only the functions and the region that it asks for", async () => {
      const { ingest, bring, receive, deliver, expectLines } = await start({ functions: ["DWCEOD"], region: "test" });
      await ingest(withdrawals(2));
      await bring("trial", transfers());
      await bring("trial", withdrawals(1));
      await receive([message(1)], { region: "test" });
      const given = await deliver();
      expectLines(given, ["DWCEOD 1"]);
      expect(given[0]).toMatchObject({ id: expect.stringMatching(/^test-/), source: { region: "test" } });
    });

    if (events !== "never")
      it("marks the end of each file that it wants, an empty one too", async () => {
        const { ingest, deliver, expectLines } = await start({ functions: ["DWCEOD"], fileEvents: true });
        for (const file of [withdrawals(2), transfers(), emptyDay()]) await ingest(file);
        await deliver();
        const given = await deliver();
        expectLines(given, ["DWCEOD 1", "DWCEOD 2", "DWCEOD fileEnd", "DWCEOD fileEnd"]);
        const endOf = (count: number) => given.find(({ event, source }) => event && source.recordCount === count);
        expect(given.map(({ id }) => id)).toContain(`${endOf(2).id}-2`);
        expect(endOf(0).source).toMatchObject({ creationDate: "2026-12-16", loadTime: "17:45:10" });
      });

    it("keeps sensitive fields and raw text back with `redact`", async () => {
      const { ingest, receive, deliver } = await start({ redact: true });
      await ingest(withdrawals(1));
      await receive([message(1, { body: `TAX ID ${TAX_ID}` })]);
      const given = await deliver();
      expect(given.find((each) => each.function === "DWCEOD").fields.referenceId).toBeNull();
      expect(given.find((each) => each.function === null)).toMatchObject({ text: null, raw: null });
      expect(JSON.stringify(given)).not.toContain(TAX_ID);
    });

    it("replays under the same ids", async () => {
      const { context, ingest, deliver } = await start();
      await ingest(withdrawals(2));
      const ids = (await deliver()).map(({ id }) => id);
      await rewind(context, "it", { entry: 0, record: 0 });
      expect(await deliverAll(context)).toMatchObject([{ records: 2 }]);
      const wanted = traits.replay === "again" ? [...ids, ...ids] : ids;
      expect(inOrder((await deliver()).map(({ id }) => id))).toEqual(inOrder(wanted));
    });

    it(`loses nothing while its target fails, and ${traits.parks ? "is parked" : "tries again"}`, async () => {
      const { context, database, target, ingest, read, setTime, expectLines } = await start();
      await ingest(withdrawals(2));
      const mend = await target.spoil();
      const turn = await byHand(context);
      await turn();
      const [health] = await database.query("SELECT error, parked FROM health WHERE worker = 'consumer it'");
      expect([typeof health.error, health.parked !== null]).toEqual(["string", traits.parks]);
      await mend();
      setTime(Date.now() + 60_000);
      if (traits.parks) {
        await turn();
        expect(await read()).toEqual([]);
        await database.query("UPDATE health SET parked = NULL");
      }
      await turn();
      expectLines(await read(), ["DWCEOD 1", "DWCEOD 2"]);
    });

    if (kind !== "in-process")
      it("is tried by `config check`, which delivers nothing", async () => {
        const { context, target, ingest, read } = await start();
        await ingest(withdrawals(1));
        const check = checksOf(context.config).find(({ name }) => name === "consumer it");
        expect(await check.run()).toMatch(/\w/);
        expect(await read()).toEqual([]);
        if (!checkSeesSpoiling) return;
        const mend = await target.spoil();
        await expect(check.run()).rejects.toThrow();
        await mend();
      });
  });
}
