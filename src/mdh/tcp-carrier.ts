import { once } from "node:events";
import type { Socket } from "node:net";
import { connect, isIP } from "node:net";
import { TLSSocket, connect as connectTls } from "node:tls";
import { UnavailableError, UsageError, codeOf, messageOf } from "../errors.js";
import type { Carrier } from "./carrier.js";
import { FrameKind, FramedSocket } from "./frames.js";

export interface TlsSettings {
  /** Trusted in place of the system's authorities. */
  readonly ca?: Buffer | undefined;
  readonly cert?: Buffer | undefined;
  readonly key?: Buffer | undefined;
  readonly passphrase?: string | undefined;
  /** The name in the gateway's certificate, if that is not its host name. */
  readonly serverName?: string | undefined;
}

export interface Gateway {
  readonly host: string;
  readonly port: number;
  readonly tls: TlsSettings | false;
  readonly timeoutMs: number;
}

const CLOSE_GRACE_MS = 1000;

export async function connectTcp({ host, port, tls, timeoutMs }: Gateway): Promise<Carrier> {
  const peer = `${host}:${port}`;
  let socket: Socket | undefined;
  try {
    const servername = tls ? (tls.serverName ?? (isIP(host) ? undefined : host)) : undefined;
    // Said outright, so that no environment variable can turn the check off.
    socket = tls
      ? connectTls({ ...tls, host, port, servername, rejectUnauthorized: true, minVersion: "TLSv1.2" })
      : connect({ host, port });
    await once(socket, tls ? "secureConnect" : "connect", { signal: AbortSignal.timeout(timeoutMs) });
    return new TcpCarrier(new FramedSocket(socket, peer), peer, timeoutMs);
  } catch (error) {
    const untrusted = socket instanceof TLSSocket && Boolean(socket.authorizationError);
    socket?.on("error", () => undefined).destroy();
    if (untrusted)
      throw new UsageError(
        `The certificate of ${peer} is not trusted: ${messageOf(error)}. Set \`tls.ca\` or \`tls.serverName\`.`,
      );
    if (/^ERR_(OSSL|SSL)_/.test(codeOf(error) ?? "")) {
      throw new UsageError(
        `TLS with ${peer} failed (${codeOf(error)}). Check the source's \`tls\`, and that the gateway speaks TLS on this port.`,
      );
    }
    throw new UnavailableError(
      `Cannot reach ${peer}: ${codeOf(error) === "ABORT_ERR" ? `no answer in ${timeoutMs / 1000} seconds` : messageOf(error) || codeOf(error)}.`,
    );
  }
}

class TcpCarrier implements Carrier {
  #confirmationDue = false;

  constructor(
    private readonly line: FramedSocket,
    private readonly peer: string,
    private readonly timeoutMs: number,
  ) {}

  leftover(): Promise<undefined> {
    return Promise.resolve(undefined);
  }

  send(block: Buffer): Promise<void> {
    return Promise.resolve(this.line.write(FrameKind.data, block));
  }

  async receive(): Promise<Buffer> {
    const { kind, block } = await this.line.read(this.timeoutMs);
    if (kind === FrameKind.deallocate) throw new UnavailableError(`${this.peer} ended the conversation.`);
    if (kind === FrameKind.confirmed)
      throw new UnavailableError(`${this.peer} confirmed a block that asked for no confirmation.`);
    this.#confirmationDue = kind === FrameKind.dataToConfirm;
    return block;
  }

  confirm(): Promise<void> {
    if (this.#confirmationDue) this.line.write(FrameKind.confirmed);
    this.#confirmationDue = false;
    return Promise.resolve();
  }

  close(): Promise<void> {
    const { socket } = this.line;
    if (socket.writable) this.line.write(FrameKind.deallocate);
    socket.destroySoon();
    setTimeout(() => socket.destroy(), CLOSE_GRACE_MS).unref();
    return Promise.resolve();
  }
}
