import type { Envelope, Numbered } from "../../messages/stored.js";

/** Undefined if they are damaged. */
export function parseEnvelopes(json: string): Envelope[] | undefined {
  try {
    const all = [JSON.parse(json) as Envelope | Envelope[]].flat();
    return all.every(({ id, bodyAt }) => typeof id === "string" && Number.isInteger(bodyAt)) ? all : undefined;
  } catch {
    return undefined;
  }
}

/** Format 1 made a message's id of its stream and its number, and counted the parts of an MQ message from 1. */
export function numberedBy({ id }: Envelope): Numbered {
  const [, stream = id, part = 1] = /^(mq-[^-]*)(?:-(\d+))?$/.exec(id) ?? [];
  return id.startsWith("mq-")
    ? { stream, sequence: Number(part) - 1 }
    : { stream: id.slice(0, -7), sequence: Number(id.slice(-6)) };
}
