/**
 * A downstream worker for DWAC instructions. Start as many as you like: they share one durable consumer, and so the work.
 * With more than one, records are no longer handled in order; set `max_ack_pending: 1` where order matters.
 */
import { AckPolicy, jetstream, jetstreamManager } from "@nats-io/jetstream";
import { connect } from "@nats-io/transport-node";
import type { DeliveredRecord } from "dtclink";

const connection = await connect({ servers: process.env.NATS_URL ?? "nats://127.0.0.1:4222" });
const manager = await jetstreamManager(connection);
await manager.consumers.add("DTC", {
  durable_name: "dwac",
  filter_subject: "dtc.DWAP07",
  ack_policy: AckPolicy.Explicit,
});

const consumer = await jetstream(connection).consumers.get("DTC", "dwac");
for await (const message of await consumer.consume()) {
  const record = message.json<DeliveredRecord>();
  // JetStream gives a message again if the acknowledgement is lost, so real work is keyed by the record's id.
  if (record.function === "DWAP07")
    console.log(record.function, record.id, record.fields.cusip, record.fields.quantity);
  message.ack();
}
