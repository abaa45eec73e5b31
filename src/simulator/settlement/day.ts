/** A made-up day of settlement: night orders first, then the day's, then the drops at the cutoff and the statement. */
import { addDays } from "../../catalog/calendar.js";
import { cusipCheckDigit } from "../../catalog/check-digits.js";
import type { Values } from "../../codec/layout.js";
import type { Random } from "../random.js";
import type { Setting } from "../sample/values.js";

/** A message, with values for whichever of these keys its type has. */
export interface Happening {
  readonly function: string;
  readonly type: string;
  readonly values: Values;
}

interface Deal {
  readonly cents: number;
  readonly weDeliver: boolean;
  readonly values: Values;
}

const ISSUERS = ["ALDER", "BIRCHWOOD", "CEDAR FALLS", "DUNMORE", "ELK RIDGE", "FAIRHAVEN", "GLENROCK", "HARBOR PT"];
const COUNTERPARTIES = ["00000015", "00000141", "00000352", "00000902", "00002803"];
/** Each with its activity and sub-activity. */
const STATEMENT = {
  "026000": "DELIVER ORDERS",
  "078000": "SECURITY PAYMENT ORDERS",
  "082000": "PREMIUM PAYMENT ORDERS",
};
const OPENS_AT = 4 * 3600;
const CUTOFF_AT = 15 * 3600 + 600;

const dollars = (cents: number): string =>
  `${cents < 0 ? "-" : ""}${Math.floor(Math.abs(cents) / 100)}.${String(Math.abs(cents) % 100).padStart(2, "0")}`;
const clock = (seconds: number): string => new Date(seconds * 1000).toISOString().slice(11, 19);

function security(random: Random, issuer: string): { cusip: string; description: string; priceCents: number } {
  const body = `${random.digits(6)}10`;
  return {
    cusip: body + cusipCheckDigit(body),
    description: `${issuer} INC COM`,
    priceCents: 500 + random.below(20_000),
  };
}

class Day {
  readonly happenings: Happening[] = [];
  /** Orders that pend, and have not been made. */
  readonly pending: Deal[] = [];
  readonly #securities;
  readonly #totals = new Map(Object.keys(STATEMENT).map((line) => [line, { credits: 0, debits: 0 }]));
  #deals = 0;
  seconds = OPENS_AT;

  constructor(private readonly setting: Setting) {
    this.#securities = ISSUERS.map((issuer) => security(setting.random, issuer));
  }

