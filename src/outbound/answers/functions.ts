/** How DTC answers each function that can be sent. */
import { isAmong } from "../../catalog/index.js";
import { readBody } from "../../messages/body.js";
import type { Answer, Answering, Awaited, Decoded, Facts, Received } from "./answering.js";
import { CF2DAR_ANSWERS } from "./cf2dar.js";
import { MT542_ANSWERS, MT543_ANSWERS } from "./deliver-order.js";
import { ANEINP_ANSWERS, BDSDEP_ANSWERS, DRSDOI_ANSWERS, IIDATA_ANSWERS, MMICDI_ANSWERS } from "./icm.js";
import { MT530_ANSWERS } from "./mt530.js";

export const ANSWERING: Readonly<Record<string, Answering>> = {
  ANEINP: ANEINP_ANSWERS,
  BDSDEP: BDSDEP_ANSWERS,
  CF2DAR: CF2DAR_ANSWERS,
  DRSDOI: DRSDOI_ANSWERS,
  IIDATA: IIDATA_ANSWERS,
  MMICDI: MMICDI_ANSWERS,
  MT530: MT530_ANSWERS,
  MT542: MT542_ANSWERS,
  MT543: MT543_ANSWERS,
};

/** The records are read back from their bytes, just as an answer will be. */
export function awaitedOf(
  submission: Facts & { function: string; encoding: string },
  records: readonly Buffer[],
): Awaited[] {
  function* decoded(): Generator<Decoded> {
    for (const bytes of records) {
      const body = readBody(bytes, submission.encoding, []);
      yield ("record" in body ? body.record : body.decoder.decode(body.bytes)) as Decoded;
    }
  }
  return ANSWERING[submission.function]!.awaits(submission, decoded());
}

/** A record as an answer, by the name of each function that it may answer. */
export type Readings = readonly (readonly [name: string, answer: Answer])[];

export function* answersIn(records: readonly Received[]): Generator<Readings> {
  for (const [index, record] of records.entries()) {
    const following = function* (): Generator<Received> {
      for (let next = index + 1; next < records.length; next++) yield records[next]!;
    };
    const readings = Object.entries(ANSWERING).flatMap(([name, answering]) => {
      const answer = isAmong(record.function, answering.answeredBy) && answering.read(record, following);
      return answer ? [[name, answer] as const] : [];
    });
    if (readings.length > 0) yield readings;
  }
}
