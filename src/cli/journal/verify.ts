import { UsageError } from "../../errors.js";
import { deliveryFromHere } from "../../service/consumers/problems.js";
import { acceptLoss, verify as verifyAll } from "../../service/journal/verify.js";
import type { JournalFlags } from "../flags.js";
import { printJsonLines } from "../output.js";
import { failOnProblems, lookAtJournal, requireJournal, withJournal } from "../with-journal.js";

export async function verify(flags: JournalFlags & { acceptLoss?: number }): Promise<void> {
  await requireJournal(flags);
  const { acceptLoss: id } = flags;
  if (id !== undefined) {
    return withJournal(flags, async (context) => {
      const deliver = await deliveryFromHere(context);
      if (!(await acceptLoss(context, id)))
        throw new UsageError(`No damage has the number ${id}. \`dtclink verify\` lists what there is.`);
      failOnProblems(await deliver());
    });
  }
  return lookAtJournal(flags, async (context) => {
    const found = await verifyAll(context);
    if (!found.ok) process.exitCode = 1;
    if (flags.json) await printJsonLines([found]);
  });
}
