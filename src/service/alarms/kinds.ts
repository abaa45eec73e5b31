/** Every trouble that dtclink raises an alarm for. The runbook has an entry for each. */

export type Severity = "critical" | "warning";

export interface Kind {
  /** The alarm's `kind`, where that is not the key: several troubles with a submission share one. */
  readonly kind?: string;
  readonly severity: Severity;
  readonly title: string;
  readonly next: string;
  /** Its heading in the runbook, as an anchor. */
  readonly entry: string;
}

/** In the order in which they are shown: what can cost money first, and what may mend itself last. */
export const KINDS = {
  journal: {
    severity: "critical",
    title: "The journal cannot be used",
    next: "Make room on the disk, or bring the database back. dtclink then goes on by itself.",
    entry: "a-full-disk-or-a-lost-database",
  },
  "in-doubt": {
    kind: "submission",
    severity: "critical",
    title: "Submission in doubt",
    next: "Do not submit it again. Find out whether it reached DTC, then run `dtclink submissions resolve`.",
    entry: "a-submission-in-doubt",
  },
  rejected: {
    kind: "submission",
    severity: "critical",
    title: "Submission rejected",
    next: "Read its note in `dtclink submissions`, and send again only what DTC refused.",
    entry: "a-rejected-submission",
  },
  submission: {
    severity: "critical",
    title: "Submission needs a person",
    next: "Read its note in `dtclink submissions`. Ask DTC before you send anything again.",
    entry: "other-alarms-on-a-submission",
  },
  answers: {
    severity: "critical",
    title: "DTC's answers are not being read",
    next: "Put right the error that `dtclink status` gives. Until then, do not take `sent` to mean that DTC has not refused.",
    entry: "unread-answers",
  },
  damage: {
    severity: "critical",
    title: "Damage in the journal",
    next: "Run `dtclink verify` to find all of it, then take in a good copy.",
    entry: "damage-in-the-journal",
  },
  parked: {
    severity: "critical",
    title: "Parked after a refusal",
    next: "Put right what was refused, then run `dtclink resume NAME`.",
    entry: "a-failing-or-parked-source-or-consumer",
  },
  held: {
    severity: "critical",
    title: "Messages held back",
    next: "Run `dtclink pickup NAME`. They are delivered once a pickup has run to its end.",
    entry: "held-messages",
  },
  gap: {
    severity: "critical",
    title: "Messages missing",
    next: "Ask DTC to send those numbers again. If it says that there are none, run `dtclink gaps accept ID`.",
    entry: "a-gap",
  },
  missed: {
    severity: "critical",
    title: "Files missed",
    next: "Ask DTC for a copy, and run `dtclink ingest` on it. If DTC never made it, run `dtclink alarms ack ID`.",
    entry: "a-late-or-missed-file",
  },
  lacking: {
    severity: "critical",
    title: "A database lacks records",
    next: "Restore a later backup of that database. If there is none, tell its users, and run `dtclink alarms ack ID`.",
    entry: "a-database-that-lacks-records",
  },
  failing: {
    severity: "warning",
    title: "Failing, and being retried",
    next: "Run `dtclink config check` to try the connection, and put right what it finds.",
    entry: "a-failing-or-parked-source-or-consumer",
  },
  notifier: {
    severity: "warning",
    title: "Notifications not getting through",
    next: "Run `dtclink notify test` to see why. Until it works, watch `dtclink status`.",
    entry: "a-failing-notifier",
  },
  upkeep: {
    severity: "warning",
    title: "Upkeep is failing",
    next: "Put right the error that `dtclink status` gives. If it names no cause, run `dtclink verify`.",
    entry: "failing-upkeep",
  },
  unmatched: {
    severity: "warning",
    title: "Answers that match nothing sent",
    next: "Find out who sent what DTC is answering, then run `dtclink submissions unmatched --seen`.",
    entry: "an-answer-that-matches-nothing",
  },
  quarantine: {
    severity: "warning",
    title: "Data in quarantine",
    next: "Read each reason in `dtclink quarantine list`. Then retry the item, or get it again and dismiss it.",
    entry: "quarantine",
  },
  waiting: {
    severity: "warning",
    title: "Files not taken in",
    next: "Have the transfer run again. If the file is not for dtclink, name it in the source's `exclude`.",
    entry: "a-waiting-file",
  },
  late: {
    severity: "warning",
    title: "Files late",
    next: "Look in `dtclink quarantine list` for a damaged copy. If there is none, have the transfer run again.",
    entry: "a-late-or-missed-file",
  },
} as const satisfies Record<string, Kind>;

export type Trouble = keyof typeof KINDS;
