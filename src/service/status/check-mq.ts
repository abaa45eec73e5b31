import type { MqConfig } from "../../config/mq.js";
import { mqSettings } from "../../config/mq-settings.js";
import type { MqSource } from "../../config/sources.js";

export function checkMqSource(source: MqSource): Promise<string> {
  return checkQueues(source, [source.queue], [source.submitQueue, source.syncQueue]);
}

export async function checkQueues(
  config: MqConfig & { name: string; timeoutSeconds: number },
  inputs: (string | undefined)[],
  outputs: (string | undefined)[],
): Promise<string> {
  const { MqConnection } = await import("../../mq/connection.js");
  await MqConnection.using(mqSettings(config, config.name, config.timeoutSeconds), async (connection) => {
    for (const queue of outputs) if (queue) await connection.queue(queue, "output");
    for (const queue of inputs) {
      // A running dtclink has it open, which shows that it is there.
      if (queue)
        await connection
          .queue(queue, "shared")
          .catch((error: Error) => /reason 2042/.test(error.message) || Promise.reject(error));
    }
  });
  return "connected, and opened its queues";
}
