import { randomBytes } from "node:crypto";
import { expect, it } from "vitest";
import { destinationOf } from "../../../src/service/sending/destinations.js";
import { checksOf } from "../../../src/service/status/check.js";
import { afterTest } from "../../support/scratch.js";
import { mailboxSource } from "../../support/sftp-source.js";

async function setUp(habits) {
  const { box, context, source } = await mailboxSource(habits, { outgoing: "up" });
  const transport = await destinationOf(context.config, source).open();
  afterTest(() => transport.close());
  return { box, context, transport };
}

it.each([{}, { attributes: () => ({}), refusesModes: true, terse: true }])(
  "sends to a mailbox that has no stat and takes writes only in order (%#)",
  async (habits) => {
    const { box, transport } = await setUp(habits);
    box.folders.add("up");
    const [first, second, bytes] = [{ name: "X", token: "1" }, { name: "X", token: "2" }, randomBytes(100_000)];
    await transport.prepare(first, [bytes]);
    expect(await transport.outcome(first)).toBe("unsent");
    await expect(transport.commit(first)).rejects.toThrow(/taken away/);
    await transport.prepare(second, [bytes]);
    await transport.commit(second);
    await transport.tidy(second);
    expect([await transport.outcome(second), box.names()]).toEqual(["sent", ["up/X.dat"]]);
    expect(box.messages[0].bytes.equals(bytes)).toBe(true);
  },
);

it("names an outgoing folder that is not there, in `config check` too", async () => {
  const { context, transport } = await setUp({});
  await expect(transport.prepare({ name: "X", token: "1" }, [Buffer.from("x")])).rejects.toThrow("no folder up");
  await expect(checksOf(context.config)[1].run()).rejects.toThrow("no folder up");
});

it("does not call a submission unsent when the mailbox has collected it under its hidden name", async () => {
  const { box, transport } = await setUp({ terse: true });
  box.folders.add("up");
  const attempt = { name: "X", token: "1" };
  await transport.prepare(attempt, [Buffer.from("x")]);
  box.messages = [];
  await expect(transport.commit(attempt)).rejects.toThrow(/taken away/);
  expect(await transport.outcome(attempt)).toBe("unknown");
});
