/** Files that between them hold every record type of the catalog, and every MT message. */
import { CATALOG, FILE_FUNCTIONS, MESSAGE_FUNCTIONS } from "../../src/catalog/index.js";
import { defaultEbcdic } from "../../src/codec/code-page.js";
import { mustEncode } from "../../src/codec/encode.js";
import { sampleIsoFile } from "../../src/simulator/iso-messages.js";
import { Random } from "../../src/simulator/random.js";
import { sampleValues } from "../../src/simulator/sample/values.js";
import { sampleMessageFile } from "../../src/simulator/settlement/messages.js";
import { asLines, returnedFile } from "./dtc-answers.js";
import { sample } from "./dtc-files.js";
import { MT548 } from "./iso.js";

const OPTIONS = { form: "ndm", count: 20, seed: 2, day: "2026-12-18" };

/** One of each type, and one that DTC has rejected. */
function returned({ name, records, codesOf }) {
  const setting = { random: new Random(1), day: "2026-12-21", participant: "00000161" };
  const page = defaultEbcdic();
  const texts = records.map((type) => page.decode(mustEncode(type, sampleValues(type.fields, setting), page)));
  const rejected = codesOf ? [] : [`?${texts[0].slice(1)}${"AAAH9AAN".padEnd(40)}`];
  return asLines(returnedFile(name, [...texts, ...rejected], "12:00:00"));
}

function fileOf(dtc) {
  if (FILE_FUNCTIONS.includes(dtc)) return sample(dtc.name, OPTIONS);
  return MESSAGE_FUNCTIONS.includes(dtc) ? Buffer.concat([...sampleMessageFile(dtc, OPTIONS)]) : returned(dtc);
}

/** A CF2DAR record's length tells what was sent from what came back, so each length needs a file of its own. */
const byLength = (dtc) =>
  [...new Set(dtc.records.map(({ length }) => length))].map((length) => ({
    ...dtc,
    records: dtc.records.filter((each) => each.length === length),
  }));

/** Each with the record types that its file holds. */
export const EVERY_FUNCTION = [
  ...CATALOG.flatMap((dtc) => (dtc.codesOf ? byLength(dtc) : dtc)).map((dtc) => ({
    name: dtc.name,
    types: dtc.records.map(({ type }) => type),
    file: () => fileOf(dtc),
  })),
  ...["MT542", "MT543", "MT544", "MT545", "MT546", "MT547", "MT548"].map((name) => ({
    name,
    types: [name === "MT548" ? "status" : "message"],
    file: () => Buffer.concat([...sampleIsoFile(name, OPTIONS)]),
  })),
  { name: "MT530", types: ["command"], file: () => Buffer.from(MT548.replace("O548", "O530")) },
  { name: "MT599", types: ["message"], file: () => Buffer.from(MT548.replace("O548", "O599")) },
];
