/** Which streams may be sent chains. A chain's header is stored with each message, and goes wherever that is copied. */
import type { JetStreamManager, StreamConfig } from "@nats-io/jetstream";

/** None if the user may not list them. */
export async function chainableStreams(manager: JetStreamManager): Promise<Set<string>> {
  const all: StreamConfig[] = [];
  try {
    for await (const { config } of manager.streams.list()) all.push(config);
  } catch {
    return new Set();
  }
  // Some servers check the header again in the copy, and drop the message: see nats-server's pull requests 5256 and 6961.
  const copied = new Set(all.flatMap(({ mirror, sources = [] }) => [mirror, ...sources].map((each) => each?.name)));
  // Some remember the id of a message that a stream with replicas has refused, and then will not take it until the
  // duplicate window has passed: see pull requests 6415 and 6717.
  const fit = all.filter(({ name, num_replicas, republish }) => num_replicas === 1 && !republish && !copied.has(name));
  return new Set(fit.map(({ name }) => name));
}
