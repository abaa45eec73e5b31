/** A made-up MDLS mailbox: institution instructions, rejected authorizations and output that has no layout, or a day of settlement. */
import { addDays } from "../../catalog/calendar.js";
import { ANEINP } from "../../catalog/input/aneinp/layout.js";
import { IIDATA } from "../../catalog/input/iidata/layout.js";
import { defaultEbcdic } from "../../codec/code-page.js";
import { mustEncode } from "../../codec/encode.js";
import { ERROR_BLOCK } from "../../messages/error-block.js";
import { PREFIX } from "../../messages/prefix.js";
import { Random } from "../random.js";
import { sampleValues } from "../sample/values.js";
import { settlementDay } from "../settlement/day.js";
import { bodyOfHappening } from "../settlement/messages.js";

export interface MailboxOptions {
  readonly messages: number;
  readonly seed: number;
  readonly user: string;
  readonly day: string;
  readonly destinations?: number | undefined;
  /** The message, from 1, that is the first of the next day. */
  readonly newDayAt?: number | undefined;
  readonly settlement?: boolean | undefined;
}

export interface Letter {
  /** Its place in the mailbox, from 1. */
  readonly number: number;
  readonly controlNumber: string;
  readonly account: string;
  readonly destination: string;
  readonly sequence: number;
  readonly body: Buffer;
}

const DISTINCT_BODIES = 2000;
/** A larger mailbox of settlement repeats its messages. */
const LONGEST_DAY = 20_000;
const DAY_MS = 86_400_000;

function controlNumberOf(time: number): string {
  const year = new Date(time).getUTCFullYear();
  return `${year}${String((time - Date.UTC(year, 0, 0)) / DAY_MS).padStart(3, "0")}1`;
}

export function sampleMailbox({
  messages,
  seed,
  user,
  day,
  destinations = 1,
  newDayAt = Infinity,
  settlement,
}: MailboxOptions): Letter[] {
  const random = new Random(seed);
  const ofDay = (count: number, later: number): Buffer[] =>
    settlementDay(count, { random, day: addDays(day, later), participant: user.replace(/\D/g, "0") }).map((each) =>
      bodyOfHappening(each, defaultEbcdic()),
    );
  const onFirstDay = Math.min(messages, newDayAt - 1);
  const bodies = settlement
    ? [...ofDay(Math.min(onFirstDay, LONGEST_DAY), 0), ...ofDay(Math.min(messages - onFirstDay, LONGEST_DAY), 1)]
    : Array.from({ length: Math.min(messages, DISTINCT_BODIES) }, (_, index) => sampleBody(index, random, user, day));
  const highest = new Map<string, number>();
  const controlNumbers = [0, DAY_MS].map((later) => controlNumberOf(Date.parse(day) + later));
  return Array.from({ length: messages }, (_, index) => {
    const controlNumber = controlNumbers[Number(index + 1 >= newDayAt)]!;
    const destination = String(1 + random.below(destinations)).padStart(2, "0");
    const sequence = (highest.get(controlNumber + destination) ?? 0) + 1;
    highest.set(controlNumber + destination, sequence);
    return {
      number: index + 1,
      controlNumber,
      account: user,
      destination,
      sequence,
      body: bodies[index % bodies.length]!,
    };
  });
}

function sampleBody(index: number, random: Random, participant: string, day: string): Buffer {
  const page = defaultEbcdic();
  const setting = { random, day, participant };
  const [common, detail, trailer] = IIDATA.records;
  const type = [common, detail, detail, trailer][index % 6];
  if (type) return mustEncode(type, sampleValues(type.fields, setting), page);
  if (index % 6 === 4) return page.encode(`SIMULATED OUTPUT WITH NO LAYOUT ${random.digits(12)}`.padEnd(300));
  const [instruction] = ANEINP.records;
  const rejected = mustEncode(
    instruction,
    { ...sampleValues(instruction.fields, setting), feedback: "?", global: "N" },
    page,
  );
  return Buffer.concat([rejected, ERROR_BLOCK.write({ errors: [{ fieldCode: "GAAJ", reasonCode: "9ABB" }] }, page)]);
}

/** The message as DTC sends it, behind its prefix. */
export function withPrefix({ account, destination, sequence, body }: Letter, flag: string): Buffer {
  return Buffer.concat([
    PREFIX.write({ flag, account, destination, sequenceNumber: String(sequence).padStart(6, "0") }, defaultEbcdic()),
    body,
  ]);
}
