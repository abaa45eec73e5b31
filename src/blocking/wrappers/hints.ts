/** What the user has said that bears on wrappers, and on data that only looks like one. */
import type { Layout } from "../../codec/layout.js";
import type { FramingHints } from "../detect.js";

/** A private key, armoured or binary, and its passphrase if it has one. A passphrase alone opens what gpg -c wrote. */
export interface PgpKey {
  readonly key?: string | Uint8Array | undefined;
  readonly passphrase?: string | undefined;
}

export interface ContainerHints {
  /** `disk` also says that the data is not XMIT or TERSE, and has no FTP record marks. */
  readonly container?: "tape" | "disk";
  /** The one data set or archive member to read, from 1. */
  readonly dataset?: number;
  /** For input that is encrypted. A function is called only when such input is met. */
  readonly pgp?: PgpKey | readonly PgpKey[] | (() => readonly PgpKey[] | Promise<readonly PgpKey[]>) | undefined;
}

export interface WrapperHints extends FramingHints, ContainerHints {
  readonly layout?: Layout;
  readonly skipStart?: number;
  readonly skipEnd?: number;
  readonly recordSkipStart?: number;
  readonly recordSkipEnd?: number;
  readonly lengthField?: string;
  readonly onWarning?: (message: string) => void;
  /** The input will be read again, and warned of then. */
  readonly proofOnly?: boolean;
}

/** The user has said what lies around the records, so those bytes are not to be taken off a second time. */
export function isFramedByHand(hints: WrapperHints): boolean {
  return Boolean(hints.skipStart || hints.skipEnd || hints.recordSkipStart || hints.recordSkipEnd || hints.lengthField);
}

/** The lengths that the records would have if the data were plain and fixed. */
export function statedLengths({ lrecl, layout }: WrapperHints): number[] {
  return lrecl === undefined ? (layout?.records.map(({ length }) => length) ?? []) : [lrecl];
}
