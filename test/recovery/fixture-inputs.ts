import { readFileSync, readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { ebcdic, join } from "../support/bytes.js";
import { control, ocmopa } from "../support/dtc-files.js";
import { PAYMENTS } from "../support/inputs.js";

export const FOLDER = fileURLToPath(new URL("fixtures/", import.meta.url));

/** Journals as releases wrote them, from `INPUTS` and messages 1, 2 and 4. `make-fixtures.ts` adds a format's. Change none that has been released. */
export const fixtures = (ending: string) =>
  readdirSync(FOLDER)
    .filter((name) => name.endsWith(ending))
    .map((name) => FOLDER + name);

export const INPUTS = {
  "ocmopa.dat": join(
    ...[control("HDR", "OCMOPA", 70, 2), ocmopa(1), ocmopa(2), control("TRL", "OCMOPA", 70, 2)].map((line) =>
      ebcdic(line, 80),
    ),
  ),
  "notice.cpy": "01 NOTICE. 05 KIND PIC X(4). 05 AMOUNT PIC 9(3)V99.",
  "notice.dat": ebcdic("NT0100150"),
  "bad.dat": "no DTC file",
  "payments.csv": PAYMENTS,
};

export const SOURCES = [
  { name: "queue", kind: "mq", queueManager: "QM1", queue: "DTC.OUT" },
  { name: "ndm", kind: "folder", path: "in", outgoing: "up" },
];

const kept = (name: string) => readFileSync(`${FOLDER}mixed/${name}`);

/** What fixtures/mixed was made from. */
export const MIXED_FILES = {
  "trial/ocmopa.dat": kept("ocmopa.dat"),
  "elism.dat": kept("elism.dat"),
  "elism-ftp.dat": kept("elism-ftp.dat"),
  "elism.cpy": "01 R. 05 FILLER PIC XX. 05 CUSIP PIC X(9). 05 FILLER PIC X(139).",
  "dwap.dat": kept("dwap.dat"),
  "mine.cpy": "01 R. 05 WHOLE PIC X(250).",
};

const queue = { kind: "mq", queueManager: "QM1", queue: "DTC.OUT" };

export const MIXED_SOURCES = [
  { ...queue, name: "queue" },
  { ...queue, name: "trial-queue", testRegion: true },
  { name: "trial-files", kind: "folder", path: "trial", settleSeconds: 0, testRegion: true },
];
