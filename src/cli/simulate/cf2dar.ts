import { Calendar } from "../../catalog/calendar.js";
import { easternDay, easternInstant, easternTime } from "../../catalog/clock.js";
import { CF2DAR_INPUT } from "../../catalog/input/cf2dar/edits.js";
import { numberedCards } from "../../ccfdtfdb/write.js";
import { recordsOf } from "../../codec/batch.js";
import { defaultEbcdic } from "../../codec/code-page.js";
import { DataError, UsageError } from "../../errors.js";
import { nextOpening } from "../../outbound/hours.js";
import { acknowledge, violation } from "../../simulator/cf2dar.js";
import { writeData } from "../output.js";
import { readArgument } from "../read-argument.js";

interface Flags {
  readonly date?: string;
  readonly time?: string;
  readonly used?: number[];
  readonly output?: string;
}

/** The answer comes in the transmission's own code page, and as lines or cards if that did. */
export async function simulateCf2dar(path: string, flags: Flags): Promise<void> {
  if (flags.time !== undefined && !/^([01]\d|2[0-3]):[0-5]\d$/.test(flags.time))
    throw new UsageError("--time must be like 14:05.");
  const { date: day = easternDay(new Date()), used = [] } = flags;
  const time = flags.time === undefined ? easternTime(new Date()) : `${flags.time}:00`;
  const inHours =
    flags.time === undefined || !nextOpening(CF2DAR_INPUT.hours!, new Calendar(), easternInstant(day, time));
  const circumstances = { day, time, inHours, used, password: process.env.DTCLINK_CF2_PASSWORD };
  const records: string[] = [];
  let [page, lines, cards] = [defaultEbcdic(), false, false];
  let answer: string[];
  try {
    for await (const event of readArgument(path, { function: "CF2DAR", purpose: "deblock" })) {
      if (event.kind !== "records") continue;
      const { framing, shape } = event.file;
      [page, lines, cards] = [
        event.file.page,
        framing.kind === "lines",
        shape.kind === "checked" && shape.inner.kind === "cards",
      ];
      for (const bytes of recordsOf(event.batch)) records.push(page.decode(bytes));
    }
    answer = acknowledge(records, circumstances);
  } catch (error) {
    if (!(error instanceof DataError) || !error.reason.startsWith("card sequence error")) throw error;
    [answer, cards] = [violation("", "150", circumstances), true];
  }
  const bytes = answer.map((record) => page.encode(lines && !cards ? `${record}\n` : record));
  await writeData(cards ? numberedCards(bytes, page) : bytes, flags.output, [path]);
}