  /** Whoever delivers, or is the payee, is credited. `percent` is how much of the market value is paid. */
  deal(percent: number = 100, weDeliver: boolean = this.setting.random.oneIn(2)): Deal {
    const { random, day, participant } = this.setting;
    const { priceCents, ...named } = random.pick(this.#securities);
    const lots = 1 + random.below(50);
    const other = random.pick(COUNTERPARTIES);
    const [from, to] = weDeliver ? [participant, other] : [other, participant];
    const [cents, number] = [lots * priceCents * percent, ++this.#deals];
    const values = {
      ...named,
      ...{ deliverer: from, payee: from, pledgor: from, receiver: to, payor: to, pledgee: to },
      ...{ quantity: String(lots * 100), shares: String(lots * 100), amount: dollars(cents), contracts: String(lots) },
      ...{ side: weDeliver ? "D" : "R", activity: weDeliver ? "026" : "027", action: weDeliver ? "2" : "1" },
      ...{
        origin: "5",
        accountType: "010",
        journal: "0",
        foreignOrdinary: "0",
        sameDayFunds: "S",
        subIssueType: "000",
      },
      ...{ settlementDate: day, deliveryDate: day, authorizationDate: day, processDate: day, reason: "030" },
      cycle: this.seconds < 7 * 3600 ? "N" : "D",
      transactionId: day.replaceAll("-", "") + String(number).padStart(8, "0"),
      radKey: `0e1f25${number.toString(16).padStart(10, "0")}`,
      recordKey: String(number).padStart(8, "0"),
    };
    return { cents, weDeliver, values };
  }

  add(name: string, type: string, { values }: Pick<Deal, "values">, more: Values = {}): void {
    const time = clock(Math.floor(this.seconds));
    this.happenings.push({ function: name, type, values: { ...values, processTime: time, queuedTime: time, ...more } });
  }

  order(deal: Deal, more: Values = {}): void {
    this.add("DO", "deliverOrder", deal, { version: "2", pendReason: "-", dueBill: "N", ...more });
    if (more.status !== "P") this.#settle("026000", deal);
  }

  payment(type: string, more: Values, line?: string): void {
    const deal = this.deal(2);
    this.add("PO", type, deal, { activity: null, status: "M", copy: deal.weDeliver ? "E" : null, ...more });
    if (line) this.#settle(line, deal);
  }

  statement(): void {
    const { day, participant } = this.setting;
    for (const [line, description] of Object.entries(STATEMENT)) {
      const { credits, debits } = this.#totals.get(line)!;
      const values = {
        ...{ participant, processDate: day, activity: line.slice(0, 3), subActivity: line.slice(3) },
        ...{ credits: dollars(credits), debits: dollars(debits), netObligation: dollars(credits - debits) },
        ...{ adjustments: "0.00", description, shortDescription: description.split(" ")[0]! },
      };
      this.add("SETA", "detail", { values });
    }
  }

  #settle(line: string, { weDeliver, cents }: Deal): void {
    this.#totals.get(line)![weDeliver ? "credits" : "debits"] += cents;
  }
}

const PENDS = { status: "P", pendReason: "S", pendOrDropReason: "S", action: "0", availableQuantity: "0" };

/** Each adds at most three messages, counting the drop that a pending order may end in. */
const EVENTS: readonly ((day: Day, setting: Setting) => void)[] = [
  (day): void => day.order(day.deal()),
  (day): void => {
    const deal = day.deal(100, true);
    day.order(deal, PENDS);
    day.pending.push(deal);
  },
  (day): void => {
    const deal = day.deal(100, false);
    for (const status of "WA")
      day.add("RAD", "notice", deal, { status, radType: "R", period: "P1", transactionType: "3" });
    day.order(deal, { rad: "R" });
  },
  (day): void => day.payment("security", { reason: "S0" }, "078000"),
  (day, setting): void => {
    const option = { reason: "P2", putOrCall: "2", receiptOrRelease: "1", exercisePrice: "50.000000" };
    day.payment("premium", { ...option, expirationDate: addDays(setting.day, 30) }, "082000");
  },
  (day): void => day.payment("acats", { reason: "791", action: "+", inputSource: "PCAT" }),
  (day): void => day.add("DROP", "pledge", day.deal(100, true), { activity: "054", dropReason: "C" }),
  (day): void => day.order(day.deal(), { version: "1" }),
  (day): void => day.order(day.pending.pop()!, { status: "X" }),
];

/** After one of each event, most are plain deliver orders. */
const USUAL = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 5, 6, 7, 8, 8];

/** Just so many messages. From 20 on, every type is among them. */
export function settlementDay(count: number, setting: Setting): Happening[] {
  const day = new Day(setting);
  const closing = count >= 20 ? Object.keys(STATEMENT).length : 0;
  const room = (): number => count - closing - day.pending.length - day.happenings.length;
  for (let turn = 0; room() > 0; turn++) {
    day.seconds = OPENS_AT + ((CUTOFF_AT - OPENS_AT) * day.happenings.length) / count;
    let event = turn < EVENTS.length - 1 ? turn : setting.random.pick(USUAL);
    if (room() < 3 || (event === EVENTS.length - 1 && day.pending.length < 2)) event = 0;
    EVENTS[event]!(day, setting);
  }
  day.seconds = CUTOFF_AT;
  const dropped = { droppedIn: "P", pendOrDropReason: "S", dropCode: "C", dropReason: "S" };
  for (const deal of day.pending) day.add("DROP", "deliverOrder", deal, dropped);
  day.seconds += 35 * 60;
  if (closing > 0) day.statement();
  return day.happenings;
}
