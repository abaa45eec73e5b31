/** Made-up ISO 15022 messages: deliver orders of each kind, the confirmations MT544 to MT547, and MT548 in each of its forms. */
import { cusipCheckDigit, isIsin } from "../catalog/check-digits.js";
import { defaultAscii, defaultEbcdic } from "../codec/code-page.js";
import { UsageError } from "../errors.js";
import type { ConfirmationName } from "../iso15022/confirmation.js";
import { CONFIRMATIONS, isConfirmation } from "../iso15022/confirmation.js";
import type { DeliverOrderName } from "../iso15022/deliver-order/read.js";
import { ADR, FED, IPO, KINDS, isDeliverOrder } from "../iso15022/deliver-order/read.js";
import { deliverOrderText } from "../iso15022/deliver-order/text.js";
import type { Mt548Form } from "../iso15022/mt548.js";
import type { Lines } from "../iso15022/write.js";
import { sequence } from "../iso15022/write.js";
import { Random } from "./random.js";
import type { SampleOptions } from "./sample/files.js";

const OURS = "00000161";
const FORMS: readonly Mt548Form[] = ["long", "accounting", "short", "iprc", "confirmation"];

export const hasIsoSamples = (name: string): boolean =>
  name === "MT548" || isDeliverOrder(name) || isConfirmation(name);

interface Delivery {
  readonly random: Random;
  /** YYYYMMDD and hhmmss. */
  readonly day: string;
  readonly time: string;
  readonly number: string;
  readonly isin: string;
  readonly quantity: string;
  readonly amount: string;
  readonly contra: string;
}

function delivery(random: Random, day: string, index: number, count: number): Delivery {
  const body = `${random.digits(6)}10`;
  const isins = Array.from("0123456789", (digit) => `US${body}${cusipCheckDigit(body)}${digit}`);
  const hundreds = 1 + random.below(500);
  const second = 8 * 3600 + Math.floor((7 * 3600 * index) / count);
  return {
    random,
    day: day.replaceAll("-", ""),
    time: new Date(second * 1000).toISOString().slice(11, 19).replaceAll(":", ""),
    number: String(index + 1).padStart(8, "0"),
    isin: isins.find(isIsin)!,
    quantity: `UNIT/${hundreds}00,`,
    amount: `USD${hundreds * (500 + random.below(20_000))},00`,
    contra: String(200 + random.below(9000)).padStart(8, "0"),
  };
}

const link = (qualifier: string, reference: string): Lines => sequence("LINK", [`:20C::${qualifier}//${reference}`]);
const imsLink = ({ random }: Delivery): Lines => link("RELA", `D7${random.digits(14)}`);
const ourLink = ({ number }: Delivery, qualifier: string = "TRRF"): Lines => link(qualifier, `DO${number}`);
const party = (...lines: string[]): Lines => sequence("SETPRTY", lines);
const PLACE = party(":95P::PSET//DTCYUS33");

function sides({ contra }: Delivery, side: string): Lines {
  const [deliverer, receiver] = side === "DELI" ? [OURS, contra] : [contra, OURS];
  return [...party(`:95R::DEAG/DTCYPART/${deliverer}`), ...party(`:95R::REAG/DTCYPART/${receiver}`), ...PLACE];
}

function general({ number, day, time }: Delivery, purpose: string, ...rest: Lines[]): Lines {
  return sequence("GENL", [`:20C::SEME//${number}`, `:23G:${purpose}`, `:98C::PREP//${day}${time}`], ...rest);
}

function confirmation(name: ConfirmationName, one: Delivery): Lines[] {
  const { day, isin, quantity, amount } = one;
  const side = CONFIRMATIONS[name];
  const isFree = name === "MT544" || name === "MT546";
  return [
    general(one, "NEWM", imsLink(one), side === "DELI" ? ourLink(one) : []),
    sequence("TRADDET", [`:98A::SETT//${day}`, `:98A::TRAD//${day}`, `:98A::ESET//${day}`, `:35B:ISIN ${isin}`]),
    sequence("FIAC", [`:36B::ESTT//${quantity}`, `:97A::SAFE//${OURS}`]),
    sequence(
      "SETDET",
      [
        ":22F::STCO/DTCY/PTAN",
        `:22F::SETR/DTCYREAS/${one.random.pick(isFree ? ["0000", "0040"] : ["0010", "0020", "0030"])}`,
      ],
      sides(one, side),
      sequence("AMT", [`:19A::ESTT//${isFree ? "USD0," : amount}`]),
    ),
  ];
}

