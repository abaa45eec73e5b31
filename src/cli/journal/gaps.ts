import { UsageError } from "../../errors.js";
import { describeGap } from "../../messages/intake.js";
import { closeGap, openGaps } from "../../recovery/messages/gaps.js";
import { releaseHeld } from "../../recovery/messages/held.js";
import { deliveryFromHere } from "../../service/consumers/problems.js";
import { audited } from "../../service/journal/audit.js";
import { gapStatus } from "../../service/status/watched.js";
import type { JournalFlags } from "../flags.js";
import { print, printJsonLines } from "../output.js";
import { amendJournal, failOnProblems, glanceAtJournal } from "../with-journal.js";
import { gapTable } from "./status.js";

export function list(flags: JournalFlags): Promise<void> {
  return glanceAtJournal(flags, async ({ journal, log }) => {
    const gaps = (await openGaps(journal.database)).map(gapStatus);
    if (flags.json) return printJsonLines(gaps);
    return gaps.length > 0 ? print(gapTable(gaps).trimStart()) : log.info("There are no gaps.");
  });
}

export function accept(id: number, flags: JournalFlags): Promise<void> {
  return amendJournal(flags, async (context) => {
    const {
      journal: { database },
      log,
      now,
    } = context;
    const deliver = await deliveryFromHere(context);
    const gap = await audited(context, async (sql, note) => {
      const closed = await closeGap(sql, id, "accepted", now().toISOString());
      if (closed) await note({ act: "accept gap", subject: `gap ${id}`, details: { missing: describeGap(closed) } });
      return closed;
    });
    if (!gap) throw new UsageError(`There is no open gap ${id}. \`dtclink gaps list\` shows those there are.`);
    log.info(`Gap ${id} is accepted: ${describeGap(gap)}. If those messages do come, they are still delivered.`);

    await releaseHeld(database);
    failOnProblems(await deliver());
  });
}
