import { expect, it } from "vitest";
import { parseConfig } from "../../src/config/load.js";
import { openJournal } from "../../src/recovery/journal.js";
import { checksOf } from "../../src/service/status/check.js";
import { certificate } from "../support/mdh.js";
import { afterTest } from "../support/scratch.js";
import { postgres, psql } from "../support/servers.js";

async function expectConfigError(state: string, cause: RegExp) {
  const failure = { exitCode: 2, message: expect.stringMatching(cause) };
  await expect(openJournal(state)).rejects.toMatchObject(failure);
  await expect(checksOf(parseConfig({ state }, "/", "config"))[0].run()).rejects.toMatchObject(failure);
}

it("keeps a journal over TLS, and trusts only the certificate that it is given", async () => {
  const own = certificate();
  const url = `${(await postgres(own)).url}?sslmode=verify-full`;
  const { database } = await openJournal(`${url}&sslrootcert=${own.paths.cert}`);
  afterTest(() => database.close());
  expect(await database.query("SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()")).toEqual([{ ssl: true }]);
  await expectConfigError(`${url}&sslrootcert=${certificate().paths.cert}`, /certificate/);
  await expectConfigError(`${url}&sslrootcert=${own.paths.cert}.gone`, /cert\.gone.*sslrootcert/);
});

it("takes a server with no TLS, where TLS is asked for, as a fault of the config", () =>
  expectConfigError(`${process.env.TEST_POSTGRES}?sslmode=verify-full`, /does not support SSL/));

it.each(["LATIN1", "SQL_ASCII"])("refuses a database in %s", async (encoding) => {
  const [base, name] = [process.env.TEST_POSTGRES, encoding.toLowerCase()];
  await psql(base, `CREATE DATABASE ${name} ENCODING '${encoding}' TEMPLATE template0`);
  await expectConfigError(base.replace(/[^/]*$/, name), new RegExp(`${encoding}.*needs UTF-8`));
});
