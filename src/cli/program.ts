/** The commands and their flags. Each command's code is loaded only when it runs, to keep start-up short. */
import { createRequire } from "node:module";
import { Command, Option } from "commander";
import { SAMPLE_FORMS } from "../simulator/sample-forms.js";
import { choice, day, several, wholeNumber, withReadFlags } from "./flags.js";

const EXIT_CODES = `
Exit status: 0 done; 1 the data is at fault; 2 usage, config or refused credentials;
3 the other side is unavailable, try later.`;

type Action = (...args: never[]) => Promise<void>;

/** Runs `name` from a module, with the command's arguments and then its flags, the program's own included. */
function lazy<Name extends string>(
  load: () => Promise<Record<Name, Action>>,
  name: Name,
): (this: Command) => Promise<void> {
  return async function (this: Command): Promise<void> {
    const args: unknown[] = this.processedArgs;
    await (await load())[name](...([...args, this.optsWithGlobals()] as never[]));
  };
}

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
  addSimulator(program.commandsGroup("Rehearsal:"));
  return program;
}

function addFileCommands(program: Command): void {
  withReadFlags(program.command("inspect"))
    .description("say what a file is, and whether it is sound")
    .argument("<file>", "a file or tape image; - for standard input")
    .option("--json", "as JSON")
    .action(lazy(() => import("./inspect.js"), "inspect"));
  withReadFlags(program.command("deblock"))
    .description("write the logical records of any mainframe file; on a DTC file, do CCFDTFDB's job")
    .argument("<file>", "a file or tape image; - for standard input")
    .addOption(choice("--format <format>", "hex and text write one record a line", ["raw", "hex", "text"], "raw"))
    .addOption(choice("--header <yes|no>", "keep a DTC file's header and trailer", ["yes", "no"], "no"))
    .option("--plain", "treat a DTC file like any other: cut no DTF blocks, join no cards, prove no counts")
    .option("-o, --output <file>", "instead of standard output")
    .action(lazy(() => import("./deblock.js"), "deblock"));
  withReadFlags(program.command("decode"))
    .description("write records to standard output, with no journal")
    .argument("<files...>", "files or tape images; - for standard input")
    .addOption(choice("--format <format>", "the form of the output", ["jsonl", "csv"], "jsonl"))
    .action(lazy(() => import("./decode.js"), "decode"));
  program
    .command("layout")
    .description("list the layouts, or show one")
    .argument("[name]", "a function, in any spelling")
    .option("--json", "as JSON")
    .action(lazy(() => import("./layout.js"), "layout"));
}

function addJournalCommands(program: Command): void {
  const creationDate = ["--creation-date <day>", "the day of a file with no header", day] as const;
  withReadFlags(program.command("ingest"))
    .description("take files into the journal, then on to the consumers")
    .argument("<files...>", "files or tape images; - for standard input")
    .option(...creationDate)
    .option("--json", "write what became of each file as JSON Lines")
    .action(lazy(() => import("./ingest.js"), "ingest"));
  program
    .command("pickup")
    .description("drain one configured source, deliver, and exit")
    .argument("<source>", "its name in the config")
    .option("--from <control:sequence>", "MDH: fetch a range again, and leave the position as it is")
    .option("--count <messages>", "MDH: how many from there (default: all)", wholeNumber(1, 999_999))
    .addOption(
      new Option("--restart", "MDH: ask for the whole mailbox, as if no position were saved").conflicts("from"),
    )
    .option("--trace", "MDH: show the blocks both ways, without the password or the messages' data")
    .option("--json", "write the counts as JSON")
    .action(lazy(() => import("./pickup.js"), "pickup"));
  program
    .command("status")
    .description("show what the journal holds, and how far behind each consumer is")
    .option("--json", "as JSON")
    .action(lazy(() => import("./status.js"), "status"));
  program
    .command("replay")
    .description("deliver records again, with the same ids and today's layouts")
    .requiredOption("--from <place>", "start, an entry number from `status`, or a record's id")
    .option("--consumer <name>", "needed when there are several")
    .action(lazy(() => import("./replay.js"), "replay"));

  const gaps = program
    .command("gaps")
    .description("look at sequence numbers that have not come, and accept their loss");
  gaps
    .command("list", { isDefault: true })
    .description("list the open gaps")
    .option("--json", "as JSON Lines")
    .action(lazy(() => import("./gaps.js"), "list"));
  gaps
    .command("accept")
    .description("stop asking for a gap and showing it")
    .argument("<id>", "the gap's number", wholeNumber(1))
    .action(lazy(() => import("./gaps.js"), "accept"));

  const quarantine = program.command("quarantine").description("look at what could not be read, and act on it");
  const load = (): Promise<Record<"list" | "show" | "retry" | "dismiss", Action>> => import("./quarantine.js");
  const item = ["<id>", "the item's number", wholeNumber(1)] as const;
  quarantine
    .command("list", { isDefault: true })
    .description("list the open items")
    .option("--all", "closed ones too")
    .option("--json", "as JSON Lines")
    .action(lazy(load, "list"));
  quarantine
    .command("show")
    .description("show one item, or save its bytes")
    .argument(...item)
    .option("--json", "as JSON")
    .option("-o, --output <file>", "write the bytes as they were received; - for standard output")
    .action(lazy(load, "show"));
  withReadFlags(quarantine.command("retry"))
    .description("read an item again, with other flags or a newer dtclink")
    .argument(...item)
    .option(...creationDate)
    .action(lazy(load, "retry"));
  quarantine
    .command("dismiss")
    .description("close an item that has been dealt with; its bytes are kept")
    .argument(...item)
    .action(lazy(load, "dismiss"));
}

