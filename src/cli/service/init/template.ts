/** The text of a new config. */
import { stringify } from "yaml";

export interface NewSource {
  /** The lines of its comment. */
  readonly about: readonly string[];
  readonly settings: object;
  /** It lacks something, so it is written as a comment. */
  readonly unfinished?: boolean;
}

function sourceText({ about, settings, unfinished }: NewSource): string {
  const lines = stringify([settings], { lineWidth: 0 }).trimEnd().split("\n");
  const all = [...about.map((line) => `# ${line}`), ...lines.map((line) => (unfinished ? `# ${line}` : line))];
  return `\n${all.map((line) => `  ${line}\n`).join("")}`;
}

export const INBOX = "inbox";

/** `schema` is where an editor finds the JSON Schema. */
export function configText(schema: string, sources: readonly NewSource[]): string {
  return `# yaml-language-server: $schema=${schema}
# dtclink's config. Paths start from this file's folder. After a change, run: dtclink config check

# The edition of the built-in layouts. 2 also decodes settlement messages.
catalog: 2

# The journal: all that has come from DTC, and how far each consumer has got. Back it up.
state: ./state

# Where DTC's data comes from.
sources:
  # A file that is put in this folder is taken in, and then moved to ${INBOX}/done.
  - name: inbox
    kind: folder
    path: ./${INBOX}
    # To get an alarm when a file is late, list those that you expect. \`dtclink layout\` has the names.
    # functions: [DWAP, DWCEOD]
${sources.map(sourceText).join("")}
# Who is told of an alarm. This posts to the Slack or Teams URL in the environment variable CHAT_URL.
# notify: [{ name: chat, kind: webhook, url: { env: CHAT_URL } }]

# Who gets the records.
consumers:
  # Files of JSON Lines: one record a line.
  - name: out
    kind: jsonl
    path: ./out
`;
}
