import type { Command } from "commander";
import { OUTPUT_FORMATS } from "../../outbound/formats.js";
import { withCopybookFlags } from "../copybook-flags.js";
import { REASON, choice, wholeNumber } from "../flags.js";
import { lazy } from "../lazy.js";
import { withInput } from "./input-flags.js";

export function addSendCommands(program: Command): void {
  withCopybookFlags(withInput(program.command("encode")))
    .description("check CSV, .xlsx or JSON Lines and write DTC input; nothing if any record fails")
    .option("--transmission-id <number>", "CF2DAR: unique for the signon and the day", wholeNumber(1, 999))
    .addOption(choice("--format <format>", "lines are ASCII, and the others EBCDIC", OUTPUT_FORMATS, "ebcdic"))
    .option("--encoding <name>", "instead of code page 037, or of ASCII for lines")
    .option("-o, --output <file>", "instead of standard output")
    .option(...REASON)
    .action(lazy(() => import("./encode.js"), "encode"));
  withInput(program.command("submit"))
    .description("encode, then send once through the outbox")
    .requiredOption("--to <source>", "an mq, folder or sftp source in the config")
    .option("--transmission-id <number>", "CF2DAR: instead of the next free one", wholeNumber(1, 999))
    .option("--again", "send input that has been submitted before")
    .option("--ignore-hours", "send even though the function is closed")
    .option("--dry-run", "check everything and show what would go, and where; queue nothing")
    .option("--json", "write the submission as JSON")
    .option(...REASON)
    .action(lazy(() => import("./submit.js"), "submit"));
  const submissions = program.command("submissions").description("look at the outbox, and settle what needs a person");
  submissions
    .command("list", { isDefault: true })
    .description("list the latest submissions, and all that need attention")
    .option("--limit <count>", "how many of the latest", wholeNumber(1), 100)
    .option("--json", "as JSON Lines")
    .action(lazy(() => import("./submissions.js"), "list"));
  submissions
    .command("resolve")
    .description("say what became of a submission")
    .argument("<id>", "its number", wholeNumber(1))
    .addOption(
      choice("--as <verdict>", "unsent cancels it; seen only ends its alarm", [
        "sent",
        "unsent",
        "seen",
      ]).makeOptionMandatory(),
    )
    .option(...REASON)
    .action(lazy(() => import("./submissions.js"), "resolve"));
  submissions
    .command("unmatched")
    .description("list DTC's answers that matched nothing that was sent")
    .option("--seen", "end their alarm")
    .option("--limit <count>", "how many", wholeNumber(1), 100)
    .option("--json", "as JSON Lines")
    .option(...REASON)
    .action(lazy(() => import("./submissions.js"), "unmatched"));
}
