import { findLayout } from "../../catalog/index.js";
import { UsageError } from "../../errors.js";
import { didYouMean } from "../../nearest.js";
import { filesByLayout, removeLayout, storedLayouts } from "../../recovery/layouts.js";
import { audited } from "../../service/journal/audit.js";
import { layoutStatus } from "../../service/status/layouts.js";
import type { JournalFlags } from "../flags.js";
import { print, printJsonLines } from "../output.js";
import { glanceAtJournal, tendJournal } from "../with-journal.js";
import { layoutTable } from "./status.js";

export function list(flags: JournalFlags): Promise<void> {
  return glanceAtJournal(flags, async (context) => {
    const all = await layoutStatus(context);
    if (flags.json) return printJsonLines(all);
    return all.length > 0 ? print(layoutTable(all).trimStart()) : context.log.info("No layouts are stored.");
  });
}

export function remove(spelling: string, flags: JournalFlags & { force?: boolean }): Promise<void> {
  return tendJournal(flags, async (context) => {
    const { config, log } = context;
    const name = await audited(context, async (sql, note) => {
      const stored = await storedLayouts(sql);
      const found =
        stored.find((each) => each.name === spelling) ??
        stored.find((each) => each.name.toUpperCase() === spelling.toUpperCase());
      if (!found)
        throw new UsageError(
          `No layout named "${spelling}" is stored.${didYouMean(
            spelling,
            stored.map((each) => each.name),
          )} \`dtclink layouts list\` shows those that are.`,
        );
      const needing = findLayout(found.name)
        ? undefined
        : (await filesByLayout(sql)).find((each) => each.function === found.name);
      if (needing && !flags.force)
        throw new UsageError(
          `${needing.files} files in the journal have no other layout than ${found.name}, and a consumer or a search would stop at them. Bind another copybook to it, or give --force.`,
        );
      await removeLayout(sql, found.name);
      await note({ act: "remove layout", subject: `layout ${found.name}`, details: { force: flags.force } });
      return found.name;
    });
    log.info(
      `${name} is removed. Records that have been delivered stay as they are; \`dtclink replay\` delivers them again.`,
    );
    if (config.copybooks.some((each) => each.function === name))
      log.warn(
        `The config binds a copybook to ${name}, so the next command that takes in or delivers will store it again.`,
      );
  });
}
