import { expect, it } from "vitest";
import type { Database } from "../../../src/recovery/database.js";
import { afterTest } from "../../support/scratch.js";

/** What the journal relies on from any engine. `connect` gives two connections to one new database. */
export function databaseContract(connect: () => Promise<[Database, Database]>) {
  it("keeps all of a transaction or none", async () => {
    const [database, other] = await connect();
    await database.query(`CREATE TABLE t (n ${database.dialect.integer}, b ${database.dialect.bytes})`);
    const failing = database.transaction(async (sql) => {
      await sql.query("INSERT INTO t VALUES (1, NULL)");
      throw new Error("stop");
    });
    await expect(failing).rejects.toThrow("stop");
    await database.transaction((sql) => sql.query("INSERT INTO t VALUES (?, ?)", 2 ** 40, Buffer.of(0, 255)));
    expect(await other.query("SELECT * FROM t")).toEqual([{ n: 2 ** 40, b: Buffer.of(0, 255) }]);
  });

  it("runs transactions one at a time, across connections", async () => {
    const both = await connect();
    await both[0].query("CREATE TABLE t (n INTEGER)");
    const append = (database: Database) =>
      database.transaction(async (sql) => {
        const rows = await sql.query("SELECT n FROM t");
        await new Promise((resolve) => setTimeout(resolve, 2));
        await sql.query("INSERT INTO t VALUES (?)", rows.length);
      });
    await Promise.all([0, 1, 0, 1, 0, 1].map((index) => append(both[index])));
    expect((await both[0].query("SELECT n FROM t ORDER BY n")).map(({ n }) => n)).toEqual([0, 1, 2, 3, 4, 5]);
  });

  it("tells those who watch, on any connection, of a commit that was announced, once it can be read", async () => {
    const both = await connect();
    await both[0].query("CREATE TABLE t (n INTEGER)");
    const seen = [[], []];
    for (const [index, database] of both.entries()) {
      const unwatch = database.watch(async () => seen[index].push((await database.query("SELECT n FROM t")).length));
      afterTest(unwatch);
      await database.query("SELECT 1");
    }
    const insert = (end) =>
      both[0].transaction(async (sql) => (await sql.query("INSERT INTO t VALUES (1)"), await end(sql)));
    await expect(insert((sql) => (sql.announce(), Promise.reject(new Error("stop"))))).rejects.toThrow("stop");
    await insert(() => {});
    await insert((sql) => (sql.announce(), new Promise((resolve) => setTimeout(resolve, 50))));
    await expect.poll(() => seen.map((counts) => [...new Set(counts)])).toEqual([[2], [2]]);
  });

  it("gives a lock to one holder, until it is released or its connection ends", async () => {
    const [first, second] = await connect();
    const lock = await first.tryLock("consumer a/b");
    expect(await second.tryLock("consumer a/b")).toBeUndefined();
    expect(await first.tryLock("consumer a/b")).toBeUndefined();
    expect(await second.tryLock("another")).toBeDefined();
    await lock.release();
    expect(await second.tryLock("consumer a/b")).toBeDefined();
    await second.close();
    await expect.poll(() => first.tryLock("consumer a/b")).toBeDefined();
  });
}
