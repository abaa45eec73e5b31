import type { Edit, InputFunction } from "../../src/catalog/input/edits.js";
import { valueFields } from "../../src/codec/fields.js";
import { INPUT_FUNCTIONS } from "../../src/outbound/functions.js";
import { unreadableCode } from "../../src/outbound/read/values.js";
import type { Page } from "./markdown.js";
import { index, table } from "./markdown.js";

const INTRODUCTION = `An _edit_ is DTC's word for a rule that input must pass. \`encode\` and \`submit\` check the edits that they can before
anything is sent. There is a page for each [function](../glossary.md#function) that DTC takes, with the rules that are checked here and
those that only DTC can check.`;

const LEGEND = `| Column | Meaning |
| --- | --- |
| Field | The fields that the rule applies to |
| Check | With a field's name before it, this is the rule's name, like \`cusip.checkDigit\`. [\`--waive\`](../../guides/sending.md#waiving-a-rule) takes that name, and sets aside every row that has it. A check marked "firm" cannot be waived |
| Rule | What the value must be |
| Code | The error code that DTC would give. It is blank where DTC's guide has none |

Every value must also fit its field exactly, and be a real date or number where [its layout](../layouts/README.md) says so. DTC can still
return a code that is checked here, for a cause that shows only in its own tables.`;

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
    const rows = groupBy(rules, (rule) => `${checkOf(rule)} ${rule.says} ${rule.code}`).map((alike) => [
      quoted(alike.map(({ field }) => field)),
      checkOf(alike[0]!),
      alike[0]!.says,
      alike[0]!.code ?? "",
    ]);
    return `In ${typesOf(rules[0]!)}:\n\n${table(["Field", "Check", "Rule", "Code"], rows)}`;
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

function page(input: InputFunction): Page {
  const { name, title, errorCodes = {} } = input.dtc;
  const ruled = Object.values(input.edits).flatMap((rules) => rules.map(({ code }) => code));
  const others = Object.keys(errorCodes).filter((code) => !ruled.includes(code));
  const unreadable = others.filter((code) => unreadableCodes(input).includes(code));
  const prevented = others.filter((code) => !unreadable.includes(code) && PREVENTED[name]?.test(code));
  const rows = others
    .filter((code) => !unreadable.includes(code) && !prevented.includes(code))
    .map((code) => [code, `\`${errorCodes[code]!.field}\``, errorCodes[code]!.message]);
  const parts = [
    `# ${name} edits`,
    `${title}. [Its layout](../layouts/${name.toLowerCase()}.md) describes the fields, and [Edits](README.md#reading-the-tables) explains the columns.`,
    "## Checked here",
    ...tables(input),
    unreadable.length > 0 && `For a value that cannot be read: ${unreadable.join(", ")}.`,
    prevented.length > 0 && `Ruled out by the way the records are built: ${prevented.join(", ")}.`,
    ...Object.entries(input.cautions ?? {}).map(([type, cautions]) =>
      [`Warnings, in \`${type}\`:\n`, ...cautions.map(({ field, says }) => `- \`${field}\` ${says}.`)].join("\n"),
    ),
    "## Left to DTC",
    NO_CODES[name] ?? table(["Code", "Field", "Meaning"], rows),
  ];
  return [name.toLowerCase(), parts.filter((part) => part !== false)];
}

export function editPages(): Page[] {
  const contents = [
    "# Edits",
    INTRODUCTION,
    index(INPUT_FUNCTIONS.map(({ dtc }) => dtc)),
    "## Reading the tables",
    LEGEND,
  ];
  return [["README", contents], ...INPUT_FUNCTIONS.map(page)];
}
