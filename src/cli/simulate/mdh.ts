import { once } from "node:events";
import { easternDay } from "../../catalog/clock.js";
import { readSetting } from "../../config/secrets.js";
import { UsageError } from "../../errors.js";
import { REASONS } from "../../mdh/reasons.js";
import type { Faults } from "../../simulator/mdh/host.js";
import { MdhHost } from "../../simulator/mdh/host.js";
import type { MailboxOptions } from "../../simulator/mdh/mailbox.js";
import { sampleMailbox } from "../../simulator/mdh/mailbox.js";
import { LOOPBACK, serveMdh } from "../../simulator/mdh/server.js";
import { print } from "../output.js";
import { stopSignal } from "../signals.js";
import { say } from "../terminal.js";

interface Flags extends Faults, Omit<MailboxOptions, "day"> {
  readonly port: number;
  readonly password: string;
  readonly date?: string;
  readonly confirm: boolean;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
}

export async function simulateMdh(flags: Flags): Promise<void> {
  const { port, confirm, tlsCert, tlsKey } = flags;
  const refusals = Object.entries(REASONS).flatMap(([type, reasons]) =>
    Object.keys(reasons).map((reason) => `${type}:${reason}`),
  );
  if (flags.refuse?.some((each) => !refusals.includes(each)))
    throw new UsageError(`--refuse takes: ${refusals.join(", ")}.`);
  if ((tlsCert === undefined) !== (tlsKey === undefined)) throw new UsageError("--tls-cert and --tls-key go together.");
  if (!/^[A-Z0-9]{8}$/.test(flags.user)) throw new UsageError("--user must be 8 characters, like 00000161.");
  const tls =
    tlsCert && tlsKey ? { cert: readSetting(tlsCert, "--tls-cert"), key: readSetting(tlsKey, "--tls-key") } : undefined;
  const host = new MdhHost({
    ...flags,
    mailbox: sampleMailbox({ ...flags, day: flags.date ?? easternDay(new Date()) }),
  });
  const signal = stopSignal();
  const server = await serveMdh(host, {
    port,
    tls,
    confirm,
    onComplaint: (complaint) => say(`The client is at fault: ${complaint}`),
  });
  await print(`${LOOPBACK}:${server.port}`);
  say(
    `Playing MDH for user ${flags.user}, with ${flags.messages} messages and ${tls ? "TLS" : "no TLS"}. Ctrl-C ends it.`,
  );
  if (!signal.aborted) await once(signal, "abort");
  await server.close();
}
