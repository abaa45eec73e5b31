/** Puts a simulated MDH host on a loopback port. */
import { once } from "node:events";
import type { AddressInfo, Socket } from "node:net";
import { createServer } from "node:net";
import type { TlsOptions } from "node:tls";
import { createServer as createTlsServer } from "node:tls";
import { UnavailableError } from "../../errors.js";
import { FrameKind, FramedSocket } from "../../mdh/frames.js";
import type { MdhHost, Reply } from "./host.js";

export interface ServerOptions {
  readonly port?: number | undefined;
  readonly tls?: TlsOptions | undefined;
  /** Whether each data block waits for a confirmation. */
  readonly confirm?: boolean | undefined;
  readonly onComplaint?: (complaint: string) => void;
}

export interface MdhServer {
  readonly port: number;
  close(): Promise<void>;
}

export const LOOPBACK = "127.0.0.1";
/** MDH ends an idle conversation itself. */
const IDLE_MS = 120_000;

export async function serveMdh(host: MdhHost, options: ServerOptions = {}): Promise<MdhServer> {
  const sockets = new Set<Socket>();
  const accept = (socket: Socket): void => {
    sockets.add(socket.on("close", () => sockets.delete(socket)));
    const known = host.complaints.length;
    void serve(new FramedSocket(socket, "the client"), host, options.confirm ?? true).finally(() => {
      socket.destroySoon();
      for (const complaint of host.complaints.slice(known)) options.onComplaint?.(complaint);
    });
  };
  const server = options.tls ? createTlsServer(options.tls, accept) : createServer(accept);
  await once(server.listen(options.port ?? 0, LOOPBACK), "listening");
  return {
    port: (server.address() as AddressInfo).port,
    async close(): Promise<void> {
      for (const socket of sockets) socket.destroy();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}

async function serve(line: FramedSocket, host: MdhHost, confirm: boolean): Promise<void> {
  const answer = host.converse();
  const expect = async (kind: number): Promise<Buffer> => {
    const frame = await line.read(IDLE_MS);
    if (frame.kind === kind) return frame.block;
    if (frame.kind !== FrameKind.deallocate)
      host.complaints.push(`A frame of kind ${frame.kind} came where one of kind ${kind} was due.`);
    throw new UnavailableError("The conversation is over.");
  };
  try {
    for (;;) {
      let unconfirmed = false;
      // The next block is made while the client stores this one, and sent only once this one is confirmed.
      for (const reply of answer(await expect(FrameKind.data))) {
        if (unconfirmed) await expect(FrameKind.confirmed);
        if (!(await send(line, reply, (unconfirmed = confirm && reply.kind === "data")))) return;
      }
      if (unconfirmed) await expect(FrameKind.confirmed);
    }
  } catch (error) {
    if (!(error instanceof UnavailableError)) throw error;
  }
}

/** Returns whether the conversation goes on. */
async function send(line: FramedSocket, reply: Reply, toConfirm: boolean): Promise<boolean> {
  if ("block" in reply) line.write(toConfirm ? FrameKind.dataToConfirm : FrameKind.data, reply.block);
  if (reply.kind === "stall") await line.read(IDLE_MS);
  return "block" in reply;
}
