import { jetstream, jetstreamManager } from "@nats-io/jetstream";
import { connect, nanos } from "@nats-io/transport-node";

async function using(options, work) {
  const connection = await connect({ ...options, reconnect: false });
  return work(connection).finally(() => connection.close());
}

export function addStream(options) {
  const stream = { name: "DTC", subjects: ["dtc.>"], duplicate_window: nanos(3_600_000) };
  return using(options, async (connection) => (await jetstreamManager(connection)).streams.add(stream));
}

export function streamMessages(options) {
  return using(options, async (connection) => {
    const { messages: count } = (await (await jetstreamManager(connection)).streams.info("DTC")).state;
    const all = [];
    if (count === 0) return all;
    for await (const message of await (await jetstream(connection).consumers.get("DTC")).consume()) {
      if (
        all.push({ subject: message.subject, id: message.headers.get("Nats-Msg-Id"), record: message.json() }) === count
      )
        break;
    }
    return all;
  });
}
