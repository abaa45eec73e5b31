import type { Command } from "commander";
import { choice, day } from "../flags.js";

/** What `encode` and `submit` share. */
export function withInput(command: Command): Command {
  return command
    .argument("<function>", "a function that DTC takes as input, in any spelling; with --copybook, any name")
    .argument("<input>", "CSV or JSON Lines; - for standard input")
    .addOption(choice("--mode <mode>", "required: it has no default", ["test", "production"]))
    .option("--signon <id>", "like 0161 or G123")
    .option("--addressee <id>", "for the ICM header of records that give none")
    .option("--date <day>", "the day of sending (default: today in New York)", day);
}
