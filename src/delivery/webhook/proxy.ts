/** HTTPS_PROXY and NO_PROXY, read as curl reads them. */
import { BlockList, isIP } from "node:net";
import { UsageError } from "../../errors.js";

function variable(name: string): string {
  return (process.env[name] || process.env[name.toUpperCase()] || "").trim();
}

/** Without the brackets of an IPv6 address. */
export function hostOf(url: URL): string {
  return url.hostname.replace(/^\[|\]$/g, "");
}

/** Undefined for a URL that is reached directly. Loopback is no exception, unless NO_PROXY names it. */
export function proxyFor(url: URL): URL | undefined {
  const given = variable("https_proxy");
  const exceptions = variable("no_proxy")
    .toLowerCase()
    .split(/[\s,]+/);
  if (url.protocol !== "https:" || !given || exceptions.some((each) => covers(each, url))) return undefined;
  const proxy = URL.parse(given.includes("://") ? given : `http://${given}`);
  if (proxy && /^https?:$/.test(proxy.protocol)) return proxy;
  // It is not quoted, since it may hold a password.
  throw new UsageError("HTTPS_PROXY must be a URL like http://host:3128.");
}

/** A name covers those below it, and an address may be a range. Either may have a port. */
function covers(entry: string, url: URL): boolean {
  const [, name = entry, port] = /^\[(.*)\](?::(\d+))?$/.exec(entry) ?? /^([^:]*):(\d+)$/.exec(entry) ?? [];
  if (port !== undefined && port !== (url.port || "443")) return false;
  if (name === "*") return true;
  const host = hostOf(url).replace(/\.$/, "");
  if (!isIP(host)) return name !== "" && `.${host}`.endsWith(`.${name.replace(/^\*?\.|\.$/g, "")}`);
  const [family, most] = isIP(host) === 4 ? (["ipv4", 32] as const) : (["ipv6", 128] as const);
  const [, address = "", bits = most] = /^([^/]*)(?:\/(\d+))?$/.exec(name) ?? [];
  if (isIP(address) !== isIP(host) || Number(bits) > most) return false;
  const range = new BlockList();
  range.addSubnet(address, Number(bits), family);
  return range.check(host, family);
}
