/** Everything that takes a wrapper off. It is loaded when the first one is met. */
import { bunzip } from "./bzip2.js";
import { inflate } from "./inflate.js";
import type { Opener, Wrapper } from "./layer.js";
import { openPgp } from "./pgp.js";
import { openTar } from "./tar.js";
import { openXmit } from "./xmit.js";
import { openZip } from "./zip.js";

export { Spool } from "./spool.js";
export { withoutRecordMarks } from "./stru-r.js";

export const OPENERS: Readonly<Record<Wrapper, Opener>> = {
  gzip: (cursor) => [{ chunks: inflate(cursor, "gzip") }],
  bzip2: (cursor) => [{ chunks: bunzip(cursor) }],
  zip: openZip,
  tar: openTar,
  XMIT: openXmit,
  PGP: openPgp,
};
