/** Commander hands a word that is no subcommand to the group's default one, which can only say "too many arguments". */
import type { Command } from "commander";
import { didYouMean } from "../nearest.js";

/** The first word that is neither a flag of the command nor a flag's value. */
function firstWord(args: readonly string[], { options }: Command): string | undefined {
  const takesValue = (flag: string | undefined): boolean =>
    flag !== undefined && options.some(({ long, short, required }) => required && (flag === long || flag === short));
  return args.find((word, index) => !word.startsWith("-") && !takesValue(args[index - 1]));
}

/** Two letters swapped, one doubled, or the last left off. No function's name is so near a command's. */
function isSlip(word: string, name: string): boolean {
  const letters = (text: string): string => [...new Set(text.toLowerCase())].sort().join();
  return letters(word) === letters(name) || word === name.slice(0, -1);
}

export function suggestSubcommands(group: Command): void {
  const names = group.commands.map((each) => each.name());
  if (names.length === 0) return;
  group.hook("preSubcommand", (_, chosen) => {
    if ([chosen.name(), ...chosen.aliases()].includes(group.args[0] ?? "")) return;
    const word = firstWord(group.args, chosen);
    if (word === undefined || group.args.includes("--help") || group.args.includes("-h")) return;
    if (chosen.registeredArguments.length > 0 && !names.some((name) => isSlip(word, name))) return;
    const advice = names.includes(word)
      ? ` Put it straight after '${group.name()}'.`
      : `${didYouMean(word, names)} The commands here are: ${names.join(", ")}.`;
    group.error(`error: unknown command '${word}'.${advice}`, { code: "commander.unknownCommand" });
  });
  group.commands.forEach(suggestSubcommands);
}
