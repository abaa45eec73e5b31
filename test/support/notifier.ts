import { parseConfig } from "../../src/config/load.js";
import { notifierFor } from "../../src/service/notify/kinds.js";
import { webhook } from "./webhook.js";

export function notifierOf(config: object, folder = ".") {
  return notifierFor(parseConfig({ notify: [config] }, folder, "config").notify[0]);
}

/** A webhook that is told at once. `heard` gives what it has taken since the last call, as an event and its ids. */
export async function chat(more = {}, answers = []) {
  const hook = await webhook(answers);
  const notices = () => hook.requests.filter(({ status }) => status === 204).map(({ body }) => JSON.parse(body));
  let count = 0;
  const heard = () =>
    notices()
      .slice(count, (count = notices().length))
      .map(({ event, alarms }) => [event, ...alarms.map(({ id }) => id)].join(" "));
  return { ...hook, config: { ...hook.config, name: "chat", gatherSeconds: 0, ...more }, notices, heard };
}
