/** The read-only routes. */
import { hash, timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import type { IncomingMessage } from "node:http";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { easternDay, easternInstant } from "../../catalog/clock.js";
import { isLoopback } from "../../config/rules.js";
import type { Config } from "../../config/schema.js";
import { reveal } from "../../config/secrets.js";
import { messageOf } from "../../errors.js";
import { messageFlow } from "../../recovery/messages/flow.js";
import { listQuarantine } from "../../recovery/quarantine.js";
import { alarmOf } from "../alarms/alarm.js";
import type { Context } from "../context.js";
import { metricsOf } from "./metrics.js";
import { statusPage } from "./page/render.js";
import { readStatus } from "./read.js";

type Http = Exclude<Config["http"], false>;
type Reply = readonly [status: number, body: string, headers?: Record<string, string>];

const HEADERS = {
  "content-type": "text/plain; charset=utf-8",
  "cache-control": "no-store",
  "content-security-policy": "default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'",
  "x-content-type-options": "nosniff",
  "referrer-policy": "no-referrer",
};

/** `trouble` says why this node cannot do its work, if it cannot. */
export async function serveStatus(
  context: Context,
  http: Http,
  trouble: () => string | undefined,
): Promise<{ url: string; close(): Promise<void> }> {
  if (http.token) reveal(http.token, "`http.token`");
  const server = createServer({ requestTimeout: 10_000, headersTimeout: 10_000 }, (request, response) => {
    void answer(context, http, request, trouble)
      .catch((error: unknown): Reply => {
        context.log.warn(`The status cannot be read: ${messageOf(error)}`);
        return [503, "The journal cannot be read. The log says why.\n"];
      })
      .then(([status, body, headers]) => response.writeHead(status, { ...HEADERS, ...headers }).end(body));
  });
  await once(server.listen(http.port, http.host), "listening").catch((error: Error) => {
    error.message = `The status page cannot be served (${error.message}). Free the port, or change \`http\` in the config.`;
    throw error;
  });
  const { address, family, port } = server.address() as AddressInfo;
  return {
    url: `http://${family === "IPv6" ? `[${address}]` : address}:${port}/`,
    async close(): Promise<void> {
      const closed = once(server.close(), "close");
      server.closeAllConnections();
      await closed;
    },
  };
}

async function answer(
  context: Context,
  http: Http,
  request: IncomingMessage,
  trouble: () => string | undefined,
): Promise<Reply> {
  const [path] = (request.url ?? "").split("?");
  if (request.method !== "GET" && request.method !== "HEAD")
    return [405, "This is read-only.\n", { allow: "GET, HEAD" }];
  if (path === "/healthz") return [200, "ok\n"];
  if (path === "/readyz") {
    await context.journal.database.query("SELECT 1 FROM settings");
    return trouble() === undefined ? [200, "ready\n"] : [503, "not ready\n"];
  }
  const refusal = refuse(http, request);
  if (refusal) return refusal;
  if (path === "/metrics") {
    const registry = metricsOf(await readStatus(context).catch(() => undefined), trouble() === undefined);
    return [200, await registry.metrics(), { "content-type": registry.contentType }];
  }
  if (path !== "/") return [404, "There are /, /metrics, /healthz and /readyz.\n"];
  const [status, cause] = [await readStatus(context), trouble()];
  const alarms =
    cause === undefined
      ? status.alarms
      : [
          alarmOf({ id: "journal", trouble: "journal", message: cause }),
          ...status.alarms.filter(({ id }) => id !== "journal"),
        ];
  const { database } = context.journal;
  const flow = await messageFlow(database, easternInstant(easternDay(new Date(status.at)), "00:00"));
  const page = statusPage({ ...status, alarms }, await listQuarantine(database, false, 50), flow);
  return [200, page, { "content-type": "text/html; charset=utf-8" }];
}

function refuse({ token }: Http, { headers: { host = "", authorization = "" } }: IncomingMessage): Reply | undefined {
  // Another site could point its own name at this machine, and read the page through a visitor's browser.
  if (!token)
    return isLoopback(host.replace(/:\d+$/, ""))
      ? undefined
      : [403, "Under any name but localhost, `http.token` is required.\n"];
  const [, scheme = "", given = ""] = /^(\w+) +(.*)$/.exec(authorization) ?? [];
  const offered =
    scheme.toLowerCase() === "basic"
      ? Buffer.from(given, "base64")
          .toString()
          .replace(/^[^:]*:/, "")
      : given;
  const digest = (text: string): Buffer => hash("sha256", text, "buffer");
  return timingSafeEqual(digest(offered), digest(reveal(token, "`http.token`")))
    ? undefined
    : [401, "Give the token, as a bearer token or as the password.\n", { "www-authenticate": 'Basic realm="dtclink"' }];
}
