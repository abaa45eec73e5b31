/** One message about alarms, and what sends it. */

export type NoticeEvent = "raised" | "acknowledged" | "cleared" | "test";

export interface NoticedAlarm {
  readonly id: string;
  readonly kind: string;
  readonly severity: string;
  readonly group: string;
  readonly title: string;
  readonly message: string;
  readonly next: string;
  readonly runbook: string;
}

export interface Notice {
  /** The same on every try, so that a receiver can drop a repeat. */
  readonly id: string;
  readonly event: NoticeEvent;
  /** That of its worst alarm. */
  readonly severity: string;
  readonly at: string;
  readonly host: string;
  /** One line. */
  readonly subject: string;
  /** All of it, for a person to read. */
  readonly text: string;
  readonly alarms: readonly NoticedAlarm[];
  /** How many alarms are left out of `alarms`, to keep it small. */
  readonly omitted: number;
}

export interface Notifier {
  /** Resolves once the other side has taken it: to a complaint, if that was only for some of its recipients. */
  send(notice: Notice): Promise<string | undefined>;
  /** Tells nobody anything. Resolves to what was tried. */
  check(): Promise<string>;
}
