import { loadConfig } from "../../config/load.js";
import { dayInWords, describeSummary } from "../../outbound/summary.js";
import type { Context } from "../../service/context.js";
import { findSource } from "../../service/intake/sources.js";
import type { Plan, SubmitOptions } from "../../service/sending/plan.js";
import { plan } from "../../service/sending/plan.js";
import { submissionStatus } from "../../service/sending/status.js";
import { carryOut, rehearse } from "../../service/sending/submit.js";
import type { JournalFlags } from "../flags.js";
import { print, printJsonLines } from "../output.js";
import { say } from "../terminal.js";
import { lookAtJournal, withJournal } from "../with-journal.js";
import { rowsOf } from "./rows-argument.js";

type Flags = SubmitOptions & JournalFlags & { dryRun?: boolean };

export function submit(name: string, path: string, flags: Flags): Promise<void> {
  // In the wrong folder this fails before a journal is made there.
  findSource(loadConfig(flags.config), flags.to);
  return (flags.dryRun ? lookAtJournal : withJournal)(flags, async (context) => {
    const planned = await plan(context, name, rowsOf(path), flags);
    const { warnings, summary } = planned.checked;
    for (const warning of warnings) context.log.warn(warning);
    if (flags.dryRun) return dryRun(context, planned, flags);
    // A log of JSON stays JSON.
    if (flags.logFormat === "json") context.log.info(describeSummary(summary).join(" "), { summary });
    else describeSummary(summary).forEach((line) => say(line));
    const submission = await carryOut(context, planned);
    if (flags.json) await printJsonLines([submissionStatus(submission)]);
    if (submission.state !== "sent" && submission.state !== "accepted")
      process.exitCode = submission.state === "queued" ? 3 : 1;
  });
}

/** The text comes before the outbox is asked, so that input can be looked over while its function is closed. */
async function dryRun(context: Context, planned: Plan, { json }: Flags): Promise<void> {
  const { checked, route, wanted } = planned;
  const { source, region, day, signon } = wanted;
  const mode = wanted.mode === "T" ? "test" : "production";
  const lines = (...all: string[]): Promise<void> => (json ? Promise.resolve() : print(`${all.join("\n")}\n`));
  await lines(
    ...describeSummary(checked.summary),
    `Day of sending: ${dayInWords(day)}`,
    `Mode: ${mode}`,
    `Signon: ${signon ?? "none"}`,
    `Route: ${source}, to ${route}, in the ${region} region`,
    ...(checked.waived.length > 0 ? [`Waived: ${checked.waived.join(", ")}`] : []),
  );
  const admission = await rehearse(context, planned);
  const transmissionId = admission.transmissionId?.toString().padStart(3, "0") ?? null;
  const finishes = admission.unfinished?.id ?? null;
  await lines(
    ...(transmissionId === null ? [] : [`Transmission id: ${transmissionId}`]),
    ...(finishes === null ? [] : [`It is in the outbox already, as submission ${finishes}, which would be finished.`]),
    "This is a dry run: nothing was queued or sent.",
  );
  const { summary, waived } = checked;
  const warnings = admission.warning ? [...checked.warnings, admission.warning] : checked.warnings;
  const facts = { day, mode, signon, source, route, region, transmissionId, finishes, waived, warnings };
  if (json) await printJsonLines([{ dryRun: true, ...summary, ...facts }]);
}
