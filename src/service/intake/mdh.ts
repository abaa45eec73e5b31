import { defaultEbcdic } from "../../codec/code-page.js";
import { mqSettings } from "../../config/mq-settings.js";
import { reveal, tlsSettings } from "../../config/secrets.js";
import type { MdhSource } from "../../config/sources.js";
import { UsageError } from "../../errors.js";
import type { Carrier } from "../../mdh/carrier.js";
import { pickUpMailbox } from "../../mdh/pickup.js";
import { connectTcp } from "../../mdh/tcp-carrier.js";
import type { MessageIntake } from "../../messages/intake.js";
import { connectMq } from "../../mq/mdh-carrier.js";
import type { PickupOptions } from "./options.js";

export function connectMdh(
  { name, host, port, tls, mq, timeoutSeconds }: MdhSource,
  intake?: MessageIntake,
): Promise<Carrier> {
  if (mq) return connectMq({ ...mq, connection: mqSettings(mq, name, timeoutSeconds) }, intake);
  return connectTcp({ host: host!, port: port!, tls: tlsSettings(tls, name), timeoutMs: timeoutSeconds * 1000 });
}

/** A password that could not be sent as it is would be refused, and refusals lock the account. */
export function mdhPassword({ name, password: secret }: MdhSource): string {
  const password = reveal(secret, `The password of ${name}`);
  if (password.length <= 8 && defaultEbcdic().canPrint(password)) return password;
  throw new UsageError(`The password of ${name} must be at most 8 characters, all of them printable in EBCDIC.`);
}

export function pickUpMdh(source: MdhSource, intake: MessageIntake, options: PickupOptions): Promise<void> {
  const { user, requestType, destinations } = source;
  const signon = { user, password: mdhPassword(source), requestType };
  return pickUpMailbox(intake, { ...options, signon, destinations, connect: () => connectMdh(source, intake) });
}
