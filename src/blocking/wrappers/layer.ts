/** What all wrappers have in common. */
import type { Chunks, Cursor } from "../cursor.js";
import type { TapeLabel } from "../tape/labels.js";
import type { WrapperHints } from "./hints.js";

export type Wrapper = "gzip" | "bzip2" | "zip" | "tar" | "XMIT" | "PGP";

/** One of the things that a wrapper holds. */
export interface Inner {
  /** They end by throwing if the wrapper's check of them fails. */
  readonly chunks: Chunks;
  readonly name?: string;
  readonly label?: TapeLabel;
  /** A folder, litter or a covering note: it is checked, and not read for records. */
  readonly ignored?: boolean;
}

/** Each thing's chunks are read to their end before the next is asked for. */
export type Opener = (cursor: Cursor, hints: WrapperHints) => AsyncIterable<Inner> | Iterable<Inner>;

/** What transfers add to fill a last record or line: nulls, spaces in either code, line ends and DOS's end mark. */
export const PADDING: readonly number[] = [0x00, 0x20, 0x40, 0x0a, 0x0d, 0x1a];

const LITTER_FOLDER = /(^|\/)(__MACOSX|\.Spotlight-V100|\.Trashes|\.fseventsd|\$RECYCLE\.BIN)\//i;
const LITTER_FILE = /^(\._.*|\.DS_Store|\.localized|Icon\r|(eh)?Thumbs\.db|desktop\.ini|.*\WZone\.Identifier)$/i;

const NOTE_FILE = /(^|\/)(read[-_. ]?me(\.(txt|md|1st))?|(md5|sha\d+)sums(\.txt)?|[^/]+\.(md5|sha(1|256|512))(sum)?)$/i;

/** What people pack beside the data. Its lines could pass for the records of a layout that is all text. */
export function isNote(path: string): boolean {
  return NOTE_FILE.test(path);
}

/** What macOS and Windows put in a folder unasked. */
export function isDesktopLitter(path: string): boolean {
  return LITTER_FOLDER.test(path) || LITTER_FILE.test(path.slice(path.lastIndexOf("/") + 1));
}
