/** MDH blocks over a request queue and a reply queue, a block a message. */
import { UnavailableError } from "../errors.js";
import type { Carrier } from "../mdh/carrier.js";
import type { MessageIntake } from "../messages/intake.js";
import type { MqSettings } from "./connection.js";
import { MqConnection } from "./connection.js";
import { withoutHeaders } from "./payload.js";
import { reportSegments } from "./source.js";

export interface GatewayQueues {
  readonly connection: MqSettings;
  readonly requestQueue: string;
  readonly replyQueue: string;
}

const EBCDIC_CCSID = 37;
/** In tenths of a second. A logon that nobody took must not be taken much later, nor lie on a disk with its password. */
const REQUEST_LIFE = 600;

/** `intake` is told of segments that lie on the reply queue without the rest of their block. */
export async function connectMq(
  { connection: settings, requestQueue, replyQueue }: GatewayQueues,
  intake?: MessageIntake,
): Promise<Carrier> {
  const connection = await MqConnection.open(settings);
  try {
    const requests = await connection.queue(requestQueue, "output");
    const replies = await connection.queue(replyQueue, "exclusive");
    const next = async (waitMs: number): Promise<Buffer | undefined> => {
      const [message] = await replies.get({ count: 1, bytes: Infinity, waitMs });
      return message && withoutHeaders(message.bytes, message.descriptor);
    };
    return {
      async leftover(): Promise<Buffer | undefined> {
        const block = await next(0);
        if (!block && intake) await reportSegments(intake, connection, replies);
        return block;
      },
      // The commit is safe: every block received has been confirmed before the next is sent.
      async send(bytes): Promise<void> {
        await requests.put([
          { bytes, format: "", ccsid: EBCDIC_CCSID, replyTo: replyQueue, persistent: false, expiry: REQUEST_LIFE },
        ]);
        await connection.commit();
      },
      async receive(): Promise<Buffer> {
        const block = await next(settings.timeoutMs);
        if (!block)
          throw new UnavailableError(`Nothing came on ${replyQueue} for ${settings.timeoutMs / 1000} seconds.`);
        return block;
      },
      confirm: () => connection.commit(),
      close: () => connection.close(),
    };
  } catch (error) {
    await connection.close();
    throw error;
  }
}
