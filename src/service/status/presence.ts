/**
 * Whether a service is running. Each node holds a lock for as long as it runs, which ends with it however it dies, and
 * notes beside the lock who it is. A process that is paused keeps a SQLite lock, so the note also says when it was written.
 */
import { hostname } from "node:os";
import { pause } from "../../backoff.js";
import type { Database, Lock } from "../../recovery/database.js";
import type { Health } from "../../recovery/health.js";
import { readNotes, writeNote } from "../../recovery/notes.js";
import type { Alarm } from "../alarms/alarm.js";
import { alarmOf } from "../alarms/alarm.js";
import type { Context } from "../context.js";
import { OutageWatch } from "../notify/outage.js";
import type { NodeStatus, ServiceStatus } from "./shape.js";

const TOPIC = "nodes";
const BEAT_MS = 10_000;
const RETRY_MS = 1000;
const SILENT_MS = 60_000;

export async function readPresence(
  { journal: { database }, now }: Context,
  health: ReadonlyMap<string, Health>,
): Promise<ServiceStatus> {
  const notes = await readNotes<NodeStatus>(database, TOPIC);
  const nodes: NodeStatus[] = [];
  for (const [seat, node] of notes) if (await database.isLocked(seat)) nodes.push(node);
  const isRecent = (at: string | null): boolean => at !== null && now().getTime() - Date.parse(at) < SILENT_MS;
  // Version 0.1.0 leaves no note, but only a service does the job of that name.
  const lastSeen =
    Array.from(notes.values(), (each) => each.lastSeen)
      .sort()
      .at(-1) ??
    health.get("alarms")?.lastSuccess ??
    null;
  const running = notes.size === 0 ? isRecent(lastSeen) : nodes.some((each) => isRecent(each.lastSeen));
  return { running, lastSeen, nodes };
}

export function describeService(
  { running, lastSeen, nodes }: ServiceStatus,
  when: (instant: string) => string,
): string {
  const who = nodes.map(({ host, pid, since }) => `process ${pid} on ${host}, since ${when(since)}`).join("; ");
  if (lastSeen === null) return "No service is running.";
  if (running) return who ? `A service is running: ${who}.` : `A service was running at ${when(lastSeen)}.`;
  return who
    ? `A service is there, but has done nothing since ${when(lastSeen)}. The last to write was ${who}.`
    : `No service is running. One was last seen at ${when(lastSeen)}.`;
}

/** A node that cannot write cannot leave word of that, so its silence is the alarm. The node itself tells the notifiers. */
export function silenceOf({ running, nodes }: ServiceStatus): Alarm[] {
  if (running || nodes.length === 0) return [];
  const message =
    "A service is there, but has written nothing for a minute. Its disk may be full, or the process paused.";
  return [alarmOf({ id: "journal", trouble: "journal", message })];
}

async function takeSeat(database: Database): Promise<{ name: string; lock: Lock }> {
  for (let number = 1; ; number++) {
    const name = `node ${number}`;
    const lock = await database.tryLock(name);
    if (lock) return { name, lock };
  }
}

/** Resolves once others can see this node. It stays so until the signal, and tells if it cannot write to the journal. */
export async function bePresent(
  { config, journal, log, now }: Context,
  signal: AbortSignal,
): Promise<{ ended: Promise<unknown> }> {
  const database = journal.database.session();
  const outage = new OutageWatch(config.notify, log, signal);
  const node = { host: hostname(), pid: process.pid, since: now().toISOString() };
  let seat: { name: string; lock: Lock } | undefined;
  let hasWritten = false;
  const beat = async (): Promise<void> => {
    try {
      // A session that has lost its connection gets no other until it lets go. Between tries the seat is kept, so that
      // `status` can tell a node whose disk is full from one that has stopped.
      if (!hasWritten) {
        await seat?.lock.release();
        seat = undefined;
      }
      const { name } = (seat ??= await takeSeat(database));
      await database.transaction((sql) => writeNote(sql, TOPIC, name, { ...node, lastSeen: now().toISOString() }));
      hasWritten = true;
    } catch {
      // The workers log the cause.
      hasWritten = false;
    }
    outage.note(hasWritten);
  };
  const stay = async (): Promise<void> => {
    for (;;) {
      await pause(hasWritten ? BEAT_MS : RETRY_MS, signal);
      if (signal.aborted) break;
      await beat();
    }
    await seat?.lock.release();
    if (database !== journal.database) await database.close();
  };
  await beat();
  return { ended: Promise.all([stay(), outage.ended]) };
}
