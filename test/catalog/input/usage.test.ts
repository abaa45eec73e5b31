import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { describeLayout } from "../../../src/catalog/describe.js";
import { inputFunction } from "../../../src/outbound/functions.js";
import { dtclink } from "../../support/command.js";
import { checked, faultsOf, linesOf } from "../../support/encoding.js";
import { GUIDE_RECORDS, inputOf, inputWith } from "./guide-records.js";

it.each(Object.keys(GUIDE_RECORDS))("marks each field of %s as `encode` treats it", async (name) => {
  const input = inputFunction(name);
  const { records } = describeLayout({ name, layout: input.dtc, dtc: input.dtc }, input);
  const wrong = [];
  for (const [at, { type, fields: given }] of inputOf(name).entries())
    for (const { name: key, input: usage, position, length } of records.find((each) => each.type === type).fields) {
      const faults = await faultsOf(() => checked(name, inputWith(name, type, { [key]: null })));
      const isRefused = faults.some(({ row, field }) => row === at + 1 && field === key);
      const isFilled = !(key in given) && /[^0 ]/.test(GUIDE_RECORDS[name][at].text.substr(position - 1, length));
      if (
        usage === "required"
          ? !isRefused
          : isRefused
            ? usage !== "sometimes required"
            : isFilled && usage === "optional"
      )
        wrong.push(`${type} ${key} is not ${usage}`);
    }
  expect(wrong).toEqual([]);
});

it("shows an analyst the input, and DTC's answers on request; a program gets both", () => {
  const { stdout } = dtclink(["layout", "CF2DAR"]);
  expect(stdout).toMatch(/ddaNumber +required +id/);
  expect(stdout).toMatch(/cashRate +optional/);
  expect(stdout.match(/^\w+(?= \(\d+ bytes)/gm)).toEqual(["security", "header", "payment", "trailer"]);
  expect(dtclink(["layout", "CF2DAR", "--answers"]).stdout).toContain("rejectedPayment (130 bytes), which DTC sends");
  const [{ records }] = dtclink(["layout", "IIDATA", "--json"]).json();
  expect(records.map(({ role }) => role)).toEqual(["input", "input", "input", "answer"]);
  expect(records[0].fields).toEqual(
    expect.arrayContaining([
      expect.objectContaining({ name: "side", input: "sometimes required", requiredWhen: "transactionType is 1 or 4" }),
      expect.objectContaining({ name: "stepOut", input: "filled in" }),
      expect.objectContaining({ name: "recipient", input: "from DTC" }),
    ]),
  );
});

it("says of a template's columns which are required, beside it or in a row that `encode` passes over", async () => {
  const { stdout, stderr } = dtclink(["layout", "ANEINP", "--format", "csv"]);
  expect(stdout.trim()).toMatch(/^[\w,]+$/);
  expect(stderr).toContain("instruction, required: settlementDate, deliverer, fundType, action, global.");
  expect(stderr).toContain("instruction, filled in: mode, recordSuffix, version, addressee.");
  const noted = dtclink(["layout", "CF2DAR", "--format", "csv", "--notes"]).stdout;
  expect(noted.split("\r\n")[1]).toMatch(/^(\(required\),){3}\(optional\),/);
  const example = readFileSync("examples/input/cf2dar.csv", "utf8");
  expect(linesOf(await checked("CF2DAR", example.replace(/.*\n/, noted)))).toEqual(
    linesOf(await checked("CF2DAR", example)),
  );
});
