/** Submissions as files, in a local folder or over SFTP. A file is written under a hidden name, and the rename sends it. */
import { UnavailableError } from "../errors.js";
import type { Attempt, Transport } from "../outbound/transport.js";

/** Names are within one folder. */
export interface Folder {
  /** Returns once the bytes are safe. */
  write(name: string, bytes: Buffer): Promise<void>;
  /** False if there is no such file. */
  rename(from: string, to: string): Promise<boolean>;
  list(): Promise<string[]>;
  remove(name: string): Promise<void>;
  close(): Promise<void>;
}

export const sentName = (name: string): string => `${name}.dat`;

const hidden = ({ name, token }: Attempt, ending: "part" | "unsent"): string => `.${name}.${token}.${ending}`;

export class DropTransport implements Transport {
  constructor(private readonly folder: Folder) {}

  prepare(attempt: Attempt, pieces: Iterable<Buffer>): Promise<void> {
    return this.folder.write(hidden(attempt, "part"), Buffer.concat([...pieces]));
  }

  async commit(attempt: Attempt): Promise<void> {
    if (!(await this.folder.rename(hidden(attempt, "part"), sentName(attempt.name))))
      throw new UnavailableError(`${hidden(attempt, "part")} was taken away before it could be sent.`);
  }

  /** Taking the part away first means that a process which was only paused cannot send it later. */
  async outcome(attempt: Attempt): Promise<"sent" | "unsent" | "unknown"> {
    await this.folder.rename(hidden(attempt, "part"), hidden(attempt, "unsent"));
    const names = await this.folder.list();
    if (names.includes(hidden(attempt, "unsent"))) return "unsent";
    // With no trace, it was most likely sent and collected. But something may have cleared the folder instead.
    return names.includes(sentName(attempt.name)) ? "sent" : "unknown";
  }

  /** A hidden file that is left does no harm, and a drop box may allow no listing. */
  async tidy({ name }: Attempt): Promise<void> {
    const names = await this.folder.list().catch(() => []);
    for (const each of names) if (each.startsWith(`.${name}.`)) await this.folder.remove(each);
  }

  async uncollected(names: readonly string[]): Promise<string[]> {
    const lying = new Set(await this.folder.list());
    return names.filter((name) => lying.has(sentName(name)));
  }

  close(): Promise<void> {
    return this.folder.close();
  }
}
