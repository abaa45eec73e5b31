/** A user's program, written against this release. It is compiled strictly and run, and is never changed. */
import { deepStrictEqual, ok, rejects, throws } from "node:assert";
import { createReadStream, writeFileSync } from "node:fs";
import type { ByteSource, CopybookOptions, DeliveredRecord, DtcRecord, EncodeOptions, Layout } from "dtclink";
import type { Problem, ReadOptions, RecordOf, Service, ServiceOptions, UnknownRecord } from "dtclink";
import { DataError, InputError, UnavailableError, UsageError } from "dtclink";
import { deblock, decodeFile, decodeStream, defineLayout, encode, field } from "dtclink";
import { loadCopybook, openService, parseCopybook, record } from "dtclink";

async function all<T>(items: AsyncIterable<T>): Promise<T[]> {
  const list: T[] = [];
  for await (const item of items) list.push(item);
  return list;
}

const frame = "0161OCMOPAOCMOPA12/17/2612/17/2618:04:310070000000010001";
const movement = "0042037833100000000000125}594918104000000000125{0161000000422500000125";
writeFileSync("ocmopa.txt", `HDR${frame}\n${movement}\nTRL${frame}\n`);
const options: ReadOptions = { encoding: "ascii", recfm: "lines" };
const source: ByteSource = createReadStream("ocmopa.txt");
const records: DtcRecord[] = await all(decodeFile("ocmopa.txt", options));
deepStrictEqual(await all(decodeStream(source)), records);
const [first] = records;
ok(first?.function === "OCMOPA" && first.type === "movement");
const decrease: string | null = first.fields.decrease;
const problems: readonly Problem[] | undefined = first.problems;
deepStrictEqual([decrease, first.fields.decreasedCusip, problems], ["-1250", "037833100", undefined]);
deepStrictEqual((await all(deblock("ocmopa.txt"))).map(String), [movement]);
deepStrictEqual((await all(deblock("ocmopa.txt", { header: true }))).length, 3);

const sales = defineLayout({
  name: "SALES",
  records: [
    record("sale", 17, {
      mark: field.constant(1, "S"),
      item: field.id(2, 2),
      price: field.packed(4, 3, { scale: 2 }),
      units: field.count(7, 2),
      day: field.date(9, "YYYYMMDD"),
      way: field.code(17, 1, { B: "Buy" }, { about: "Which way" }),
    }),
  ],
});
const sale = { mark: "S", item: "07", price: "-12.50", units: 3, day: "2026-12-18", way: "B" };
const bytes: Buffer = encode(sales, [{ fields: { ...sale, mark: undefined } }]);
deepStrictEqual(bytes.toString("hex"), "e2f0f701250df0f3f2f0f2f6f1f2f1f8c2");
const [read]: (RecordOf<typeof sales> | UnknownRecord)[] = await all(decodeStream([bytes], { layout: sales }));
ok(read?.type === "sale");
const units: number | null = read.fields.units;
deepStrictEqual([units, read.fields.price], [3, "-12.50"]);

const copybook = "       01 SALE.\n          05 ITEM PIC X(3).\n          05 PRICE PIC S9(3)V99 COMP-3.\n";
const how: CopybookOptions = { name: "SALE", dialect: "ibm" };
writeFileSync("sale.cpy", copybook);
for (const layout of [parseCopybook(copybook, how), loadCopybook("sale.cpy", how)] satisfies Layout[]) {
  const [each] = await all(decodeStream([bytes.subarray(0, 6)], { layout }));
  deepStrictEqual(each && "fields" in each && each.fields, { item: "S07", price: "-12.50" });
}

const sending: EncodeOptions = { mode: "test", date: "2026-12-18", signon: "0161", transmissionId: 1, password: "PW" };
const payment = {
  ddaNumber: "40017733",
  ddaName: "FIRST ACCOUNT",
  cusip: "037833100",
  payableDate: "2026-12-21",
  paymentAmount: "100.25",
  paymentType: "D",
};
deepStrictEqual(encode("CF2DAR", [{ fields: payment }], sending).length, 400);
throws(
  () => encode("CF2DAR", [{ fields: { ...payment, cusip: "037833101" } }], sending),
  (error) => error instanceof InputError && error.faults[0]?.row === 1 && error.faults[0].field === "cusip",
);
writeFileSync("cut.txt", `HDR${frame}\n${movement}\n`);
await rejects(all(decodeFile("cut.txt")), (error) => error instanceof DataError && error.place.file === "cut.txt");
await rejects(all(decodeFile("absent")), UsageError);
deepStrictEqual(new UnavailableError("Away.").exitCode, 3);

const delivered: DeliveredRecord[] = [];
const settings: ServiceOptions = {
  config: { state: "state", consumers: [], http: { port: 0 } },
  consumers: [{ name: "mine", functions: ["OCMOPA"], batchSize: 10, handle: (batch) => void delivered.push(...batch) }],
  layouts: [sales],
  log: { info(): void {}, warn(): void {}, error(): void {} },
};
const service: Service = await openService(settings);
const { files, quarantined } = await service.ingest("ocmopa.txt");
deepStrictEqual([files[0]?.records, files[0]?.duplicate, quarantined], [1, false, undefined]);
const name: string | null | undefined = delivered[0]?.source.file;
const creationDate: string | null | undefined = delivered[0]?.source["creationDate"];
deepStrictEqual([delivered.length, name, creationDate], [1, "ocmopa.txt", "2026-12-17"]);
const { url } = await service.start();
deepStrictEqual((await fetch(`${url}healthz`)).status, 200);
const { records: held, consumers } = await service.status();
deepStrictEqual([held, consumers[0]?.lag], [1, 0]);
await service.close();
console.log("It ran to its end.");
