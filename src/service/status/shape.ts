/** The keys of `status --json`. */
import type { PickupState } from "../../pickup/progress.js";
import type { Region } from "../../recovery/region.js";
import type { Acknowledgement, Alarm } from "../alarms/alarm.js";
import type { WaitingFile } from "../intake/waiting.js";
import type { SubmissionStatus } from "../sending/status.js";

export interface FileStatus {
  readonly entry: number;
  readonly region: Region;
  readonly function: string;
  readonly creationDate: string | null;
  readonly records: number;
  readonly source: string;
  readonly file: string;
  readonly receivedAt: string;
}

export interface GapStatus {
  readonly id: number;
  readonly source: string;
  readonly controlNumber: string;
  readonly account: string;
  readonly destination: string;
  /** The first and last sequence numbers that are missing. */
  readonly first: string;
  readonly last: string;
  readonly noticedAt: string;
  readonly asks: number;
}

export interface HealthStatus {
  readonly lastSuccess: string | null;
  /** Of its last turn, or null if that went well. */
  readonly error: string | null;
  /** It waits for a person. */
  readonly parked: boolean;
}

export function troubleOf({ parked, error }: HealthStatus): "parked" | "failing" | undefined {
  return parked ? "parked" : error === null ? undefined : "failing";
}

export interface ConsumerStatus extends HealthStatus {
  readonly name: string;
  /** `other` has a cursor and is not in the config. */
  readonly kind: string;
  /** How many records in the journal it has yet to pass. */
  readonly lag: number;
}

export interface PickupStatus {
  readonly source: string;
  readonly function: string;
  readonly creationDate: string;
  /** Its window. */
  readonly at: string;
  readonly until: string;
  readonly state: PickupState;
  readonly receivedAt: string | null;
}

export interface NotifierStatus {
  readonly name: string;
  readonly kind: string;
  /** Notifications that it has yet to send. */
  readonly queued: number;
  readonly lastSent: string | null;
  readonly error: string | null;
}

export interface NodeStatus {
  readonly host: string;
  readonly pid: number;
  readonly since: string;
  readonly lastSeen: string;
}

export interface ServiceStatus {
  /** A node is there, and has written to the journal within the last minute. */
  readonly running: boolean;
  /** When any node last wrote, even one that has stopped since. */
  readonly lastSeen: string | null;
  readonly nodes: readonly NodeStatus[];
}

export interface SourceStatus extends HealthStatus {
  readonly name: string;
  readonly kind: string;
  readonly region: Region;
  /** The highest number of each destination, under the latest control number. */
  readonly positions: readonly {
    controlNumber: string;
    account: string;
    destination: string;
    sequenceNumber: string;
  }[];
  /** Messages waiting for a gap before them to be asked for. */
  readonly held: number;
  /** Files that a folder or SFTP source passes over or waits for. */
  readonly waiting: readonly WaitingFile[];
}

/** A layout of the user's own that the journal has stored. */
export interface LayoutStatus {
  readonly name: string;
  /** The function whose layout in the catalog it is used in place of. */
  readonly replaces: string | null;
  /** The config binds a copybook under this name. */
  readonly inConfig: boolean;
  readonly damaged: boolean;
}

export interface Status {
  readonly at: string;
  readonly files: number;
  readonly records: number;
  /** Open items. */
  readonly quarantined: number;
  readonly service: ServiceStatus;
  /** Whatever needs a person now, worst first. */
  readonly alarms: readonly Alarm[];
  /** Alarms that still stand, and that a person knows of. */
  readonly acknowledged: readonly (Alarm & { readonly acknowledged: Acknowledgement })[];
  readonly notifiers: readonly NotifierStatus[];
  /** Today's, and the missed ones that DTC can still supply. */
  readonly pickups: readonly PickupStatus[];
  readonly submissions: readonly SubmissionStatus[];
  readonly consumers: readonly ConsumerStatus[];
  readonly sources: readonly SourceStatus[];
  readonly gaps: readonly GapStatus[];
  readonly layouts: readonly LayoutStatus[];
  /** Newest first. */
  readonly latestFiles: readonly FileStatus[];
}