function addSimulator(program: Command): void {
  const simulate = program.command("simulate").description("stand in for DTC");
  const forms = Object.entries(SAMPLE_FORMS).map(([name, about]) => `\n  ${name.padEnd(10)} ${about}`);
  simulate
    .command("file", { isDefault: true })
    .description("write a sample file or tape; the same seed gives the same records in every form")
    .argument("<function>", "a function that DTC sends as a file")
    .addOption(choice("--form <form>", "see below", Object.keys(SAMPLE_FORMS), "ndm"))
    .option("--records <count>", "how many", wholeNumber(0, 99_999_999), 12)
    .option("--seed <number>", "chooses the records", wholeNumber(0), 1)
    .option("--date <day>", "the creation date (default: today)", day)
    .option("--reload", "as a SPEC1 reload")
    .option("--encoding <name>", "instead of code page 037, or of ASCII for ftp")
    .option("--labelled", "give a tape standard labels")
    .option("--het", "compress a tape's blocks")
    .option("-o, --output <file>", "instead of standard output")
    .addHelpText("after", `\nForms:${forms.join("")}`)
    .action(lazy(() => import("./simulate-file.js"), "simulateFile"));
  const numbers = several(wholeNumber(1));
  simulate
    .command("mdh")
    .description("play DTC's MDH host on loopback, and write its address")
    .option("--port <port>", "0 takes any free one", wholeNumber(0, 65535), 6262)
    .option("--user <id>", "the one signon that it knows", "00000161")
    .option("--password <text>", "its password; never use a real one", "REHEARSE")
    .option("--messages <count>", "in the mailbox", wholeNumber(0, 999_999), 100)
    .option("--seed <number>", "chooses the messages", wholeNumber(0), 1)
    .option("--date <day>", "of the control number (default: today)", day)
    .option("--destinations <count>", "each with its own numbers", wholeNumber(1, 99), 1)
    .option("--no-confirm", "do not wait for data blocks to be confirmed")
    .option("--tls-cert <file>", "serve TLS with this certificate")
    .option("--tls-key <file>", "and this key")
    .optionsGroup("Faults (blocks are counted over all that the host sends, messages over the mailbox):")
    .option("--fail-at <blocks>", "send a Type 99 instead", numbers)
    .option("--drop-at <blocks>", "drop the line instead", numbers)
    .option("--stall-at <blocks>", "go silent instead", numbers)
    .option("--corrupt-at <blocks>", "give a data block a wrong count", numbers)
    .option("--skip <messages>", "leave these out until they are asked for again", numbers)
    .option("--lose <messages>", "never send these", numbers)
    .option("--repeat-every <count>", "send every so many messages twice", wholeNumber(1))
    .option("--refuse <type:reason>", "such as 02:D or 08:B; each is used once", several(String))
    .option("--new-day-at <message>", "change the control number there", wholeNumber(1))
    .option("--input-status", "answer the first logon with a Type 06")
    .option("--binary-lengths", "instead of digits")
    .action(lazy(() => import("./simulate-mdh.js"), "simulateMdh"));
}
