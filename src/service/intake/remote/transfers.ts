/** From the spool to the journal. What is not whole is held until a whole copy has come, or is known not to be coming. */
import { createHash } from "node:crypto";
import { tmpdir } from "node:os";
import { join, posix } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { SftpSource } from "../../../config/sources.js";
import { stateOf } from "../../../config/state.js";
import { DtclinkError, UnfinishedError, UsageError } from "../../../errors.js";
import type { Ledger, Spooled } from "../../../pickup/sftp/spool.js";
import { Spool } from "../../../pickup/sftp/spool.js";
import { readInput } from "../../../reader/read.js";
import { isPostgres, withLock } from "../../../recovery/journal.js";
import { readNotes, writeNote } from "../../../recovery/notes.js";
import type { Context } from "../../context.js";
import type { Ingested, Input } from "../files.js";
import { ingestInput, quarantineInput } from "../files.js";
import type { Waiting } from "../waiting.js";
import type { Fetched } from "./fetched.js";
import type { Offer } from "./offers.js";

export type Transfer = Spooled<Offer>;
/** `known` is other bytes for data that the journal has, `repeat` is bytes that the path has given before, and `held` is bytes that stay in the spool. */
export type Outcome = "taken" | "known" | "repeat" | "held";

const LOST = "its transfer began, but none of it is in the spool (which may have been cleared, or be another node's)";

export function spoolOf({ config, journal }: Context, { name, spool }: SftpSource): Spool<Offer> {
  const [state, { database }, topic] = [stateOf(config), journal, `spooled ${name}`];
  const ledger: Ledger<Offer> = {
    read: () => readNotes(database, topic),
    write: (id, offer) => database.transaction((sql) => writeNote(sql, topic, id, offer)),
  };
  if (spool === undefined && isPostgres(state))
    return new Spool(join(tmpdir(), `dtclink-spool-${process.getuid?.()}-${journal.id}-${name}`), true, ledger);
  return new Spool(spool ?? join(state, "spool", name), false, ledger);
}

/** Its bytes show that, unless it has none, or a file of its name has gone from the listing in between. */
async function isPartOf(piece: Transfer, other: Transfer): Promise<boolean> {
  const [mine, theirs] = [piece.facts.copies, other.facts.copies];
  if (mine.length > theirs.length) return false;
  return (await piece.size()) === 0 ? isDeepStrictEqual(mine, theirs) : piece.isWithin(other);
}

export class Transfers {
  /** Of files that hold back no other. */
  readonly faults: Error[] = [];
  /** Each with why it is held, and the digest of one that is unfinished. */
  readonly held = new Map<Transfer, { reason: string; digest?: string }>();

  constructor(
    private readonly context: Context,
    private readonly source: SftpSource,
    private readonly fetched: Fetched,
    private readonly waiting: Waiting,
    private readonly onFile: (result: Ingested) => void,
  ) {}

  heldOf(path: string): Transfer[] {
    return [...this.held.keys()].filter(({ facts }) => facts.path === path);
  }

  /** Of several tries at one file, only the longest need be kept. */
  async hold(transfer: Transfer, reason: string, digest?: string): Promise<void> {
    const others = this.heldOf(transfer.facts.path).filter((each) => each !== transfer);
    this.held.set(transfer, { reason, ...(digest && { digest }) });
    for (const other of others) {
      if ((transfer.isWhole || !other.isWhole) && (await isPartOf(other, transfer))) await this.#drop(other);
      else if (!transfer.isWhole && (await isPartOf(transfer, other))) return this.#drop(transfer);
    }
  }

  /** For one that is whole. `isLast` where no other copy can be had. */
  async take(transfer: Transfer, isLast: boolean = false): Promise<Outcome> {
    const { facts: offer } = transfer;
    const hash = createHash("sha256");
    for await (const chunk of transfer.chunks()) hash.update(chunk);
    const [digest, size] = [hash.digest("base64"), await transfer.size()];
    for (const earlier of this.heldOf(offer.path).filter((each) => !isLast && each !== transfer))
      await ((await isPartOf(earlier, transfer)) ? this.#drop(earlier) : this.giveUp(earlier));
    const isRepeat = this.fetched.has(offer.path, digest);
    let outcome: Outcome = isRepeat ? "repeat" : "taken";
    try {
      const throwUnfinished = !isLast && !this.waiting.unchanged(offer.path, digest)?.isOver;
      const input = { ...this.#inputOf(transfer), throwUnfinished };
      if (!isRepeat && !(size === 0 && offer.looksLikeMarker)) {
        const result = await ingestInput(this.context, input, { encoding: this.source.encoding });
        this.onFile(result);
        if (!result.quarantined && result.files.every(({ duplicate }) => duplicate)) outcome = "known";
      }
    } catch (error) {
      if (error instanceof UsageError) this.faults.push(error);
      else if (!(error instanceof UnfinishedError)) throw error;
      await this.hold(transfer, error instanceof UsageError ? error.message : error.reason, digest);
      return "held";
    }
    await this.fetched.add(offer, digest, size);
    await this.#drop(transfer);
    return outcome;
  }

  /** The server has no more to give of it. */
  async giveUp(transfer: Transfer): Promise<void> {
    if (transfer.isWhole || (await this.provesItself(transfer))) return void (await this.take(transfer, true));
    const { context, source } = this;
    const [{ path }, size] = [transfer.facts, await transfer.size()];
    const reason = `${path}: ${size > 0 ? `the transfer broke off after ${size} bytes` : LOST}, and the server does not offer that file again. Ask its owner to release it once more.`;
    const id = await withLock(context.journal, "intake", () =>
      quarantineInput(context, this.#inputOf(transfer), { encoding: source.encoding }, reason),
    );
    context.log.error(`${reason} What came is in quarantine as item ${id}.`, {
      source: source.name,
      quarantine: id,
      alarm: "file",
    });
    this.onFile({ files: [], quarantined: { id, reason } });
    await this.#drop(transfer);
  }

  /** Whether it has a header, and meets that header's counts. A file without one could have been cut at any record. */
  async provesItself(transfer: Transfer): Promise<boolean> {
    const options = { encoding: this.source.encoding, purpose: "deblock", proofOnly: true } as const;
    const headers: unknown[] = [];
    try {
      for await (const event of readInput(transfer.chunks(), undefined, options))
        if (event.kind === "end") headers.push(event.file.header);
    } catch (error) {
      if (error instanceof DtclinkError) return false;
      throw error;
    }
    return headers.length > 0 && headers.every(Boolean);
  }

  #inputOf(transfer: Transfer): Input {
    return { source: this.source.name, name: posix.basename(transfer.facts.path), chunks: () => transfer.chunks() };
  }

  async #drop(transfer: Transfer): Promise<void> {
    this.held.delete(transfer);
    await transfer.remove();
  }
}
