/** Compiled, never run: what a user's editor must be able to see through the built package. */
import type { DeliveredRecord } from "dtclink";
import { decodeFile, defineLayout, encode, field, openService, record } from "dtclink";

export const seen: (string | number | boolean | null | undefined)[] = [];

for await (const each of decodeFile("file")) {
  if (each.function === "ELISMD") seen.push(each.fields.transferAgentFee?.length, each.fields.status?.frozen);
  if (each.function === "DWAP07") seen.push(each.fields.cusip);
  if (each.function === "BILBDS") seen.push(each.fields.itemCount?.toFixed());
  if (each.function === "EODMMI" && each.type === "paymentObligation") seen.push(each.fields.paymentRate);
  // @ts-expect-error -- only another record type has this field
  if (each.function === "EODMMI" && each.type === "summary") seen.push(each.fields.paymentRate);
  if (each.function === "MT548") seen.push(each.fields.status, each.fields.parties[0]?.id);
  if (each.type === "unknown") seen.push(each.raw);
}

const layout = defineLayout({ name: "SALES", records: [record("sale", 5, { units: field.count(1, 5) })] });
for await (const each of decodeFile("file", { layout })) {
  if (each.type === "sale") seen.push(each.fields.units?.toFixed());
  // @ts-expect-error -- a count is no string
  if (each.type === "sale") seen.push(each.fields.units?.length);
}

encode("CF2DAR", [{ fields: { cusip: "037833100", paymentAmount: "1.00" } }], { mode: "test" });
// @ts-expect-error -- a payment has no such field
encode("CF2DAR", [{ fields: { quantity: "1" } }], { mode: "test" });
// @ts-expect-error -- the mode has no default
encode("DRSDOI", [], {});

await openService({
  consumers: [
    {
      name: "mine",
      handle: ([first]) => void seen.push(first?.function === "DWAP07" && first.fields.cusip, first?.id),
    },
  ],
});

const service = await openService({
  consumers: [
    {
      name: "narrowed",
      functions: ["DWCEOD"],
      handle([first]) {
        seen.push(first.fields.participantComments, first.source.recordNumber?.toFixed(), first.source.file?.length);
        // @ts-expect-error -- only another function has this field
        seen.push(first.fields.transferAgentFee);
      },
    },
    {
      name: "careful",
      functions: ["DWCEOD"],
      handle([first]) {
        const name: "DWCEOD" = first.function;
        seen.push(name, first.type === "unknown" ? first.raw.length : first.fields.quantity);
      },
    },
    { name: "slices", functions: ["dwap", "DWAP07"], handle: ([first]) => void seen.push(first.fields.contactPhone) },
    { name: "unknown", functions: ["unknown"], handle: ([first]) => void seen.push(first.raw.length) },
    // @ts-expect-error -- raw bytes are kept back
    { name: "redacted", functions: ["unknown"], redact: true, handle: ([first]) => void seen.push(first.raw.length) },
    { name: "own", functions: ["SALES"], handle: ([first]) => void seen.push(first.function === "DWAP07") },
    {
      name: "events",
      functions: ["DWCEOD", "MT548"],
      fileEvents: true,
      handle([first]) {
        // @ts-expect-error -- an event has no fields
        seen.push(first.fields);
        if ("event" in first) seen.push(first.source.recordCount.toFixed());
        else seen.push(first.function === "MT548" ? first.fields.status : first.fields.participantComments);
      },
    },
    { name: "nothing", functions: [], handle: ([first]) => void seen.push(first.id) },
    { name: "no events", fileEvents: false, handle: ([first]) => void seen.push(first.type) },
    {
      name: "annotated",
      functions: ["DWCEOD"],
      handle: (records: DeliveredRecord[]) => void seen.push(records.length),
    },
  ],
});

const names: string[] = ["DWCEOD"];
const kept: DeliveredRecord[] = [];
await openService({
  consumers: names.map((name) => ({ name, functions: names, handle: (all) => void kept.push(...all) })),
});
await openService({ consumers: [{ name: "a", functions: ["ELISMD"], handle: (all) => void kept.push(...all) }] });
await openService({});
await openService({ consumers: names.length > 0 ? [{ name: "a", handle: (all) => void kept.push(...all) }] : [] });
const batchSize: number | undefined = names[0]?.length;
await openService({ consumers: [{ name: "a", functions: names, batchSize, handle: (all) => void kept.push(...all) }] });
// @ts-expect-error -- there is no such key
await openService({ consumers: [{ name: "a", redacted: true, handle() {} }] });

for await (const each of service.search({ functions: ["ELISMD"] })) seen.push(each.fields.transferAgentFee);
for await (const each of service.search()) seen.push(each.function === "MT548" && each.fields.status);
seen.push((await service.submit("CF2DAR", [{ fields: { cusip: "037833100" } }], { to: "dtc", mode: "test" })).state);
// @ts-expect-error -- a payment has no such field
await service.submit("CF2DAR", [{ fields: { quantity: "1" } }], { to: "dtc", mode: "test" });
