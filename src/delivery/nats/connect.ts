import type { NatsConnection, NodeConnectionOptions } from "@nats-io/transport-node";
import { connect, credsAuthenticator } from "@nats-io/transport-node";
import { codeOf } from "../../errors.js";
import { hostOf } from "../webhook/proxy.js";

export type NatsOptions = NodeConnectionOptions & {
  readonly servers: string[];
  readonly credentials: Buffer | undefined;
};

/** One at a time, since the client must be told each one's address: it would check a certificate against "localhost". */
export async function connectToAny(
  { servers, credentials, ...given }: NatsOptions,
  timeout: number,
): Promise<NatsConnection> {
  const authenticator = credentials && credsAuthenticator(credentials);
  // Trying again is the journal's job: the client's own buffer could put a publish out of order.
  const options = { ...given, authenticator, name: "dtclink", reconnect: false, timeout };
  let failure: unknown;
  for (const server of servers) {
    const secure = { ...options, servers: server, tls: { host: hostOf(new URL(server)), ...options.tls } };
    try {
      if (options.tls) return await connect(secure);
      return await connect({ ...options, servers: server }).catch((error: Error) => {
        // The server itself has asked for TLS.
        if (codeOf(error) === "ERR_TLS_CERT_ALTNAME_INVALID") return connect(secure);
        throw error;
      });
    } catch (error) {
      failure = error;
    }
  }
  throw failure;
}
