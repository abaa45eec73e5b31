import { submissionStatus } from "../../service/sending/status.js";
import type { SubmitOptions } from "../../service/sending/submit.js";
import { submit as submitRows } from "../../service/sending/submit.js";
import type { JournalFlags } from "../flags.js";
import { printJsonLines } from "../output.js";
import { withJournal } from "../with-journal.js";
import { rowsOf } from "./rows-argument.js";

export function submit(name: string, path: string, flags: SubmitOptions & JournalFlags): Promise<void> {
  return withJournal(flags, async (context) => {
    const submission = await submitRows(context, name, rowsOf(path), flags);
    if (flags.json) await printJsonLines([submissionStatus(submission)]);
    if (submission.state !== "sent" && submission.state !== "accepted")
      process.exitCode = submission.state === "queued" ? 3 : 1;
  });
}
