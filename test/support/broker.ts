import { MessageIntake } from "../../src/messages/intake.js";
import { unpack } from "../../src/mq/unpack.js";
import { unpark } from "../../src/recovery/health.js";
import { deliverOnce } from "../../src/service/consumers/deliver.js";
import { checksOf } from "../../src/service/status/check.js";
import { readStatus } from "../../src/service/status/read.js";
import { delivered } from "./command.js";
import { byHand, testContext } from "./context.js";
import { message } from "./mdh.js";
import { behindHeader } from "./mq.js";

/** A journal with one consumer under test, and a folder beside it that shows what the consumer should have been given. */
export async function withConsumer(keys) {
  const folderKeys = { name: "out", kind: "jsonl", path: "out", fileEvents: keys.fileEvents };
  const own = await testContext({ consumers: [{ name: "bus", ...keys }, folderKeys] });
  const { context } = own;
  const intake = new MessageIntake(own.database, "queue", context.log, context.now);
  return {
    ...own,
    /** Each is `message`'s arguments. */
    arrive(...messages) {
      const descriptor = { messageId: "00", format: "", ccsid: 37 };
      const got = messages.map((each) => ({ descriptor, bytes: behindHeader([message(...each)]) }));
      return intake.commit("queue", ...unpack(got, undefined));
    },
    expected: async () => (await deliverOnce(context, context.config.consumers[1]), delivered(own.folder)),
    /** It resumes the consumer first, if that is parked. */
    async deliver(changes = {}) {
      await unpark(own.database, "consumer bus");
      return deliverOnce(context, { ...context.config.consumers[0], ...changes });
    },
    /** One turn of the service, and how the consumer stands after it. */
    turn: async () => (await (await byHand(context))(), (await readStatus(context)).consumers[0]),
    check: () =>
      checksOf(context.config)
        .find(({ name }) => name === "consumer bus")
        .run(),
  };
}
