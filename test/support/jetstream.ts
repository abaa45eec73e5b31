import { jetstream, jetstreamManager } from "@nats-io/jetstream";
import { connect, nanos } from "@nats-io/transport-node";

async function using(options, work) {
  const connection = await connect({ ...options, reconnect: false });
  return work(connection).finally(() => connection.close());
}

export function addStream(options, more = {}) {
  const stream = { name: "DTC", subjects: ["dtc.>"], duplicate_window: nanos(3_600_000), ...more };
  return using(options, async (connection) => (await jetstreamManager(connection)).streams.add(stream));
}

export function changeStream(options, changes) {
  return using(options, async (connection) => (await jetstreamManager(connection)).streams.update("DTC", changes));
}

const plainly = (message) => ({
  subject: message.subject,
  id: message.headers?.get("Nats-Msg-Id"),
  record: message.json(),
});

export function streamMessages(options, show = plainly) {
  return using(options, async (connection) => {
    const { messages: count } = (await (await jetstreamManager(connection)).streams.info("DTC")).state;
    const all = [];
    if (count === 0) return all;
    for await (const message of await (await jetstream(connection).consumers.get("DTC")).consume()) {
      if (all.push(show(message)) === count) break;
    }
    return all;
  });
}

/** Gives the count of the messages that it had. */
export function removeStream(options) {
  return using(options, async (connection) => {
    const { streams } = await jetstreamManager(connection);
    const { messages } = (await streams.info("DTC")).state;
    await streams.delete("DTC");
    return messages;
  });
}
