import type { Command } from "commander";
import { withCopybookFlags } from "../copybook-flags.js";
import { choice } from "../flags.js";
import { lazy } from "../lazy.js";
import { withReadFlags } from "../read-flags.js";

export function addFileCommands(program: Command): void {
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
    .description("write records to standard output or a file, with no journal")
    .argument("<files...>", "files or tape images; - for standard input")
    .addOption(choice("--format <format>", "the form of the output", ["jsonl", "csv", "parquet"], "jsonl"))
    .option("-o, --output <file>", "instead of standard output; it appears only if every input is sound")
    .action(lazy(() => import("./decode.js"), "decode"));
  withCopybookFlags(program.command("layout"))
    .description("list the layouts, or show one")
    .argument("[name]", "a function, in any spelling")
    .option("--json", "as JSON")
    .addOption(
      choice(
        "--format <format>",
        "csv is a template for encode; schema is JSON Schema; sql is PostgreSQL's tables",
        ["text", "json", "csv", "copybook", "schema", "sql"],
        "text",
      ),
    )
    .option("--answers", "in text, also show the records and fields that only DTC sends")
    .option("--notes", "in csv, add a row that says which columns are required and which are filled in")
    .action(lazy(() => import("./layout.js"), "layout"));
}
