/** Where a fault lies. Offsets count from 0; everything else counts from 1. */
export interface Place {
  readonly file?: string;
  /** The file inside an archive. */
  readonly member?: string;
  readonly dataSet?: number;
  readonly block?: number;
  readonly record?: number;
  readonly offset?: number;
  readonly field?: string;
}

/** A failure that a person can act on. Its message is complete, so it is shown without a stack trace. */
export abstract class DtclinkError extends Error {
  abstract readonly exitCode: 1 | 2 | 3;
}

/** The data is at fault. */
export class DataError extends DtclinkError {
  override readonly name = "DataError";
  readonly exitCode = 1;

  constructor(
    readonly reason: string,
    readonly place: Place = {},
  ) {
    const where = describePlace(place);
    super(where ? `${where}: ${reason}` : reason);
  }
}

/** The data looks like a file that is still being written, so a folder may wait for it. */
export class UnfinishedError extends DataError {}

/** The command line, the config or the credentials are at fault. */
export class UsageError extends DtclinkError {
  override readonly name = "UsageError";
  readonly exitCode = 2;
}

/** The other side has refused, and trying again could do harm. It waits for a person. */
export class RefusedError extends UsageError {}

/** Something that dtclink depends on is away. The same call may work later. */
export class UnavailableError extends DtclinkError {
  override readonly name = "UnavailableError";
  readonly exitCode = 3;

  /** `retryAfterMs` is how long the other side has asked to be left alone. */
  constructor(
    message: string,
    readonly retryAfterMs?: number,
  ) {
    super(message);
  }
}

/** Trying again at once will not help: a cutoff has passed, or a disk is full. */
export class NotNowError extends UnavailableError {}

/** Adds what an outer layer knows of the place to a data error. Any other error comes back unchanged. */
export function locate(error: unknown, place: Place): unknown {
  if (!(error instanceof DataError)) return error;
  return new (error instanceof UnfinishedError ? UnfinishedError : DataError)(error.reason, {
    ...place,
    ...error.place,
  });
}

export function describePlace({ file, member, dataSet, block, record, offset, field }: Place): string {
  const parts: [string, string | number | undefined][] = [
    ["", file],
    ["member ", member],
    ["data set ", dataSet],
    ["block ", block],
    ["record ", record],
    ["byte offset ", offset],
    ["field ", field],
  ];
  return parts.flatMap(([label, value]) => (value === undefined ? [] : [`${label}${value}`])).join(", ");
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system or driver error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && "code" in error && typeof error.code === "string" ? error.code : undefined;
}
