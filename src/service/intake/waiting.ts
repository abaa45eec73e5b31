/** The files that a folder or SFTP source passes over or waits for. Each shows in `status`, and becomes an alarm in time. */
import type { FolderSource, SftpSource } from "../../config/sources.js";
import type { Wait } from "../../pickup/names.js";
import type { Sql } from "../../recovery/database.js";
import { readNotes, writeNote } from "../../recovery/notes.js";
import type { Finding } from "../alarms/alarm.js";
import type { Context } from "../context.js";

export interface WaitingFile {
  readonly file: string;
  readonly reason: string;
  readonly since: string;
  /** Null for a file that the config leaves out. */
  readonly alarmAt: string | null;
}

interface Note extends Omit<WaitingFile, "file"> {
  /** Of a file that is unfinished: how it looked when it was last read, and since when. */
  readonly version?: { readonly id: string; readonly since: string } | undefined;
  readonly logged: boolean;
}

const WAIT_MINUTES = 60;
/** Of files that will raise no alarm. A shared folder may hold any number. */
const MOST_QUIET = 100;
const NAMED_IN_ALARM = 3;

const topicOf = (source: string): string => `waiting ${source}`;

/** One turn's findings. What is not found again is forgotten. */
export class Waiting {
  readonly #found = new Map<string, Note>();
  #quiet = 0;

  private constructor(
    private readonly context: Context,
    private readonly source: FolderSource | SftpSource,
    private readonly before: ReadonlyMap<string, Note>,
  ) {}

  /** `turn` gives the error of a file that did not keep it from seeing the others. That is thrown at the end. */
  static async during(
    context: Context,
    source: FolderSource | SftpSource,
    signal: AbortSignal | undefined,
    turn: (waiting: Waiting) => Promise<Error | undefined>,
  ): Promise<void> {
    const waiting = new Waiting(context, source, await readNotes(context.journal.database, topicOf(source.name)));
    const fault = await turn(waiting).catch(async (error: unknown) => {
      await waiting.#save(false).catch(() => undefined);
      throw error;
    });
    await waiting.#save(!signal?.aborted);
    if (fault) throw fault;
  }

  add(file: string, { reason, alarm = "in time" }: Wait, version?: string): void {
    if (alarm === "never" && ++this.#quiet > MOST_QUIET) return;
    const [now, old] = [this.context.now().toISOString(), this.before.get(file)];
    const since = old?.since ?? now;
    const alarmAt = { never: null, "at once": since, "in time": this.#endOfWait(since) }[alarm];
    this.#found.set(file, {
      reason,
      since,
      alarmAt,
      version:
        version === undefined ? undefined : old?.version?.id === version ? old.version : { id: version, since: now },
      logged: alarmAt !== null && alarmAt <= now,
    });
  }

  /** What was found of a file that has not changed since. `isOver` once it has stayed so for the whole wait. */
  unchanged(file: string, version: string): { reason: string; isOver: boolean } | undefined {
    const old = this.before.get(file);
    if (old?.version?.id !== version) return undefined;
    return { reason: old.reason, isOver: this.#endOfWait(old.version.since) <= this.context.now().toISOString() };
  }

  #endOfWait(since: string): string {
    return new Date(Date.parse(since) + (this.source.waitMinutes ?? WAIT_MINUTES) * 60_000).toISOString();
  }

  /** A turn that was cut short says nothing of the files that it did not reach. */
  async #save(isWhole: boolean): Promise<void> {
    const { name: source } = this.source;
    const changed = [...new Set([...this.#found.keys(), ...(isWhole ? this.before.keys() : [])])].filter(
      (file) => JSON.stringify(this.#found.get(file)) !== JSON.stringify(this.before.get(file)),
    );
    if (changed.length === 0) return;
    await this.context.journal.database.transaction(async (sql) => {
      for (const file of changed) await writeNote(sql, topicOf(source), file, this.#found.get(file));
    });
    for (const [file, { reason, alarmAt, logged }] of this.#found) {
      const [old, line] = [this.before.get(file), `${source}: ${file}: ${reason}`];
      if (logged && !old?.logged) this.context.log.error(line, { source, file, alarm: "waiting" });
      else if (!old && alarmAt) this.context.log.info(line, { source, file });
    }
  }
}

/** Longest wait first. */
export async function waitingFiles(sql: Sql, source: string): Promise<WaitingFile[]> {
  return [...(await readNotes<Note>(sql, topicOf(source)))]
    .map(([file, { reason, since, alarmAt }]) => ({ file, reason, since, alarmAt }))
    .sort((a, b) => (a.since + a.file < b.since + b.file ? -1 : 1));
}

/** One for each source that has files overdue. */
export function waitingAlarms(
  sources: readonly { name: string; waiting: readonly WaitingFile[] }[],
  now: Date,
): Finding[] {
  return sources.flatMap(({ name, waiting }) => {
    const overdue = waiting.filter(({ alarmAt }) => alarmAt !== null && alarmAt <= now.toISOString());
    if (overdue.length === 0) return [];
    const named = overdue.slice(0, NAMED_IN_ALARM).map(({ file, reason }) => `${file}: ${reason}`);
    if (overdue.length > NAMED_IN_ALARM) named.push(`${overdue.length - NAMED_IN_ALARM} more are waiting.`);
    return {
      id: `waiting:${name}`,
      trouble: "waiting",
      newest: overdue.reduce((latest, { alarmAt }) => Math.max(latest, Date.parse(alarmAt!)), 0),
      message: `${name}: ${named.join(" ")}`,
      summary: `${name}: ${overdue.length === 1 ? "a file has" : `${overdue.length} files have`} not been taken in. \`dtclink status\` says which, and why.`,
    };
  });
}
