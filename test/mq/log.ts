/** The far side of the stand-in's queues: it writes and reads the log itself, with none of dtclink's code and no limits. */
import { randomBytes } from "node:crypto";
import { appendFileSync, existsSync, readFileSync } from "node:fs";

/** libmqm.h's `Op`, and in it cmqc.h's MQMD. */
const OP = { taken: 0, length: 4, queue: 8, md: 60, size: 424 };
const NUMBERS = { type: 12, expiry: 16, encoding: 24, ccsid: 28, persistent: 44, number: 348, offset: 352, flags: 356 };
const TEXTS = { format: [32, 8], replyTo: [100, 48], putAt: [304, 16] };
const IDS = { messageId: 48, correlationId: 72, groupId: 324 };

export const MQMF = { SEGMENT: 2, LAST_SEGMENT: 4, MSG_IN_GROUP: 8, LAST_MSG_IN_GROUP: 16 };
export const putTime = (at: number) => new Date(at).toISOString().replace(/\D/g, "").slice(0, 16);

function commit(log: string, ops: Buffer[]) {
  const size = Buffer.alloc(8);
  size.writeUInt32LE(ops.reduce((sum, { length }) => sum + length, 0));
  if (ops.length > 0) appendFileSync(log, Buffer.concat([size, ...ops]));
}

/** A message is its bytes, or those and any of the fields above. */
export function putInLog(log: string, queue: string, messages) {
  const defaults = {
    type: 8,
    expiry: -1,
    encoding: 785,
    ccsid: 37,
    persistent: 1,
    number: 1,
    putAt: putTime(Date.now()),
  };
  const ops = messages.flatMap((each) => {
    const message = {
      ...defaults,
      messageId: randomBytes(24).toString("hex"),
      ...(each.bytes ? each : { bytes: each }),
    };
    const op = Buffer.alloc(OP.size);
    const md = op.subarray(OP.md);
    op.writeInt32LE(-1, OP.taken);
    op.writeInt32LE(message.bytes.length, OP.length);
    op.write(queue, OP.queue);
    for (const [name, at] of Object.entries(NUMBERS)) md.writeInt32LE(Number(message[name] ?? 0), at);
    for (const [name, [at, length]] of Object.entries(TEXTS)) md.write((message[name] ?? "").padEnd(length), at);
    for (const [name, at] of Object.entries(IDS)) md.write(message[name] ?? "", at, "hex");
    return [op, message.bytes];
  });
  commit(log, ops);
}

function describe(md: Buffer) {
  return Object.fromEntries([
    ...Object.entries(NUMBERS).map(([name, at]) => [name, md.readInt32LE(at)]),
    ...Object.entries(TEXTS).map(([name, [at, length]]) => [
      name,
      md.toString("latin1", at, at + length).replace(/[ \0]+$/, ""),
    ]),
    ...Object.entries(IDS).map(([name, at]) => [name, md.toString("hex", at, at + 24)]),
    ["persistent", md.readInt32LE(NUMBERS.persistent) === 1],
  ]);
}

/** Removes and returns all that a queue holds. */
export function takeFromLog(log: string, queue: string) {
  const bytes = existsSync(log) ? readFileSync(log) : Buffer.alloc(0);
  const there = new Map<number, Buffer>();
  let puts = 0;
  for (let at = 0, end; at + 8 <= bytes.length && (end = at + 8 + bytes.readUInt32LE(at)) <= bytes.length;) {
    for (at += 8; at < end;) {
      const op = bytes.subarray(at, (at += OP.size + bytes.readInt32LE(at + OP.length)));
      const taken = op.readInt32LE(OP.taken);
      if (taken >= 0) there.delete(taken);
      else there.set(puts++, op);
    }
  }
  const found = [...there].filter(([, op]) => op.toString("latin1", OP.queue, op.indexOf(0, OP.queue)) === queue);
  const removals = found.map(([index]) => {
    const op = Buffer.alloc(OP.size);
    op.writeInt32LE(index, OP.taken);
    return op;
  });
  commit(log, removals);
  return found.map(([, op]) => ({ bytes: op.subarray(OP.size), descriptor: describe(op.subarray(OP.md)) }));
}

/** A message cut up as a queue manager cuts it: the segments have one message id, and one group id. */
export function segmentsOf(bytes: Buffer, length: number, fields = {}) {
  const id = randomBytes(24).toString("hex");
  return Array.from({ length: Math.ceil(bytes.length / length) }, (_, index) => {
    const [offset, end] = [index * length, (index + 1) * length];
    const flags = MQMF.SEGMENT | (end >= bytes.length ? MQMF.LAST_SEGMENT : 0);
    return { bytes: bytes.subarray(offset, end), messageId: id, groupId: id, offset, flags, ...fields };
  });
}
