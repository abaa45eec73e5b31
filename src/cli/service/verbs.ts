import type { Command } from "commander";
import { REASON, day } from "../flags.js";
import { lazy } from "../lazy.js";

export function addServiceCommands(program: Command): void {
  program
    .command("init")
    .description("write a first config and make its inbox folder; on a terminal, ask about MQ and SFTP")
    .option("--defaults", "ask nothing")
    .action(lazy(() => import("./init.js"), "init"));
  program
    .command("run")
    .description("the service: every source, schedule and consumer, and the status page")
    .action(lazy(() => import("./run.js"), "run"));
  program
    .command("schedule")
    .description("list the expected pickups")
    .option("--from <day>", "the first day, in New York (default: today)", day)
    .option("--to <day>", "the last day (default: the first)", day)
    .option("--json", "as JSON Lines, with times in UTC")
    .action(lazy(() => import("./schedule.js"), "schedule"));
  program
    .command("config")
    .description("work with the config")
    .command("check")
    .description("validate the config, and try its connections")
    .option("--offline", "try no connection")
    .option("--json", "as JSON Lines")
    .action(lazy(() => import("./config-check.js"), "check"));
  program
    .command("notify")
    .description("work with the notifiers, which send alarms")
    .command("test")
    .description("send a test message through each")
    .argument("[name]", "only this one")
    .option("--json", "as JSON Lines")
    .action(lazy(() => import("./notify.js"), "test"));
  program
    .command("resume")
    .description("let a parked source or consumer be tried again")
    .argument("<name>", "its name in the config")
    .option(...REASON)
    .action(lazy(() => import("./upkeep.js"), "resume"));
  program
    .command("backup")
    .description("copy a SQLite journal, even one in use, and verify the copy")
    .argument("<folder>", "a new folder, which `state` can then point at")
    .action(lazy(() => import("./upkeep.js"), "backup"));
  program
    .command("prune")
    .description("apply retention now; the service does it every hour")
    .option("--forget <consumer>", "first drop the cursor of a consumer that is gone")
    .option("--forget-destination <source:destination>", "first stop asking MDH for a destination that DTC has retired")
    .option(...REASON)
    .action(lazy(() => import("./upkeep.js"), "prune"));
  program
    .command("migrate")
    .description("move a SQLite journal into PostgreSQL")
    .requiredOption("--to <url>", "an empty database: postgres://user@host/name")
    .action(lazy(() => import("./upkeep.js"), "migrate"));
}
