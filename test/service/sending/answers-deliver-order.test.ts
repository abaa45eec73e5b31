import { expect, it } from "vitest";
import { mt548 } from "../../support/dtc-answers.js";
import { testOutbox } from "../../support/outbox.js";

const order = (more = {}) =>
  JSON.stringify({
    ...{ senderReference: "REF1", submitterKey: "KEY1", settlementDate: "2026-12-21", isin: "US0378331005" },
    ...{ quantity: "100", reasonCode: "30", receiver: "352", ...more },
  });
const VALUED = { settlementAmount: "10.505" };
const OURS = { links: ["RELA//IMS1", "TRRF//REF1"] };

function confirmation(type: string, more = {}) {
  const { isin = "US0378331005", quantity = "100", amount = "10,51", deliverer = "00000161", purpose = "NEWM" } = more;
  return `{1:F0100000161X   0000000000}{2:O${type}1201261221DTCYUS33X   00000000002612211201N}{3:{113:0301}{108:0001000001000000}}{4:
    :16R:GENL|:20C::SEME//T9|:23G:${purpose}|:16R:LINK|:20C::TRRF//REF1|:16S:LINK|:16S:GENL
    :16R:TRADDET|:35B:ISIN ${isin}|:16S:TRADDET|:16R:FIAC|:36B::ESTT//UNIT/${quantity},|:16S:FIAC
    :16R:SETDET|:16R:SETPRTY|:95R::DEAG/DTCYPART/${deliverer}|:16S:SETPRTY
    :16R:AMT|:19A::ESTT//USD${amount}|:16S:AMT|:16S:SETDET|-}`.split(/\||\n */);
}

async function after(records: string[]) {
  const { send, answer, alarms } = await testOutbox();
  await send("MT543", order(VALUED));
  const [{ state }] = await answer(records);
  return [state, ...(await alarms()).map(({ kind }) => kind)].join(" ");
}

it.each([
  ["SETT/DTCY/MAKD", OURS, "accepted"],
  ["SETT/DTCY/MAKD", { key: "KEY1" }, "accepted"],
  ["SETT/DTCY/RGRN", OURS, "sent"],
  ["SETT/DTCY/XPRS", OURS, "sent submission"],
  ["SETT/XXXX/MAKD", OURS, "sent submission"],
  ["SETT/DTCY/RJCT", OURS, "rejected submission"],
  ["SETT/DTCY/PDRP", OURS, "rejected submission"],
  ["IPRC/DTCY/RJCI", { links: ["RELA//REF1"] }, "rejected submission"],
  ["IPRC/DTCY/RJCI", { links: ["RELA//REF2"] }, "sent unmatched"],
  ["IPRC/DTCY/UNPR", { links: ["RELA//REF1"], reason: [":24B::REJT/DTCY/GAAA"] }, "sent submission"],
  ["SETT/DTCY/MAKD", { links: ["RELA//REF1"] }, "sent"],
  ["SETT/DTCY/MAKD", { ...OURS, party: "00000162" }, "sent"],
  ["SETT/DTCYSTAT/ACPT", { key: "KEY1" }, "sent unmatched"],
])("after the status %s with %j, an order is %s", async (status, found, outcome) => {
  expect(await after(mt548(status, found))).toBe(outcome);
});

it.each([
  ["547", {}, "accepted"],
  ["545", {}, "sent"],
  ["547", { isin: "US5949181045" }, "sent"],
  ["547", { deliverer: "00000352" }, "sent"],
  ["547", { quantity: "40" }, "sent submission"],
  ["547", { amount: "10,52" }, "sent submission"],
  ["547", { quantity: "4X" }, "sent submission"],
  ["547", { amount: "1O,51" }, "sent submission"],
  ["547", { purpose: "RVSL" }, "sent submission"],
])("after an MT%s with %j, an order is %s", async (type, more, outcome) => {
  expect(await after(confirmation(type, more))).toBe(outcome);
});

it("lets one status answer both an order and the command that authorized it", async () => {
  const { send, answer } = await testOutbox();
  await send("MT542", order());
  const command = { senderReference: "C1", command: "AUTH", scope: "LIST", referenceType: "RELA", reference: "IMS1" };
  await send("MT530", JSON.stringify(command));
  expect(await answer(mt548("SETT/DTCY/MAKD", OURS))).toMatchObject([{ state: "accepted" }, { state: "accepted" }]);
});

it("gives an answer to only one of a free and a valued order with the same reference", async () => {
  const { send, answer } = await testOutbox();
  await send("MT542", order());
  await send("MT543", order(VALUED));
  expect(await answer(confirmation("546", { amount: "0," }))).toMatchObject([{ state: "accepted" }, { state: "sent" }]);
});

it("knows a Canadian security under its US ISIN", async () => {
  const { send, answer } = await testOutbox();
  await send("MT543", order({ ...VALUED, isin: "CA7800871021" }));
  expect(await answer(confirmation("547", { isin: "US7800871028" }))).toMatchObject([{ state: "accepted" }]);
});

it("refuses an order that stands, when it comes again among new ones", async () => {
  const { send, collect } = await testOutbox();
  await send("MT542", order());
  const both = `${order()}\n${order({ senderReference: "REF2", submitterKey: "KEY2" })}`;
  await expect(send("MT542", both)).rejects.toThrow(/Record 1 is in submission 1. Submit only the new/);
  await send("MT542", order({ settlementDate: "2026-12-22" }));
  expect(collect()).toHaveLength(2);
});

it.each([
  ["MT543", VALUED, "10,51"],
  ["MT542", {}, "0,"],
])("refuses an %s that DTC has confirmed and the journal has forgotten", async (name, more, amount) => {
  const { send, answer, alarms } = await testOutbox();
  await answer(confirmation("547", { amount }));
  expect(await alarms()).toEqual([]);
  await expect(send(name, order(more))).rejects.toThrow(/may have been restored/);
  await send(name, order({ ...more, quantity: "200" }));
});

it.each([{ quantity: "-100" }, { quantity: "100.5" }, { settlementAmount: "-1" }, { settlementAmount: "1.0005" }])(
  "refuses an order with %j",
  async (more) => {
    const { send } = await testOutbox();
    await expect(send("MT543", order({ ...VALUED, ...more }))).rejects.toThrow();
  },
);

it("sends a test only to the test region, and an order only once", async () => {
  const { send } = await testOutbox();
  await expect(send("MT542", order(), { mode: "test" })).rejects.toThrow(/carries no mode/);
  await send("MT542", order());
  await expect(send("MT542", order())).rejects.toThrow(/--again/);
});
