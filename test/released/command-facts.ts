import type { Command } from "commander";

/** What a script can rely on. Whatever must be given is one fact, so that asking for more loses it. */
export function* commandFacts(command: Command, path = command.name()): Generator<string> {
  const needed = [
    ...command.registeredArguments.filter(({ required }) => required).map(() => "an argument"),
    ...command.options.filter(({ mandatory }) => mandatory).map(({ long }) => long),
  ];
  yield `${path} needs ${needed.join(", ") || "nothing"}`;
  for (const alias of command.aliases()) yield `${path} is also ${alias}`;
  if (command["_defaultCommandName"]) yield `${path} defaults to ${command["_defaultCommandName"]}`;
  for (const [index, { variadic }] of command.registeredArguments.entries())
    yield `${path} takes argument ${index + 1}${variadic ? " and more" : ""}`;
  for (const { long, short, required, argChoices = [], defaultValue } of command.options) {
    yield `${path} ${long}${required ? " <value>" : ""}`;
    if (short) yield `${path} ${long} is also ${short}`;
    if (defaultValue !== undefined) yield `${path} ${long} defaults to ${JSON.stringify(defaultValue)}`;
    for (const choice of argChoices) yield `${path} ${long} ${choice}`;
  }
  for (const each of command.commands) yield* commandFacts(each, `${path} ${each.name()}`);
}
