import { listQuarantine } from "../../src/recovery/quarantine.js";
import { deliverAll } from "../../src/service/consumers/deliver.js";
import { pickUp } from "../../src/service/intake/sources.js";
import { delivered } from "../support/command.js";
import { testContext } from "../support/context.js";
import { message } from "../support/mdh.js";
import { behindHeader, standIn } from "../support/mq.js";
import { scratch } from "../support/scratch.js";

export const SOURCE = { name: "q", kind: "mq", queueManager: "QM1", queue: "DTC.OUT", batchSize: 10 };
export const CLIENT = { channel: "DTC.SVRCONN", connection: "a(1414)" };

/** A folder with a config, for the tests that need the command itself. */
export const project = (more = {}) =>
  scratch({ "dtclink.yaml": JSON.stringify({ sources: [{ ...SOURCE, ...more }] }) });

export const numbered = (sequence: number, body = `BODY ${sequence}`) => behindHeader([message(sequence, { body })]);

/** Several batches' worth. Every third has no identity but MQ's own. */
export const BODIES = Array.from({ length: 45 }, (_, index) => `BODY ${index}`);
export const MIXED = BODIES.map((body, index) =>
  index % 3 === 2 ? message(1, { body }) : numbered(index + 1 - Math.floor(index / 3), body),
);

/** A stand-in, and a source that reads it in this process. */
export async function reader(more = {}) {
  const manager = standIn();
  const test = await testContext({ sources: [{ ...SOURCE, ...more }] });
  const { context, database, folder } = test;
  return {
    ...manager,
    ...test,
    drain: (options = {}) => pickUp(context, context.config.sources[0], options),
    texts: async () => (await deliverAll(context), delivered(folder).map(({ text }) => text)),
    quarantined: () => listQuarantine(database, false),
  };
}
