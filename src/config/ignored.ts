/** Settings that would have no effect. They are found in the config as it is written, before defaults hide what was said. */
import { isLoopback } from "./rules.js";
import type { ConfigInput } from "./schema.js";

type Source = NonNullable<ConfigInput["sources"]>[number];
type Consumer = NonNullable<ConfigInput["consumers"]>[number];
type Notifier = NonNullable<ConfigInput["notify"]>[number];
type Finding = readonly [isFound: unknown, message: string];

function found(config: ConfigInput, findingsOf: (each: Source | Consumer | Notifier) => Finding[]): string[] {
  return (["sources", "consumers", "notify"] as const).flatMap((list) =>
    (config[list] ?? []).flatMap((each, index) =>
      findingsOf(each).flatMap(([isFound, message]) => (isFound ? `${list}[${index}]: ${message}` : [])),
    ),
  );
}

/** Each would leave its writer believing in a protection, a credential or a day that is not there. These are refused. */
export function misleadingSettings(config: ConfigInput): string[] {
  const { open = [], closed = [] } = config.calendar ?? {};
  return [
    ...found(config, misleading),
    ...open.filter((day) => closed.includes(day)).map((day) => `calendar: ${day} is both \`open\` and \`closed\`.`),
  ];
}

function misleading(each: Source | Consumer | Notifier): Finding[] {
  switch (each.kind) {
    case "webhook": {
      if (typeof each.url !== "string") return ofTls(each.tls);
      const { protocol, username } = new URL(each.url);
      return [
        [protocol === "http:" && each.tls, "`tls` has no effect on an http:// URL. Use https://, or take `tls` out."],
        [
          protocol === "https:" && each.tls === false,
          "`tls: false` has no effect on an https:// URL. To trust a certificate, give `tls.ca`.",
        ],
        [username && each.authorization, "the user in `url` has no effect beside `authorization`."],
        ...ofTls(each.tls),
      ];
    }
    case "nats": {
      const urls = [each.url].flat().map((url) => new URL(url));
      return [
        [
          each.tls === false && urls.some(({ protocol }) => protocol === "tls:"),
          "`tls: false` contradicts a tls:// URL. Use nats://, or take `tls` out.",
        ],
        [each.password && !each.user, "`password` needs a `user`."],
        [urls.some(({ username }) => username), "a user or token in `url` is not sent. Give `user` or `token`."],
        ...ofTls(each.tls),
      ];
    }
    case "email":
      return [
        [!each.user !== !each.password, "`user` and `password` go together."],
        [
          each.tls === false && each.password && !isLoopback(each.host),
          "with `tls: false` the password would cross the network in the clear.",
        ],
        [each.tls === false && each.startTls !== undefined, "`startTls` has no effect beside `tls: false`."],
        ...ofTls(each.tls),
      ];
    case "kafka":
      return [
        [
          typeof each.tls === "object" && each.tls.serverName !== undefined,
          "`tls.serverName` has no effect on Kafka: each broker's certificate must bear the name that it advertises.",
        ],
        ...ofTls(each.tls),
      ];
    case "mdh":
      return [
        [
          each.mq && each.tls && (each.tls !== true || !each.mq.tls),
          "`tls` is for `host` and `port`. Beside `mq`, give `mq.tls`.",
        ],
        ...ofTls(each.tls),
      ];
    case "sftp":
      return [
        [
          each.passphrase && !each.key,
          "`passphrase` is that of a `key`, and there is none. For a password, give `password`.",
        ],
        [each.passwordBy && !each.password, "`passwordBy` needs a `password`."],
      ];
    default:
      return [];
  }
}

function ofTls(tls: boolean | { cert?: unknown; key?: unknown; passphrase?: unknown } | undefined): Finding[] {
  const { cert, key, passphrase } = typeof tls === "object" ? tls : {};
  return [
    [!cert !== !key, "`tls.cert` and `tls.key` go together. One file that holds both may be named twice."],
    [passphrase && !key, "`tls.passphrase` needs a `tls.key`."],
  ];
}

/** These do no harm, so they stop nothing: `run` and `config check` warn of them. */
export function idleSettings(config: ConfigInput): string[] {
  return found(config, (each) => {
    const valueOf = (key: string): unknown => (each as Record<string, unknown>)[key];
    const has = (key: string): boolean => valueOf(key) !== undefined;
    const way = each.kind === "mq" ? "submitQueue" : "outgoing";
    return [
      ...["url", "host", "user", "connection", "brokers"].map((key): Finding => [
        /\$\{\w+\}/.test(JSON.stringify(valueOf(key) ?? "")),
        `\`${key}\` has a variable in it, which dtclink does not expand. Write the value in full.`,
      ]),
      [has("cron") && has("pollSeconds"), "`pollSeconds` has no effect beside `cron`."],
      ...["submitFormat", "submitEncoding", "syncQueue"].map((key): Finding => [
        has(key) && !has(way),
        `\`${key}\` has no effect without \`${way}\`.`,
      ]),
    ];
  });
}
