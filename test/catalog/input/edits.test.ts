import { describe, expect, it } from "vitest";
import { encoderFor } from "../../../src/outbound/encode.js";
import { INPUT_FUNCTIONS } from "../../../src/outbound/functions.js";
import { OPTIONS, faultsOf } from "../../support/encoding.js";
import { ORDERS, ORDER_CASES } from "./deliver-order-cases.js";
import { COMMAND, EDIT_CASES, SETS } from "./edit-cases.js";
import { inputOf } from "./guide-records.js";

const MESSAGES = { MT530: { type: "command", fields: COMMAND }, ...ORDERS };
const baseOf = (name: string) => (name in MESSAGES ? [structuredClone(MESSAGES[name])] : inputOf(name));
const recordOf = (name: string, type: string) => baseOf(name).find((record) => record.type === type);

function parseCase(name: string, type: string, text: string) {
  const [changes, answer] = text.split(">").map((side) => side.trim().split(/\s+/));
  const order = changes.find((change) => change.startsWith("@"));
  const records =
    order
      ?.slice(1)
      .split(",")
      .map((each) => recordOf(name, each)) ?? baseOf(name);
  let first: string;
  for (const change of changes.filter((each) => each.includes("="))) {
    const [, prepares, other, group, field, given] = /^(\+?)(?:(\w+)\.)?(?:(\w+)\/)?(\w+)=(.*)$/.exec(change);
    const { fields } = records.findLast((record) => record.type === (other ?? type));
    (group ? fields[group][0] : fields)[field] = given.startsWith("[") ? JSON.parse(given) : given.replaceAll("_", " ");
    if (!prepares) first ??= field;
  }
  const options = changes.includes("anonymous") ? { signon: undefined, addressee: undefined } : {};
  const [code, field = first] = answer.reverse();
  return { title: `${type}: ${text.slice(-120)}`, records, options, field, code };
}

function casesOf(name: string) {
  const written = { ...EDIT_CASES, ...ORDER_CASES }[name].flatMap(([type, table]) =>
    table
      .split(/[;\n]/)
      .filter((text) => text.trim() !== "")
      .flatMap((text) => {
        const choices = /\w+(\|\w+)+/.exec(text)?.[0];
        return (choices?.split("|").map((field) => text.replace(choices, field)) ?? [text]).map((each) =>
          parseCase(name, type, each.trim()),
        );
      }),
  );
  const sets = (name === "IIDATA" ? SETS : []).map(([title, answer, rows]) => {
    const [code, field] = answer.split(" ").reverse();
    return {
      title,
      code,
      field,
      records: rows.map(([type, more]) => ({ type, fields: { ...recordOf(name, type).fields, ...more } })),
    };
  });
  return [{ title: "the guide's records", records: baseOf(name), code: "ok" }, ...written, ...sets];
}

/** Runs a case, and notes which edits gave the expected fault, and which let sound input through. */
async function run(input, { records, options, field, code }) {
  const [failed, passed] = [[], []];
  const watch = (rule) => ({
    ...rule,
    fails(values, scope) {
      const fails = rule.fails(values, scope);
      (fails ? failed : passed).push(rule);
      return fails;
    },
  });
  const edits = Object.fromEntries(Object.entries(input.edits).map(([type, rules]) => [type, rules.map(watch)]));
  const encoder = encoderFor({ ...input, edits }, { ...OPTIONS, ...options });
  records.forEach((record, index) => encoder.batch.addRecord(index + 1, record));
  const faults = await faultsOf(() => encoder.finish());
  const expected = faults.filter((fault) => fault.field === field && (fault.code ?? "-") === code);
  return {
    answers: faults.map((fault) => `${fault.field} ${fault.code ?? "-"}`),
    failed: failed.filter((rule) =>
      expected.some(
        (fault) => fault.rule === rule.name && fault.code === rule.code && fault.message.startsWith(rule.says),
      ),
    ),
    passed: faults.length === 0 ? passed : [],
  };
}

describe.each(INPUT_FUNCTIONS.map((input) => [input.dtc.name, input] as const))("%s", (name, input) => {
  const cases = casesOf(name);
  const rules = [...new Set(Object.values(input.edits).flat())];

  it.each(cases.map((each) => [each.title, each]))("%s", async (_, each) => {
    const { answers } = await run(input, each);
    if (each.code === "ok") expect(answers).toEqual([]);
    else expect(answers).toContain(`${each.field} ${each.code}`);
  });

  it("has a failing case and a passing case for every edit", async () => {
    const runs = await Promise.all(cases.map((each) => run(input, each)));
    const untried = (outcome: string) => {
      const seen = new Set(runs.flatMap((each) => each[outcome]));
      return rules.filter((rule) => !seen.has(rule)).map(({ field, says }) => `never ${outcome}: ${field} ${says}`);
    };
    expect([...untried("failed"), ...untried("passed")]).toEqual([]);
  });

  it("names each rule for its field, and lets no firm rule share a name with one that can be waived", () => {
    expect(rules.filter(({ name, field }) => !new RegExp(`^${field}\\.[a-z][\\w.]+$`).test(name))).toEqual([]);
    const firm = rules.filter((rule) => rule.firm).map((rule) => rule.name);
    expect(rules.filter((rule) => !rule.firm && firm.includes(rule.name))).toEqual([]);
  });

  it("gives only codes of DTC's table", () => {
    expect(rules.filter(({ code }) => code !== null && !(code in input.dtc.errorCodes))).toEqual([]);
  });
});
