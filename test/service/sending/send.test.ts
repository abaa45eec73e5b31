import { expect, it, vi } from "vitest";
import { NotNowError } from "../../../src/errors.js";
import { NoRoomError } from "../../../src/outbound/transport.js";
import { DropTransport } from "../../../src/pickup/drop.js";
import { PAYMENTS, movements } from "../../support/inputs.js";
import { testOutbox } from "../../support/outbox.js";
import { afterTest, setEnv } from "../../support/scratch.js";

function spy(method: keyof DropTransport) {
  const spied = vi.spyOn(DropTransport.prototype, method);
  afterTest(() => spied.mockRestore());
  return spied;
}

async function queued(outbox, name: string, text: string) {
  spy("prepare").mockRejectedValueOnce(new NotNowError("Away."));
  await expect(outbox.send(name, text)).rejects.toThrow(/stays in the outbox/);
}

it("holds what has no room for now, lets others go, and sends it later", async () => {
  const { send, submissions, setTime, turn, collect } = await testOutbox();
  spy("prepare").mockRejectedValueOnce(new NoRoomError("The queue is full.", false));
  await send("DRS1", movements("A"));
  await send("DRS1", movements("B"));
  expect(await submissions()).toMatchObject([
    { state: "queued", alarm: true, note: expect.stringContaining("The queue is full.") },
    { state: "sent" },
  ]);
  setTime("2026-12-21T12:01-05:00");
  await turn();
  expect([(await submissions())[0], collect().length]).toMatchObject([{ state: "sent", alarm: false, note: null }, 2]);
});

it("cancels what will never have room, so that it can be submitted again", async () => {
  const { send } = await testOutbox();
  spy("prepare").mockRejectedValueOnce(new NoRoomError("It is past MAXUMSGS.", true));
  expect(await send("DRS1", movements("A"))).toMatchObject({
    state: "cancelled",
    alarm: 1,
    note: expect.stringContaining("MAXUMSGS"),
  });
  expect(await send("DRS1", movements("A"))).toMatchObject({ state: "sent" });
});

it("lets others go past one that lacks its password, and one that is damaged in the journal", async () => {
  const outbox = await testOutbox();
  await queued(outbox, "CF2DAR", PAYMENTS);
  await queued(outbox, "DRS1", movements("A"));
  const [{ content, bytes }] = await outbox.database.query(
    "SELECT content, bytes FROM chunks ORDER BY content DESC LIMIT 1",
  );
  bytes[50] ^= 1;
  await outbox.database.query("UPDATE chunks SET bytes = ? WHERE content = ?", bytes, content);
  setEnv({ DTCLINK_CF2_PASSWORD: "" });
  await outbox.send("DRS1", movements("B"));
  expect(await outbox.submissions()).toMatchObject([
    { state: "queued", alarm: true, note: expect.stringContaining("password") },
    { state: "cancelled", alarm: true, note: expect.stringContaining("damaged") },
    { state: "sent" },
  ]);
  expect(outbox.collect()).toHaveLength(1);
});

it("does not send to one region what was queued for the other", async () => {
  const outbox = await testOutbox();
  await queued(outbox, "DRS1", movements("A"));
  outbox.context.config.sources[0].testRegion = true;
  await outbox.turn();
  expect([await outbox.submissions(), outbox.collect()]).toMatchObject([[{ state: "cancelled", alarm: true }], []]);
});

it("gives the transport back the way that it reached, and names it in a doubt", async () => {
  const { send, turn, submissions } = await testOutbox();
  spy("prepare").mockResolvedValueOnce("QM1");
  spy("commit").mockRejectedValueOnce(new NotNowError("Lost."));
  const outcome = spy("outcome").mockResolvedValueOnce("unknown");
  await expect(send("DRS1", movements("A"))).rejects.toThrow(/Lost/);
  await turn();
  expect(outcome.mock.calls).toMatchObject([[{ via: "QM1" }]]);
  expect(await submissions()).toMatchObject([{ state: "in doubt", note: expect.stringContaining("through QM1") }]);
});

it("raises an alarm, and still says sent, when the marker cannot be removed", async () => {
  const { send, logged } = await testOutbox();
  spy("tidy").mockRejectedValueOnce(new Error("Gets are inhibited."));
  expect(await send("DRS1", movements("A"))).toMatchObject({ state: "sent", alarm: 1 });
  expect(logged.join()).toMatch(/Gets are inhibited.*"alarm":"marker"/);
});
