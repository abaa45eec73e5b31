import { createRequire } from "node:module";
import { Command } from "commander";
import { addFileCommands } from "./files/verbs.js";
import { choice } from "./flags.js";
import { addJournalCommands } from "./journal/verbs.js";
import { addSendCommands } from "./sending/verbs.js";
import { addServiceCommands } from "./service/verbs.js";
import { addSimulator } from "./simulate/verbs.js";
import { suggestSubcommands } from "./suggest.js";

const EXIT_CODES = `
Exit status: 0 done; 1 the data is at fault; 2 usage, config or refused credentials;
3 the other side is unavailable, try later.`;

export function buildProgram(): Command {
  const { version } = createRequire(import.meta.url)("../../package.json") as { version: string };
  const program = new Command("dtclink")
    .description("Takes what DTC sends, and hands each record on as JSON, once and in order.")
    .version(version)
    .option("--config <file>", "the config (default: ./dtclink.yaml, if there is one)")
    .option("--quiet", "log only warnings and errors")
    .addOption(choice("--log-format <format>", "how logs are written to standard error", ["text", "json"]))
    .configureHelp({ showGlobalOptions: true })
    .addHelpText("after", EXIT_CODES)
    .exitOverride();
  addFileCommands(program.commandsGroup("Files:"));
  addJournalCommands(program.commandsGroup("The journal:"));
  addSendCommands(program.commandsGroup("Sending:"));
  addServiceCommands(program.commandsGroup("The service:"));
  addSimulator(program.commandsGroup("Rehearsal:"));
  program.commands.forEach(suggestSubcommands);
  return program;
}
