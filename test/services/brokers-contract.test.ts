import { consumerContract } from "../delivery/contract.js";
import { addStream, removeStream, streamMessages } from "../support/jetstream.js";
import { ERROR, TOPIC, front, kafka } from "../support/kafka.js";
import { nats } from "../support/servers.js";

consumerContract(
  "nats",
  async () => {
    const options = { servers: (await nats()).url };
    await addStream(options);
    return {
      config: { kind: "nats", url: options.servers },
      read: async () => (await streamMessages(options)).map(({ record }) => record),
      spoil: async () => (await removeStream(options), () => addStream(options)),
    };
  },
  { parks: false, replay: "in place" },
);

consumerContract(
  "kafka",
  async () => {
    const cluster = await kafka();
    const door = await front(cluster.brokers[0]);
    return {
      config: { kind: "kafka", brokers: [door.address], topic: TOPIC },
      read: async () => (await cluster.messages()).map(({ record }) => record),
      spoil: () => ((door.judge = () => ERROR.topicAuthorization), () => (door.judge = () => undefined)),
    };
  },
  { parks: true, replay: "again", ordered: false, checkSeesSpoiling: false },
);
