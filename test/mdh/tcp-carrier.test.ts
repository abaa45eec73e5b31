import { once } from "node:events";
import { createServer } from "node:net";
import { expect, it } from "vitest";
import { connectTcp } from "../../src/mdh/tcp-carrier.js";
import { MdhHost } from "../../src/simulator/mdh/host.js";
import { serveMdh } from "../../src/simulator/mdh/server.js";
import { bigEndian, hex, join } from "../support/bytes.js";
import { PASSWORD, USER, certificate, ours, theirs } from "../support/mdh.js";
import { afterTest } from "../support/scratch.js";
import { carrierContract } from "./carrier-contract.js";

async function gateway() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const [[socket], carrier] = await Promise.all([
    once(server, "connection"),
    connectTcp({ host: "127.0.0.1", port: server.address().port, tls: false, timeoutMs: 1000 }),
  ]);
  afterTest(() => (socket.destroy(), server.close()));
  let bytes = Buffer.alloc(0);
  socket.on("data", (chunk) => (bytes = join(bytes, chunk))).on("error", () => {});
  const frames = (kind: number) => {
    const all = [];
    for (let at = 0; at + 2 <= bytes.length; at += bytes.readUInt16BE(at))
      all.push(bytes.subarray(at, at + bytes.readUInt16BE(at)));
    return all.filter((frame) => frame[2] === kind).map((frame) => frame.subarray(3));
  };
  const reply = (block: Buffer) => socket.write(join(bigEndian(block.length + 3, 2), hex("01"), block));
  return {
    carrier,
    socket,
    reply,
    bytes: () => bytes,
    received: () => frames(0),
    confirmed: () => frames(2).length,
    cut: () => socket.destroy(),
  };
}

carrierContract(gateway);

it("frames as documented, takes a frame a byte at a time, and confirms only when asked", async () => {
  const { carrier, socket, bytes } = await gateway();
  await carrier.send(hex("c1c2"));
  const blocks = (async () => [
    await carrier.receive(),
    await carrier.confirm(),
    await carrier.receive(),
    await carrier.confirm(),
  ])();
  for (const byte of hex("0004 00 c3 0004 01 c4"))
    await new Promise((resolve) => socket.write(Buffer.of(byte), () => setTimeout(resolve, 2)));
  expect((await blocks).filter(Boolean)).toEqual([hex("c3"), hex("c4")]);
  await carrier.close();
  await expect.poll(bytes).toEqual(hex("0005 00 c1c2 0003 02 0003 03"));
});

it.each([
  ["0003 03", /ended the conversation/],
  ["0000 00", /not a frame/],
  ["4854 54", /not a frame/],
])("reports the frame %s", async (frame, message) => {
  const { carrier, socket } = await gateway();
  socket.write(hex(frame));
  await expect(carrier.receive()).rejects.toThrow(message);
});

it("verifies the gateway's certificate, and presents its own", async () => {
  const [server, client] = [certificate(), certificate()];
  const tls = { cert: server.cert, key: server.key, ca: client.cert, requestCert: true, rejectUnauthorized: true };
  const { port, close } = await serveMdh(new MdhHost({ user: USER, password: PASSWORD, mailbox: [] }), { tls });
  afterTest(close);
  const logOn = async (settings) => {
    const carrier = await connectTcp({ host: "127.0.0.1", port, tls: settings, timeoutMs: 5000 });
    await carrier.send(ours.logon);
    return carrier.receive().finally(() => carrier.close());
  };
  const identity = { cert: client.cert, key: client.key };
  await expect(logOn(identity)).rejects.toMatchObject({ exitCode: 2, message: expect.stringMatching(/not trusted/) });
  await expect(logOn({ ...identity, ca: server.cert, serverName: "other.example" })).rejects.toThrow(/not trusted/);
  await expect(logOn({ ca: server.cert })).rejects.toThrow(/dropped|TLS/);
  expect(await logOn({ ...identity, ca: server.cert })).toEqual(theirs.logon());
});
