import type { Command } from "commander";
import { SAMPLE_FORMS } from "../../simulator/sample/forms.js";
import { choice, day, several, wholeNumber } from "../flags.js";
import { lazy } from "../lazy.js";

export function addSimulator(program: Command): void {
  const simulate = program.command("simulate").description("stand in for DTC");
  const forms = Object.entries(SAMPLE_FORMS).map(([name, about]) => `\n  ${name.padEnd(10)} ${about}`);
  simulate
    .command("file", { isDefault: true })
    .description("write a sample file or tape; the same seed gives the same records in every form")
    .argument(
      "<function>",
      "a function that DTC sends as a file, or DO, PO, DROP, RAD, SETA or MT542 to MT548 for a file of those messages",
    )
    .addOption(choice("--form <form>", "see below", Object.keys(SAMPLE_FORMS), "ndm"))
    .option("--records <count>", "how many", wholeNumber(0, 99_999_999), 12)
    .option("--seed <number>", "chooses the records", wholeNumber(0), 1)
    .option("--date <day>", "the creation date (default: today)", day)
    .option("--time <time>", "the load time, like 09:30:00 (default: 18:30:00)")
    .option("--reload", "as a SPEC1 reload")
    .option("--encoding <name>", "instead of code page 037, or of ASCII for ftp")
    .option("--labelled", "give a tape standard labels")
    .option("--het", "compress a tape's blocks")
    .option("-o, --output <file>", "instead of standard output")
    .addHelpText("after", `\nForms:${forms.join("")}`)
    .action(lazy(() => import("./file.js"), "simulateFile"));
  const numbers = several(wholeNumber(1));
  simulate
    .command("cf2dar")
    .alias("CF2DAR")
    .description("answer a CF2DAR transmission; its password is checked if DTCLINK_CF2_PASSWORD is set")
    .argument("<file>", "as encode writes it; - for standard input")
    .option("--date <day>", "the day at DTC (default: today)", day)
    .option("--time <time>", "such as 19:45; without it, CF2DAR is always open")
    .option("--used <ids>", "transmission ids that have been used that day", numbers)
    .option("-o, --output <file>", "instead of standard output")
    .action(lazy(() => import("./cf2dar.js"), "simulateCf2dar"));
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
    .option(
      "--settlement",
      "fill the mailbox with a day of deliver orders, payment orders, RAD, drops and the statement",
    )
    .option("--blank-control-numbers", "give the control number only in END and NONE")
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
    .action(lazy(() => import("./mdh.js"), "simulateMdh"));
}
