/** What takes blocks to and from the participant's gateway. Every failure of the line is an `UnavailableError`. */
export interface Carrier {
  /** A block left from an earlier conversation, where the carrier keeps them. It must be settled like any other. */
  leftover(): Promise<Buffer | undefined>;
  send(block: Buffer): Promise<void>;
  /** The next block. It fails if none comes within the carrier's time limit. */
  receive(): Promise<Buffer>;
  /** Says that the last block received is safe. Until then the other side must not count it as delivered. */
  confirm(): Promise<void>;
  /** Ends the conversation, and leaves unconfirmed whatever is. It never fails. */
  close(): Promise<void>;
}
