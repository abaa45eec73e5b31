import { pathToFileURL } from "node:url";
import type { MqSettings } from "../mq/connection.js";
import { isPostgres } from "../recovery/journal.js";
import type { MqConfig } from "./mq.js";
import { DEFAULT_CIPHER } from "./mq.js";
import type { Config } from "./schema.js";
import { reveal } from "./secrets.js";
import { stateOf } from "./state.js";

/** MQ writes an address as `host(port)`. `host:port` is taken too. */
function connectionName(connection: string | readonly string[]): string {
  const addresses = [connection].flat().flatMap((each) => each.split(","));
  return addresses.map((each) => each.trim().replace(/^([^:()]+):(\d+)$/, "$1($2)")).join(",");
}

export function mqSettings(config: MqConfig, owner: string, timeoutSeconds: number): MqSettings {
  const { queueManager, channel, connection, ccdt, user, password, tls } = config;
  return {
    queueManager,
    channel,
    connection: connection === undefined ? undefined : connectionName(connection),
    ccdt: ccdt === undefined || ccdt.includes("://") ? ccdt : pathToFileURL(ccdt).href,
    user,
    password: password && reveal(password, `The MQ password of ${owner}`),
    tls: tls && {
      ...tls,
      cipherSpec: tls.cipherSpec ?? DEFAULT_CIPHER,
      password: tls.password && reveal(tls.password, `\`tls.password\` of ${owner}`),
    },
    timeoutMs: timeoutSeconds * 1000,
  };
}

/** Only on PostgreSQL can another node take over from one that is paused. */
export function mqIdleMs(config: Config): number | undefined {
  return isPostgres(stateOf(config)) ? config.takeoverSeconds * 1000 : undefined;
}
