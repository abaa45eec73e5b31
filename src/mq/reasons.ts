/** MQ's reason codes in words, and whether waiting can help. */
import type { DtclinkError } from "../errors.js";
import { RefusedError, UnavailableError, UsageError } from "../errors.js";
import type { Failure } from "./protocol.js";

const PASSING: Readonly<Record<number, string>> = {
  2003: "the unit of work was backed out",
  2009: "the connection is broken",
  2016: "gets are inhibited on the queue",
  2018: "the connection is no longer valid",
  2019: "the queue's handle is no longer valid",
  2025: "the queue manager has all the connections that it allows",
  2041: "the queue's definition has changed",
  2042: "another program has the queue open",
  2051: "puts are inhibited on the queue",
  2053: "the queue is full",
  2056: "the queue's disk is full",
  2059: "the queue manager is not available",
  2071: "the queue manager is short of storage",
  2102: "the queue manager is short of resources",
  2161: "the queue manager is quiescing",
  2162: "the queue manager is stopping",
  2192: "the queue manager's storage is full",
  2195: "MQ met an unexpected error",
  2202: "the connection is quiescing",
  2203: "the connection is stopping",
  2537: "the channel is not available",
  2538: "the host is not available",
  2543: "the queue manager is on standby",
};

const LASTING: Readonly<Record<number, string>> = {
  2010: "a message is longer than the channel allows. Raise MAXMSGL on the channel, and in the channel table if there is one",
  2017: "the connection has all the queues open that it may. Raise the queue manager's MAXHANDS",
  2024: "the unit of work holds all the messages that it may. Raise the queue manager's MAXUMSGS",
  2030: "a message is longer than the queue allows. Raise the queue's MAXMSGL",
  2031: "a message is longer than the queue manager allows. Raise its MAXMSGL",
  2035: "the user is not authorized. Check `user` and `password`, and the user's rights to the channel and the queue",
  2045: "the queue cannot be opened this way. Check that it is a local queue",
  2052: "the queue has been deleted. Check `queue`",
  2058: "the queue manager's name is wrong. Check `queueManager`. With no `channel` or `ccdt`, MQ's server must be installed on this machine",
  2063: "a security check failed. Check `user` and `password`",
  2080: "a message is longer than the limit of 100 MiB. Move it off the queue",
  2082: "the alias names no queue. Check its definition",
  2085: "there is no such queue. Check `queue`",
  2087: "the remote queue manager is not known. Check the queue's definition",
  2218: "a message is longer than the channel to its queue allows. Raise that channel's MAXMSGL",
  2278: "the channel table cannot be used. Check `ccdt`",
  2381: "the key repository cannot be used. Check `tls.keyRepository` and `tls.password`",
  2393: "TLS could not be set up. Check `tls`, and that the channel has the same cipher",
  2397: "TLS failed. Check `tls` and the certificates",
  2399: "the queue manager's certificate has another name. Check `tls.peerName`",
  2400: "the cipher is not supported. Check `tls.cipherSpec`",
  2539: "the channel's two ends do not agree. Check `channel` and `tls`",
  2540: "there is no such channel. Check `channel`",
  2600: "the channel table cannot be fetched. Check `ccdt`",
};

const MISSING = {
  package: "The ibmmq package is not installed. Install it beside dtclink: npm install ibmmq",
  library:
    "IBM's MQ client library (libmqm_r) cannot be loaded. Install IBM's MQ client, and put its lib64 folder in LD_LIBRARY_PATH",
};

export const REASON = { notAuthorized: 2035, inUse: 2042, queueFull: 2053, unitFull: 2024 } as const;

const TOO_LONG = [2010, 2030, 2031, 2080, 2218];
const FULL = [REASON.unitFull, REASON.queueFull, 2056, 2192];

export function isTooLong(reason: number | undefined): boolean {
  return reason !== undefined && TOO_LONG.includes(reason);
}

/** Whether one message met a limit of size or number. The unit of work is unharmed, and can still be committed. */
export function isLimit(reason: number | undefined): boolean {
  return isTooLong(reason) || (reason !== undefined && FULL.includes(reason));
}

export type MqError = DtclinkError & { readonly mqReason?: number };

/** A reason that is not listed is taken to pass, since giving up on a queue is the worse mistake. */
export function errorOf({ reason, name, missing, message }: Failure, doing: string): MqError {
  if (missing) return new UsageError(`${MISSING[missing]}.`);
  if (reason === undefined) return new UsageError(`MQ could not ${doing}: ${message}.`);
  const words = LASTING[reason] ?? PASSING[reason];
  const Kind = reason === REASON.notAuthorized ? RefusedError : reason in LASTING ? UsageError : UnavailableError;
  const error = new Kind(`MQ could not ${doing} (reason ${reason}, ${name})${words ? `: ${words}` : ""}.`);
  return Object.assign(error, { mqReason: reason });
}
