/** What a config must satisfy beyond its schema. */
import { createRequire } from "node:module";
import type { NodeCron } from "node-cron";
import { CATALOG, findLayout } from "../catalog/index.js";
import { didYouMean } from "../nearest.js";
import type { Config } from "./schema.js";

export function isLoopback(host: string): boolean {
  return /^(localhost|127(\.\d{1,3}){3}|\[?::1\]?)$/i.test(host);
}

function twice(values: readonly string[]): string[] {
  return values.filter((value, index) => values.indexOf(value) !== index);
}

/** The package is loaded only by a config that has an expression. */
function isCron(expression: string): boolean {
  return (createRequire(import.meta.url)("node-cron") as NodeCron).validate(expression);
}

/** Every local folder that the config gives a use. */
export function foldersOf({ state, consumers, sources }: Config): string[] {
  return [
    typeof state === "string" && state,
    ...consumers.map((each) => "path" in each && each.path),
    ...sources.flatMap((each) =>
      each.kind === "folder" ? [each.path, each.done, each.outgoing] : [each.kind === "sftp" && each.spool],
    ),
  ].filter((each) => typeof each === "string");
}

export function faultsOf(config: Config): string[] {
  const { consumers, sources, http, windows, outbound, copybooks } = config;
  const windowed = Object.keys(windows).map((name) => name.toUpperCase());
  const expected = sources.flatMap((each) => ("functions" in each ? (each.functions ?? []) : []));
  // `findInputFunction` knows this too, but would load every table of edits at each start.
  const isInput = (name: string): boolean =>
    /^MT5(30|42|43)$/i.test(name) || findLayout(name)?.dtc?.errorCodes !== undefined;
  return [
    ...Object.entries({ consumers, sources, notifiers: config.notify }).flatMap(([list, all]) =>
      twice(all.map(({ name }) => name)).map((name) => `two ${list} are named "${name}".`),
    ),
    ...twice(copybooks.map((each) => each.function)).map((name) => `two copybooks are bound to ${name}.`),
    ...twice(foldersOf(config)).map((folder) => `the folder ${folder} is used twice. Give each use its own.`),
    ...sources.flatMap((each) =>
      "cron" in each && each.cron !== undefined && !isCron(each.cron)
        ? [`the \`cron\` of ${each.name} is not a cron expression.`]
        : [],
    ),
    ...expected
      .filter((name) => !findLayout(name) && !windowed.includes(name.toUpperCase()))
      .map(
        (name) =>
          `a source expects "${name}", which is no known function.${didYouMean(
            name,
            CATALOG.map((each) => each.name),
          )} \`dtclink layout\` lists them; any other needs an entry in \`windows\`.`,
      ),
    ...Object.entries(windows)
      .filter(([name, { opens, closes }]) => !findLayout(name)?.dtc?.schedule && (!opens || !closes))
      .map(
        ([name]) => `windows.${name} needs \`opens\` and \`closes\`, since dtclink has no window for that function.`,
      ),
    ...Object.keys({ ...outbound.hours, ...outbound.wrap })
      .filter((name) => !isInput(name))
      .map((name) => `outbound names "${name}", which is not a function that DTC takes as input.`),
    ...(http && !isLoopback(http.host) && !http.token
      ? ["http.host is not a loopback address, so http.token is required."]
      : []),
  ];
}
