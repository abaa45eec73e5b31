/** The jobs that the service does for itself. No source or consumer would show that one of them is failing. */
import type { Health } from "../../recovery/health.js";
import type { Finding } from "./alarm.js";

/** By worker, what is left undone while it fails. */
const UNDONE = {
  answers: "DTC's answers are not being matched to submissions, so a refusal would go unseen.",
  alarms: "Held messages may not be released, and late files may not be logged.",
  "outbox alarms": "Overdue submissions are not being logged.",
  audit: "The audit log is not being copied to the service's log.",
  retention: "Old data is not being pruned, so the journal keeps growing.",
} as const;

export type Chore = keyof typeof UNDONE;

export function failingChores(health: ReadonlyMap<string, Health>): Finding[] {
  return Object.entries(UNDONE).flatMap(([worker, undone]) => {
    const { error, lastSuccess } = health.get(worker) ?? {};
    if (!error) return [];
    return {
      id: `job:${worker.replace(" ", "-")}`,
      trouble: worker === "answers" ? "answers" : "upkeep",
      spell: lastSuccess ?? "",
      message: `${undone} ${error}`,
      summary: `${undone} \`dtclink status\` gives the error.`,
    };
  });
}
