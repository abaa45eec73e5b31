import type { Edit, InputFunction } from "../../src/catalog/input/edits.js";
import { valueFields } from "../../src/codec/fields.js";
import { INPUT_FUNCTIONS } from "../../src/outbound/functions.js";
import { unreadableCode } from "../../src/outbound/read/values.js";

const INTRODUCTION = `# Edits

<!-- Generated from src/catalog and src/iso15022 by \`npm run docs\`. -->

The rules that \`encode\` and \`submit\` check, with the code that DTC would give. A rule has no code where DTC's guide
gives none. Every value must also fit its field exactly, and be a real date or number where [its layout](layouts.md)
says so. A code that is checked here can still come from DTC, for a cause that needs DTC's own tables.

A rule's name is its field, a point and its check, like \`cusip.checkDigit\`. [\`--waive\`](../guides/sending.md#waiving-a-rule) takes
that name, and sets aside every row of these tables that has it. A check marked "firm" cannot be waived.
`;

const OF_A_DELIVER_ORDER =
  "Only DTC can check that the security is eligible, that the participants exist and the sender may act for the deliverer, whether a participant is a bank, that the reason code is valid at that time of day, and that the submitter's key is new.";

const NO_CODES: Record<string, string> = {
  BDSDEP:
    "Only DTC can check that the participant, CUSIP, boxes, accounts and document types exist, that a re-route or a trailing document has its original, and that the paper matches its records. It answers through BDSERR.",
  MT530:
    "Only DTC can check that the transactions, security or acronym exist and are in a state to take the command, that the sender may give it, that the submitter's key is new, and that the cutoff has not passed.",
  MT542: OF_A_DELIVER_ORDER,
  MT543: OF_A_DELIVER_ORDER,
};

/** Codes for what dtclink writes itself, or refuses with no code: control records, constants and signs. */
const PREVENTED: Record<string, RegExp> = {
  ANEINP: /^AAAB/,
  CF2DAR: /^(TLR|HDR[134578]|HDR6:1|DAT1:|DAT7:3|CTL:(100|111|445|600|777|8..|997|998))/,
  DRSDOI: /^AAAB/,
  IIDATA: /^GABO9AAE/,
  MMICDI: /^(GAAY|EAAG|EAAL)/,
};

const quoted = (names: Iterable<string>): string => [...names].map((name) => `\`${name}\``).join(", ");

const checkOf = ({ name, field, firm }: Edit): string => `\`${name.slice(field.length + 1)}\`${firm ? ", firm" : ""}`;

function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return [...groups.values()];
}

/** Fields with the same rule share a row, and record types with the same rules share a table. */
function tables({ edits }: InputFunction): string[] {
  const typesOf = (rule: Edit): string => quoted(Object.keys(edits).filter((type) => edits[type]!.includes(rule)));
  return groupBy([...new Set(Object.values(edits).flat())], typesOf).map((rules) => {
    const rows = groupBy(rules, (rule) => `${checkOf(rule)} ${rule.says} ${rule.code}`).map(
      (alike) =>
        `| ${quoted(alike.map(({ field }) => field))} | ${checkOf(alike[0]!)} | ${alike[0]!.says} | ${alike[0]!.code ?? ""} |`,
    );
    return [`In ${typesOf(rules[0]!)}:\n`, "| Field | Check | Rule | Code |\n|---|---|---|---|", ...rows].join("\n");
  });
}

function unreadableCodes(input: InputFunction): string[] {
  const fields = input.dtc.records
    .filter(({ type }) => input.types.includes(type))
    .flatMap((type) => valueFields(type.fields))
    .flatMap((each) => (each[1].kind === "repeat" ? valueFields(each[1].fields) : [each]));
  return fields.flatMap(([name, field]) =>
    ["?", "2026-13-01", "2026-02-30"].flatMap((given) => unreadableCode(input, name, field, given) ?? []),
  );
}

function section(input: InputFunction): string {
  const { name, title, errorCodes = {} } = input.dtc;
  const ruled = Object.values(input.edits).flatMap((rules) => rules.map(({ code }) => code));
  const others = Object.keys(errorCodes).filter((code) => !ruled.includes(code));
  const unreadable = others.filter((code) => unreadableCodes(input).includes(code));
  const prevented = others.filter((code) => !unreadable.includes(code) && PREVENTED[name]?.test(code));
  const rows = others
    .filter((code) => !unreadable.includes(code) && !prevented.includes(code))
    .map((code) => `| ${code} | \`${errorCodes[code]!.field}\` | ${errorCodes[code]!.message} |`);
  return [
    `## ${name}`,
    `${title}.`,
    `### ${name}: checked here`,
    ...tables(input),
    unreadable.length > 0 && `For a value that cannot be read: ${unreadable.join(", ")}.`,
    prevented.length > 0 && `Ruled out by the way the records are built: ${prevented.join(", ")}.`,
    ...Object.entries(input.cautions ?? {}).map(([type, cautions]) =>
      [`Warnings, in \`${type}\`:\n`, ...cautions.map(({ field, says }) => `- \`${field}\` ${says}.`)].join("\n"),
    ),
    `### ${name}: left to DTC`,
    NO_CODES[name] ?? ["| Code | Field | Meaning |\n|---|---|---|", ...rows].join("\n"),
  ]
    .filter(Boolean)
    .join("\n\n");
}

export function editReference(): string {
  const index = INPUT_FUNCTIONS.map(({ dtc: { name } }) => `[${name}](#${name.toLowerCase()})`).join(", ");
  return `${[`${INTRODUCTION}\n${index}`, ...INPUT_FUNCTIONS.map(section)].join("\n\n")}\n`;
}
