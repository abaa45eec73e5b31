/** Compiled, never run: what a user's editor must be able to see through the built package. */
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
