import { consumerContract } from "../delivery/contract.js";
import { standIn } from "../support/mq.js";

const QUEUE = "DTCLINK.RECORDS";

consumerContract(
  "mq",
  () => {
    const { config, take, fault } = standIn();
    const given = [];
    return {
      config: { kind: "mq", ...config, queue: QUEUE },
      read: async () => (given.push(...(await take(QUEUE)).map(({ bytes }) => JSON.parse(bytes))), [...given]),
      spoil: () => (fault("MQOPEN", 2035, { times: 9 }), () => fault("MQOPEN", 2035, { times: 0 })),
    };
  },
  { parks: true, replay: "again" },
);
