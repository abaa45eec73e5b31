import { once } from "node:events";
import { createServer } from "node:http";
import { createServer as createSecureServer } from "node:https";
import { buffer } from "node:stream/consumers";
import { afterTest, setEnv } from "./scratch.js";

export const WEBHOOK_SECRET = "a secret for the tests";

/** Answers 204, or with the next of `answers`. An answer of "hang" never comes. With `tls` it speaks https. */
export async function webhook(answers: ([number, object?] | "hang")[] = [], tls?: object) {
  const requests = [];
  const server = (tls ? createSecureServer : createServer)({ ...tls }, async (request, response) => {
    const body = await buffer(request);
    const answer = answers.shift() ?? [204];
    requests.push({ url: request.url, headers: request.headers, body, status: answer[0] });
    if (answer !== "hang") response.writeHead(...answer).end();
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  afterTest(() => server.close().closeAllConnections());
  setEnv({ HOOK_SECRET: WEBHOOK_SECRET });
  return {
    answers,
    requests,
    config: {
      name: "hook",
      kind: "webhook",
      url: `http${tls ? "s" : ""}://127.0.0.1:${server.address().port}/in`,
      secret: { env: "HOOK_SECRET" },
    },
    taken: () =>
      requests
        .filter(({ status, body }) => status === 204 && body.length > 0)
        .flatMap(({ body }) => JSON.parse(body).records),
  };
}
