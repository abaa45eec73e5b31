import { withRetries } from "../../backoff.js";
import { codePage } from "../../codec/code-page.js";
import { mqSettings } from "../../config/mq-settings.js";
import type { MqSource } from "../../config/sources.js";
import type { MessageIntake } from "../../messages/intake.js";
import { readQueue } from "../../mq/source.js";
import type { PickupOptions } from "./options.js";

export function pickUpMq(
  source: MqSource,
  intake: MessageIntake,
  { signal, follow }: PickupOptions,
  idleMs: number | undefined,
): Promise<void> {
  const { name, queue, exclusive, batchSize, encoding, timeoutSeconds } = source;
  if (encoding !== undefined) codePage(encoding);
  const reading = { queue, exclusive, batchSize, encoding, follow, signal };
  const read = (): Promise<void> =>
    readQueue(intake, { ...reading, connection: { ...mqSettings(source, name, timeoutSeconds), idleMs } });
  // The service does its own waiting, with the source's lock let go.
  if (follow) return read();
  return withRetries(read, {
    signal,
    progress: () => intake.stored,
    onRetry: (error) => intake.log.warn(`${name}: ${error.message} Trying again.`, { source: name }),
  });
}
