import type { MqConfig } from "../../config/mq.js";
import { mqSettings } from "../../config/mq-settings.js";
import type { MqSource } from "../../config/sources.js";
import type { MqError } from "../../mq/reasons.js";
import { REASON } from "../../mq/reasons.js";

/** A correlation id that no message has, so that a get tries the sync queue and takes nothing. */
const NO_SUCH_ID = Buffer.from("dtclink config check    ").toString("hex");

export function checkMqSource(source: MqSource): Promise<string> {
  return checkQueues(source, [source.queue, source.syncQueue], [source.submitQueue, source.syncQueue]);
}

export async function checkQueues(
  config: MqConfig & { name: string; timeoutSeconds: number; syncQueue?: string | undefined },
  inputs: (string | undefined)[],
  outputs: (string | undefined)[],
): Promise<string> {
  const { MqConnection } = await import("../../mq/connection.js");
  await MqConnection.using(mqSettings(config, config.name, config.timeoutSeconds), async (connection) => {
    for (const name of outputs) if (name) await connection.queue(name, "output");
    for (const name of inputs) {
      if (!name) continue;
      try {
        const queue = await connection.queue(name, "shared");
        if (name === config.syncQueue)
          await queue.get({ count: 1, bytes: Infinity, waitMs: 0, correlationId: NO_SUCH_ID });
      } catch (error) {
        // A running dtclink has it open, which shows that it is there.
        if ((error as MqError).mqReason !== REASON.inUse) throw error;
      }
    }
  });
  return "connected, and opened its queues";
}
