/**
 * Submissions as files, in a local folder or over SFTP. A file is written under a hidden name, and the rename sends it.
 * But the other side may collect hidden names too, so no byte is written before the journal says "sending".
 */
import { UnavailableError } from "../errors.js";
import type { Attempt, Transport } from "../outbound/transport.js";
import { isRefusal, unless } from "./sftp/refusals.js";

/** Writes a new file's bytes, and returns once they are safe. False if the file is known to have gone. */
export type Fill = (bytes: Buffer) => Promise<boolean>;

/** Names are within one folder. */
export interface Folder {
  /** Makes an empty file. */
  create(name: string): Promise<Fill>;
  /** False if there is no such file. */
  rename(from: string, to: string): Promise<boolean>;
  list(): Promise<string[]>;
  /** False if there is no such file. */
  remove(name: string): Promise<boolean>;
  close(): Promise<void>;
}

export const sentName = (name: string): string => `${name}.dat`;

const hidden = ({ name, token }: Attempt, ending: "part" | "unsent"): string => `.${name}.${token}.${ending}`;

export class DropTransport implements Transport {
  #prepared: { readonly part: string; readonly fill: Fill; readonly bytes: Buffer } | undefined;

  constructor(private readonly folder: Folder) {}

  /** The empty file is what shows later that a sender which was killed had got no further. */
  async prepare(attempt: Attempt, pieces: Iterable<Buffer>): Promise<void> {
    const [part, bytes] = [hidden(attempt, "part"), Buffer.concat([...pieces])];
    this.#prepared = { part, bytes, fill: await this.folder.create(part) };
  }

  async commit({ name }: Attempt): Promise<void> {
    const { part, fill, bytes } = this.#prepared!;
    if (!(await fill(bytes)) || !(await this.folder.rename(part, sentName(name))))
      throw new UnavailableError(`${part} was taken away before it could be renamed.`);
  }

  /** A server that allows no rename, listing or removal may take each file as it comes, so its refusal shows nothing. */
  async outcome(attempt: Attempt): Promise<"sent" | "unsent" | "unknown"> {
    const outcome = await unless(this.#takeBack(attempt), isRefusal);
    // Left there, it could be collected after DTC has told an operator that it never came.
    if (!outcome) await unless(this.folder.remove(hidden(attempt, "part")), isRefusal);
    return outcome ?? "unknown";
  }

  /** Renaming the part first means that a process which was only paused cannot send it later. */
  async #takeBack(attempt: Attempt): Promise<"sent" | "unsent" | "unknown"> {
    const unsent = hidden(attempt, "unsent");
    await this.folder.rename(hidden(attempt, "part"), unsent);
    const names = await this.folder.list();
    // Until it has been removed, it can still be collected.
    if (names.includes(unsent)) return (await this.folder.remove(unsent)) ? "unsent" : "unknown";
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
