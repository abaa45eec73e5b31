/** Files of settlement messages. They have no header, so the framing is the one under which messages are recognised. */
import type { DataSet, Sample } from "../../blocking/data-set.js";
import { tryFraming } from "../../blocking/deblocker.js";
import { detectFraming, isLines, isVariable, variableTrials } from "../../blocking/detect.js";
import type { Framing } from "../../blocking/framing.js";
import { withMargins } from "../../blocking/margins.js";
import type { NamedLayout } from "../../catalog/index.js";
import { isMessageFunction } from "../../catalog/index.js";
import type { Checker } from "../../ccfdtfdb/assemble.js";
import type { Plan } from "../../ccfdtfdb/plan.js";
import type { CodePage } from "../../codec/code-page.js";
import { DataError } from "../../errors.js";
import { checkBody } from "../../messages/body.js";
import { MESSAGE_FILE, bodyOf } from "../../messages/file.js";
import { kindOf } from "../../messages/settlement.js";
import { MessageLines, MessagesEndToEnd, REACH, startOf } from "../message-framings.js";
import { narrowed } from "../narrowed.js";
import type { PlanHints } from "../options.js";
import { pagesOf } from "../options.js";

const RECORDS_TRIED = 200;
const SHORTEST_MESSAGE = 148;

interface Tried {
  readonly framing: Framing;
  readonly lines: boolean;
  readonly records: readonly Buffer[];
  /** How many of them are settlement messages. */
  readonly claimed: number;
  readonly sound: boolean;
}

/** `given` is the layout that the user has named. */
export async function planIfMessages(
  dataSet: DataSet,
  hints: PlanHints,
  given: NamedLayout | undefined,
): Promise<Plan | undefined> {
  if (given && !isMessageFunction(given.layout)) return undefined;
  const raw = await dataSet.sample();
  const page = pagesOf(hints).find((each) => mayHoldMessages(raw, each));
  const isText = page && !page.ebcdic && !raw.bytes.subarray(0, 4).includes(0);
  const best = page && bestOf(isText ? await narrowed(dataSet, hints) : raw, hints, page);
  if (!best) {
    if (!given || hints.purpose !== "decode" || raw.bytes.length === 0) return undefined;
    throw new DataError(`its first records are not ${given.name} messages. Check --function, --lrecl and --encoding.`);
  }
  const checker = (): Checker => ({ check: (record) => whole(record, best.lines, page), unfinished: () => undefined });
  const inner = { kind: "as-is" } as const;
  const shape = hints.purpose === "decode" ? ({ kind: "checked", inner, checker } as const) : inner;
  return { framing: best.framing, shape, page, named: MESSAGE_FILE };
}

/** A quick look, so that other files pay for no trials. */
function mayHoldMessages({ bytes }: Sample, page: CodePage): boolean {
  const starts = page.decode(bytes.subarray(0, 16 * REACH)).matchAll(/[DRXY](?=.\d{8})|P(?=.0\d{10})|ESETA/g);
  for (const { index } of starts) if (startOf(bytes.subarray(index), page)) return true;
  return false;
}

/** The record as it is kept. A line gets back the spaces that were cut from it. */
function whole(record: Buffer, isLine: boolean, page: CodePage): Buffer | undefined {
  if (page.isPadding(record, 0, record.length)) return undefined;
  const found = startOf(record, page);
  if (!found) checkBody(bodyOf(record, page), page.name);
  return found && isLine ? padded(record, found, page) : record;
}

function padded(line: Buffer, { kind, at }: NonNullable<ReturnType<typeof startOf>>, page: CodePage): Buffer {
  const lacking = at + kind.length - line.length;
  return lacking > 0 && kind.isWholeLine(line.subarray(at))
    ? Buffer.concat([line, Buffer.alloc(lacking, page.space)])
    : line;
}

function bestOf(sample: Sample, hints: PlanHints, page: CodePage): Tried | undefined {
  const attempt = (bare: Framing, lines: boolean = false): Tried => {
    const framing = bare.kind === "other" ? bare : withMargins(bare, hints.margins);
    const { records, fault } = tryFraming(sample, framing, RECORDS_TRIED);
    const isClaimed = (record: Buffer): boolean => {
      const found = lines && startOf(record, page);
      return kindOf(bodyOf(found ? padded(record, found, page) : record, page), page) !== undefined;
    };
    return { framing, lines, records, claimed: records.filter(isClaimed).length, sound: !fault };
  };
  const asLines = (): Tried[] =>
    (page.ebcdic ? [0x15, 0x25] : [0x0a, 0x85, 0x0d])
      .filter((terminator) => sample.bytes.includes(terminator))
      .map((terminator) => {
        const description = `lines ending in 0x${terminator.toString(16).padStart(2, "0")}`;
        return attempt({ kind: "other", description, deblocker: new MessageLines(page, terminator) }, true);
      });
  const most = (all: Tried[]): Tried | undefined =>
    all.filter(({ claimed }) => claimed > 0).sort((a, b) => b.claimed - a.claimed || +b.sound - +a.sound)[0];

  if (isLines(hints)) return most(asLines());
  if (hints.lrecl !== undefined || hints.recfm === "U" || isVariable(hints))
    return most([attempt(detectFraming(sample, hints, page)!)]);
  const description = "each message at its own length";
  const endToEnd = attempt({ kind: "other", description, deblocker: new MessagesEndToEnd(page) });
  const framed = hints.recfm
    ? []
    : [...variableTrials(sample, hints).map((each) => attempt(each.framing)), ...asLines()];
  const best = most([...framed, endToEnd]);
  if (best && best !== endToEnd) return best;
  return fixed(sample, endToEnd, attempt) ?? best;
}

/** Records of one length, which unlike messages end to end may have other messages among them. */
function fixed(sample: Sample, endToEnd: Tried, attempt: (framing: Framing) => Tried): Tried | undefined {
  if (endToEnd.sound) return undefined;
  for (let lrecl = SHORTEST_MESSAGE; lrecl <= REACH; lrecl++) {
    if (sample.complete && sample.bytes.length % lrecl > 0) continue;
    const tried = attempt({ kind: "fixed", lrecl });
    if (tried.claimed * 2 > tried.records.length && tried.claimed >= endToEnd.claimed) return tried;
  }
  return undefined;
}
