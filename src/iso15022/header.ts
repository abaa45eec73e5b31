/** Blocks 1 to 3, in the input form (`{2:I`) and in the output form (`{2:O`). */
import { parseCalendar } from "../codec/calendar.js";
import { date, time } from "../codec/fields.js";

type Text = string | null;

export type IsoHeader = {
  direction: "input" | "output";
  messageType: string;
  /** A participant number or a BIC. */
  sender: Text;
  receiver: Text;
  sessionNumber: Text;
  sequenceNumber: Text;
  /** The next four are in the output form only. DTC sends zeros where it has none. */
  receiptDate: Text;
  receiptTime: Text;
  transmissionDate: Text;
  transmissionTime: Text;
  priority: Text;
  version: Text;
  /** The submitter's key, tag 108. */
  reference: Text;
  /** Each block but the fourth, exactly as it came. */
  blocks: Record<string, string>;
};

export function readHeader(blocks: Record<string, string>): IsoHeader {
  const { 1: basic = "", 2: application = "", 3: user = "" } = blocks;
  const part = (block: string, start: number, length: number): Text =>
    block.slice(start, start + length).trim() || null;
  const tag = (number: number): Text => new RegExp(`\\{${number}:([^}]*)\\}`).exec(user)?.[1]?.trim() || null;
  const output = application.startsWith("O");
  const moment = (dateAt: number, timeAt: number): [Text, Text] => {
    const day = output ? parseCalendar(date(1, "YYMMDD"), application.slice(dateAt, dateAt + 6)) : null;
    return day ? [day, parseCalendar(time(1), `${application.slice(timeAt, timeAt + 4)}00`) ?? null] : [null, null];
  };
  const [receiptDate, receiptTime] = moment(8, 4);
  const [transmissionDate, transmissionTime] = moment(36, 42);
  return {
    direction: output ? "output" : "input",
    messageType: application.slice(1, 4),
    sender: output ? part(application, 14, 8) : part(basic, 3, 8),
    receiver: output ? part(basic, 3, 8) : part(application, 4, 8),
    sessionNumber: part(basic, 15, 4),
    sequenceNumber: part(basic, 19, 6),
    receiptDate,
    receiptTime,
    transmissionDate,
    transmissionTime,
    priority: part(application, output ? 46 : 16, 1),
    version: tag(113),
    reference: tag(108),
    blocks,
  };
}