function status(form: Mt548Form, one: Delivery): Lines[] {
  const { random, day, isin, quantity, amount } = one;
  const state = (text: string, ...reason: string[]): Lines =>
    sequence("STAT", [`:25D::${text}`], sequence("REAS", reason));
  const ofDelivery = (...codes: string[]): Lines =>
    general(one, "INST", imsLink(one), ourLink(one), state(`SETT/DTCY/${random.pick(codes)}`));
  const details = (what: string[], kind: string, ...parties: Lines[]): Lines =>
    sequence(
      "SETTRAN",
      [...what, `:97A::SAFE//${OURS}`, `:22F::SETR/${kind}`, ":22H::REDE//DELI", ":22H::PAYM//APMT"],
      [`:98A::SETT//${day}`],
      ...parties,
    );
  const shares = [`:35B:ISIN ${isin}`, `:36B::SETT//${quantity}`];
  switch (form) {
    case "long":
      return [
        ofDelivery("AUTH", "SUBA", "RSUB", "RGRN"),
        details([...shares, `:19A::SETT//${amount}`], "DTCYREAS/0030", sides(one, "DELI")),
      ];
    case "accounting":
      return [ofDelivery("MAKD", "PNDS"), details(shares, "DTCY/SUBS", party(`:95R::DEAG/DTCYPART/${OURS}`), PLACE)];
    case "short":
      return [ofDelivery("AUTH", "XMPT", "RLSD")];
    case "iprc": {
      const rejected = state("IPRC/DTCY/RJCI", ":24B::REJT/DTCY/SIM1", ":70D::REAS//SIMULATED REJECTION");
      return [sequence("GENL", [`:20C::SEME//${one.number}`, ":23G:INST"], ourLink(one, "RELA"), rejected)];
    }
    case "confirmation":
      return [
        general(one, "NEWM", imsLink(one), state("SETT/DTCYSTAT/ACPT", ":24B::PACK/DTCYREAS/CMND")),
        details([":35B:/XX/EXMP", ":36B::SETT//UNIT/25000000,"], "DTCYFUND/PART"),
      ];
  }
}

function deliverOrder(name: DeliverOrderName, one: Delivery, index: number): string {
  const kinds = Object.keys(KINDS[name]);
  const kind = kinds[index % kinds.length]!;
  const reference = `DO${one.number}`;
  return deliverOrderText(name, {
    ...{ sender: OURS, deliverer: OURS, safekeepingAccount: OURS, recipient: one.contra, receiver: one.contra },
    ...{ submitterKey: reference, senderReference: reference, businessTransaction: kind, reasonCode: "0040" },
    ...{ settlementDate: one.day, isin: one.isin, quantity: one.quantity.replace(/\D/g, "") },
    ...(name === "MT543" && { settlementAmount: one.amount.slice("USD".length).replace(",", ".") }),
    ...(ADR.includes(kind) && { institutionAccount: "EXAMPLE77", institutionBic: "EXMPTWTPXXX" }),
    ...(IPO.includes(kind) && { buySell: "BUYX" }),
    ...(FED.includes(kind) && { abaNumber: "999999992", abaSubAccount: "EXAMPLE CUSTODY" }),
  });
}

/** Messages one after another. The kinds of an order, and the forms of an MT548, come in turn. */
export function sampleIsoFile(name: string, { form, count, seed, day, page }: SampleOptions): Iterable<Buffer> {
  if (form !== "ndm" && form !== "ftp")
    throw new UsageError(`${name} is text, so its form is ndm, in EBCDIC, or ftp, in ASCII.`);
  const encoding = page ?? (form === "ftp" ? defaultAscii() : defaultEbcdic());
  const random = new Random(seed);
  function* messages(): Generator<Buffer> {
    for (let index = 0; index < count; index++) {
      const one = delivery(random, day, index, count);
      if (isDeliverOrder(name)) {
        yield encoding.encode(`${deliverOrder(name, one, index)}\r\n`);
        continue;
      }
      const [date, minute] = [one.day.slice(2), one.time.slice(0, 4)];
      const header = [
        `{1:F01${OURS}X   0000${one.number.slice(2)}}`,
        `{2:O${name.slice(2)}${minute}${date}DTCYUS33X   0000000000${date}${minute}N}`,
        `{3:{113:0301}{108:${one.number.padStart(16, "0")}}{115:${one.time.replace(/\d\d/g, "$&.")}00}}{4:`,
      ];
      const body = isConfirmation(name) ? confirmation(name, one) : status(FORMS[index % FORMS.length]!, one);
      yield encoding.encode([header.join(""), ...body.flat(), "-}", ""].join("\r\n"));
    }
  }
  return messages();
}
