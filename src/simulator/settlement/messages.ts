/** The messages of a made-up day as bytes, and as a file. */
import { writeTape } from "../../blocking/tape/write.js";
import type { Blocking } from "../../blocking/write.js";
import { writeBlocks } from "../../blocking/write.js";
import type { DtcFunction } from "../../catalog/function.js";
import type { CodePage } from "../../codec/code-page.js";
import { defaultAscii, defaultEbcdic } from "../../codec/code-page.js";
import { mustEncode } from "../../codec/encode.js";
import { UsageError } from "../../errors.js";
import { PREFIX } from "../../messages/prefix.js";
import { kindsIn } from "../../messages/settlement.js";
import { Random } from "../random.js";
import type { SampleOptions } from "../sample/files.js";
import type { Happening } from "./day.js";
import { settlementDay } from "./day.js";

const PARTICIPANT = "00000161";
/** The rarest type is about one message in this many. */
const RAREST = 25;
/** A longer file repeats its messages. */
const BUSY_DAY = 20_000;

export function bodyOfHappening({ function: name, type, values }: Happening, page: CodePage): Buffer {
  const kinds = kindsIn(page).filter((kind) => kind.dtc.name === name && kind.type.type === type);
  const bytes = mustEncode(kinds[0]!.type, values, page);
  return bytes.subarray(0, kinds.find((kind) => kind.starts(bytes))!.length);
}

/** One function's messages, each behind its prefix, with its types in turn. DTC gives such a file no header. */
export function sampleMessageFile(dtc: DtcFunction, options: SampleOptions): Iterable<Buffer> {
  const { form, count, seed, day } = options;
  if (form === "cards") throw new UsageError(`${dtc.name} is a message, and does not travel on cards.`);
  const page = options.page ?? (form === "ftp" ? defaultAscii() : defaultEbcdic());
  const all = settlementDay(Math.min(BUSY_DAY, (count + 1) * RAREST), {
    random: new Random(seed),
    day,
    participant: PARTICIPANT,
  });
  const byType = dtc.records.map(({ type }) => all.filter((each) => each.function === dtc.name && each.type === type));
  const lrecl = PREFIX.length + Math.max(...dtc.records.map(({ length }) => length));
  const isVariable = form === "ndm-rdw" || form === "ccf-vb" || form === "ccf-tape";
  function* records(): Generator<Buffer> {
    for (let index = 0; index < count; index++) {
      const ofType = byType[index % byType.length]!;
      const body = bodyOfHappening(ofType[Math.floor(index / byType.length) % ofType.length]!, page);
      const sequenceNumber = String((index % 999_999) + 1).padStart(6, "0");
      const prefix = PREFIX.write({ flag: "O", account: PARTICIPANT, destination: "01", sequenceNumber }, page);
      const whole = Buffer.concat([prefix, body, Buffer.alloc(lrecl - prefix.length - body.length, page.space)]);
      if (form === "ftp") yield whole.subarray(0, whole.findLastIndex((byte) => byte !== page.space) + 1);
      else yield isVariable ? whole.subarray(0, prefix.length + body.length) : whole;
    }
  }
  const blocking: Blocking =
    form === "ftp"
      ? { recfm: "lines", lineEnd: page.ebcdic ? Buffer.of(0x15) : Buffer.from("\r\n") }
      : isVariable
        ? { recfm: "VB", bdw: form !== "ndm-rdw" }
        : { recfm: "FB", lrecl };
  return form.endsWith("-tape")
    ? writeTape([{ name: `DTC.${dtc.name}`, blocking, records: records() }], options.tape)
    : writeBlocks(records(), blocking);
}
