import { randomBytes } from "node:crypto";
import { Readable } from "node:stream";
import { expect, it, vi } from "vitest";
import { readInputFile } from "../../../src/outbound/read/input.js";
import { destinationOf } from "../../../src/service/sending/destinations.js";
import { submit } from "../../../src/service/sending/submit.js";
import { checksOf } from "../../../src/service/status/check.js";
import { movements } from "../../support/inputs.js";
import { afterTest } from "../../support/scratch.js";
import { mailboxSource } from "../../support/sftp-source.js";

// No waiting between tries.
vi.mock("node:timers/promises", async (real) => ({ ...(await real()), setTimeout: async () => undefined }));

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
    box.before = async (request) => {
      if (request !== "RENAME") return;
      box.before = () => {};
      expect(await transport.outcome(first)).toBe("unsent");
    };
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
  box.before = (request) => request === "RENAME" && (box.messages = []);
  await expect(transport.commit(attempt)).rejects.toThrow(/taken away/);
  expect(await transport.outcome(attempt)).toBe("unknown");
});

/** The line is cut as the first upload ends, which leaves the journal as a kill there would. */
it.each([
  ["collects nothing hidden", {}, "never", "sent", 1],
  ["collects each file as it is closed", {}, "at once", "in doubt", 1],
  ["collects the file while it is being taken back", {}, "REMOVE", "in doubt", 1],
  ["allows no rename, and collects at once", { lacks: ["RENAME"] }, "at once", "in doubt", 1],
  ["allows no rename, and collects later", { lacks: ["RENAME"] }, "never", "in doubt", 0],
  ["allows no rename or removal", { lacks: ["RENAME", "REMOVE"] }, "never", "in doubt", 1],
  ["allows no listing", { lacks: ["OPENDIR"] }, "at once", "in doubt", 1],
])("never sends twice to a server that %s", async (_, habits, when, state, copies) => {
  const { box, context, setTime } = await mailboxSource(habits, { outgoing: "up" });
  box.folders.add("up");
  setTime("2026-12-21T12:00-05:00");
  const collected = [];
  const collect = () => collected.push(...box.messages.splice(0));
  const add = box.add.bind(box);
  let uploads = 0;
  box.add = (...file) => {
    add(...file);
    if (when === "at once") collect();
    if (++uploads === 1) box.cut();
  };
  box.before = (request) => request === when && collect();
  const input = {
    name: "input",
    addTo: (batch) => readInputFile(Readable.from([Buffer.from(movements("A"))]), "input", batch),
  };
  const options = { to: "cf2", mode: "production", signon: "0161", ignoreHours: true };
  expect(await submit(context, "DRS1", input, options)).toMatchObject({ state });
  collect();
  expect(collected).toHaveLength(copies);
});
