import type { Command } from "commander";
import { DATE_ORDERS } from "../../outbound/formats.js";
import { choice, day, several } from "../flags.js";

/** A column's name can have a comma in it. */
const another = (name: string, earlier: string[] = []): string[] => [...earlier, name];

/** What `encode` and `submit` share. */
export function withInput(command: Command): Command {
  return command
    .argument("<function>", "a function that DTC takes as input, in any spelling; with --copybook, any name")
    .argument("<input>", "CSV, .xlsx or JSON Lines; - for standard input")
    .addOption(choice("--mode <mode>", "required: it has no default", ["test", "production"]))
    .option("--signon <id>", "like 0161 or G123")
    .option("--addressee <id>", "for the ICM header of records that give none")
    .option("--date <day>", "the day of sending (default: today in New York)", day)
    .addOption(choice("--dates <order>", "whether 04/01/2027 has its month or its day first", DATE_ORDERS))
    .option("--sheet <name>", "the sheet to read, of a workbook that has several")
    .option("--ignore-column <name>", "pass over a column, such as remarks; may be given again", another)
    .option("--waive <rule>", "set aside a rule that an error names; may be given again", several(String));
}
