import { expect, it } from "vitest";
import { MESSAGE_FUNCTIONS } from "../../../src/catalog/index.js";
import { decodeStream } from "../../../src/index.js";
import { sampleMailbox } from "../../../src/simulator/mdh/mailbox.js";
import { SAMPLE_FORMS } from "../../../src/simulator/sample/forms.js";
import { sampleMessageFile } from "../../../src/simulator/settlement/messages.js";
import { collect } from "../../support/bytes.js";

const day = "2026-12-18";
const cents = (amount: string) => BigInt(amount.replace(".", ""));

it.each([20, 500])("makes a day of %i messages that hangs together", async (messages) => {
  const mailbox = sampleMailbox({ messages, seed: 1, user: "00000161", day, settlement: true });
  const records = await collect(decodeStream(mailbox.map(({ body }) => body)));
  const of = (name: string) => records.filter((each) => each.function === name).map(({ fields }) => fields);
  expect(records.filter(({ problems }) => !problems)).toHaveLength(messages);
  expect(new Set(records.map((each) => `${each.function} ${each.type}`)).size).toBe(8);
  const times = records.flatMap(({ fields }) => fields.processTime ?? []);
  expect(times).toEqual(times.toSorted());

  const ids = (some) => some.map(({ transactionId }) => transactionId).sort();
  const ended = [
    ...of("DO").filter(({ status }) => status === "X"),
    ...of("DROP").filter(({ deliverer }) => deliverer),
  ];
  expect(ids(ended)).toEqual(ids(of("DO").filter(({ status }) => status === "P")));

  const made = of("DO").filter(({ status }) => status !== "P");
  const net = made.reduce((sum, { amount, side }) => sum + (side === "D" ? cents(amount) : -cents(amount)), 0n);
  expect(cents(of("SETA").find(({ activity }) => activity === "026").netObligation)).toBe(net);
});

it.each(MESSAGE_FUNCTIONS)("writes a file of $name in each form", async (dtc) => {
  for (const form of Object.keys(SAMPLE_FORMS).filter((each) => each !== "cards")) {
    const records = await collect(decodeStream(sampleMessageFile(dtc, { form, count: 6, seed: 1, day })));
    expect(
      records.map((each) => [each.function, each.type, each.problems]),
      form,
    ).toEqual(Array.from({ length: 6 }, (_, at) => [dtc.name, dtc.records[at % dtc.records.length].type, undefined]));
  }
});
