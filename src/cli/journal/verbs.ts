import type { Command } from "commander";
import { Option } from "commander";
import { CHOICES, flagOf } from "../../catalog/inquiries/inquiry.js";
import { REGIONS } from "../../recovery/region.js";
import { REASON, choice, day, several, wholeNumber } from "../flags.js";
import type { Action } from "../lazy.js";
import { lazy } from "../lazy.js";
import { withReadFlags } from "../read-flags.js";

const region = (about: string): Option => choice("--region <region>", about, REGIONS);

export function addJournalCommands(program: Command): void {
  const creationDate = ["--creation-date <day>", "the day of a file with no header", day] as const;
  const signon = ["--signon <signon>", "the account of a file whose header names none, like 0161"] as const;
  withReadFlags(program.command("ingest"))
    .description("take files into the journal, then on to the consumers")
    .argument("<files...>", "files or tape images; - for standard input")
    .option(...creationDate)
    .addOption(region("the region of DTC that made the files (default: production)"))
    .option(...signon)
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
    .option(...REASON)
    .action(lazy(() => import("./pickup.js"), "pickup"));
  program
    .command("status")
    .description("show the alarms, whether a service is running, and what the journal holds")
    .option("--check", "exit with 1 while there is an alarm")
    .option("--json", "as JSON")
    .action(lazy(() => import("./status.js"), "status"));
  program
    .command("records")
    .description("search the journal")
    .option("--function <names>", "with commas between them", several(String))
    .addOption(region("only this region's (default: both; with --latest, production)"))
    .option("--type <type>", "one record type")
    .option("--day <day>", "a file's creation date, or the day that a message came", day)
    .option("--from <day>", "the first such day", day)
    .option("--to <day>", "the last", day)
    .option("--latest", "only the last day's last file of each function and account")
    .option("--file <file>", "only this file: its name, its id, or the id of one of its records")
    .option("--load-time <time>", "only files that DTC loaded at this time, like 18:30 or 18:30:00")
    .option("--cusip <cusip>", "in any field that holds one")
    .option("--participant <number>", "in any field that holds one")
    .option("--where <field=value>", "may be given again", (text: string, earlier: string[] = []) => [...earlier, text])
    .option(
      "--fields <names>",
      "the columns of a table or CSV: fields, and facts like fileId or source.loadTime",
      several(String),
    )
    .option("--limit <count>", "stop after so many", wholeNumber(1))
    .addOption(choice("--format <format>", "the form of the output", ["table", "jsonl", "csv"], "table"))
    .option("--json", "as JSON Lines")
    .action(lazy(() => import("./records.js"), "records"));
  const inquire = program
    .command("inquire")
    .description("answer an inquiry of DTC's terminal from the files that have come")
    .argument("[name]", "the terminal's function, like CDWC; without it, the list")
    .option("--option <option>", "the screen, by its name or its number on the menu (default: the first)")
    .option("--date <day>", "the day asked about (default: that of the last file)", day);
  for (const [name, [kind, about]] of Object.entries(CHOICES)) inquire.option(`${flagOf(name)} <${kind}>`, about);
  inquire
    .option("--function <name>", "the file to answer from, where several could")
    .addOption(region("the region of DTC (default: production)"))
    .option("--signon <signon>", "only this account's files")
    .addOption(choice("--format <format>", "the form of the output", ["table", "jsonl", "csv"], "table"))
    .option("--json", "as JSON Lines")
    .action(lazy(() => import("./inquire.js"), "inquire"));
  program
    .command("replay")
    .description("deliver records again, with the same ids and today's layouts")
    .requiredOption("--from <place>", "start, an entry number from `status`, or the id of a record or a file")
    .option("--consumer <name>", "needed when there are several")
    .option(...REASON)
    .action(lazy(() => import("./replay.js"), "replay"));
  program
    .command("verify")
    .description("check everything in the journal against its checksum")
    .option("--accept-loss <number>", "give up what cannot be repaired, so that consumers go past it", wholeNumber(1))
    .option("--json", "as JSON")
    .option(...REASON)
    .action(lazy(() => import("./verify.js"), "verify"));
  program
    .command("audit")
    .description("list what people have done: who, where, when and why")
    .option("--json", "as JSON Lines, with times in UTC")
    .action(lazy(() => import("./audit.js"), "audit"));

  const alarms = program.command("alarms").description("look at what needs a person, and acknowledge what is known");
  alarms
    .command("list", { isDefault: true })
    .description("list them, worst first, with their ids")
    .option("--json", "as JSON Lines")
    .action(lazy(() => import("./alarms.js"), "list"));
  alarms
    .command("ack")
    .description("quieten an alarm that is known and cannot be mended")
    .argument("<ids...>", "an alarm's id, or a group")
    .option(...REASON)
    .action(lazy(() => import("./alarms.js"), "ack"));

  const layouts = program.command("layouts").description("manage the layouts of your own that the journal has stored");
  layouts
    .command("list", { isDefault: true })
    .description("list them")
    .option("--json", "as JSON Lines")
    .action(lazy(() => import("./layouts.js"), "list"));
  layouts
    .command("remove")
    .description("remove one, so that the catalog's is used again")
    .argument("<name>", "its name")
    .option("--force", "even if files in the journal have no other")
    .option(...REASON)
    .action(lazy(() => import("./layouts.js"), "remove"));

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
    .option(...REASON)
    .action(lazy(() => import("./gaps.js"), "accept"));

  const quarantine = program.command("quarantine").description("look at what could not be read, and act on it");
  const load = (): Promise<Record<"list" | "show" | "retry" | "release" | "dismiss", Action>> =>
    import("./quarantine.js");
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
    .option(...REASON)
    .action(lazy(load, "show"));
  withReadFlags(quarantine.command("retry"))
    .description("read an item again, with other flags or a newer dtclink")
    .argument(...item)
    .option(...creationDate)
    .addOption(region("the region that made it, if not the one that it came under"))
    .option(...signon)
    .option("--control-number <number>", "of an MDH block that has none, like 20263521")
    .option(...REASON)
    .action(lazy(load, "retry"));
  quarantine
    .command("release")
    .description("deliver a message whose number came before with other data, under an id of its own")
    .argument(...item)
    .option(...REASON)
    .action(lazy(load, "release"));
  quarantine
    .command("dismiss")
    .description("close an item that has been dealt with; its bytes are kept")
    .argument(...item)
    .option(...REASON)
    .action(lazy(load, "dismiss"));
}
