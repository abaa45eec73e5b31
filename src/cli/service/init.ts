import { lstatSync, statSync } from "node:fs";
import { mkdir, writeFile } from "node:fs/promises";
import { dirname, join, relative, resolve } from "node:path";
import { isatty } from "node:tty";
import { fileURLToPath } from "node:url";
import { DEFAULT_FILE, unreadConfigs } from "../../config/file.js";
import { UsageError } from "../../errors.js";
import { SCHEMA_URL } from "../schema-url.js";
import { say } from "../terminal.js";
import { INBOX, configText } from "./init/template.js";

/** A package that is installed below the config moves with it. */
function schemaFrom(folder: string): string {
  const path = relative(folder, fileURLToPath(SCHEMA_URL));
  return /^\w[\w./-]*$/.test(path) ? `./${path}` : SCHEMA_URL.href;
}

export async function init(flags: { config?: string; defaults?: boolean }): Promise<void> {
  const { config: file = DEFAULT_FILE } = flags;
  if (lstatSync(file, { throwIfNoEntry: false }))
    throw new UsageError(`${file} exists already, and is left as it is. To write another, give --config FILE.`);
  const folder = dirname(resolve(file));
  const inbox = join(folder, INBOX);
  if (lstatSync(inbox, { throwIfNoEntry: false }) && !statSync(inbox, { throwIfNoEntry: false })?.isDirectory())
    throw new UsageError(`${inbox} is not a folder, and is left as it is. Move it, or run \`init\` in another folder.`);
  const asks = !flags.defaults && isatty(0) && isatty(2);
  const sources = asks ? await (await import("./init/questions.js")).askForSources() : [];
  await mkdir(inbox, { recursive: true });
  // The file may have been made while the questions were open.
  await writeFile(file, configText(schemaFrom(folder), sources), { flag: "wx" });
  say(`Wrote ${file}. Files that you put in ${join(dirname(file), INBOX)} will be taken in.`);
  for (const { about } of sources) for (const line of about.slice(1)) say(line);
  for (const line of unreadConfigs(flags.config)) say(`warning: ${line}`);
  const command = flags.config === undefined ? "dtclink" : `dtclink --config ${file}`;
  say(`Next: \`${command} config check\`, and then \`${command} run\`.`);
}
