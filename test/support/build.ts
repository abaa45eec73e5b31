import { execFileSync } from "node:child_process";
import { buildStandIn } from "../mq/stand-in.js";

/** The tests of the command run what a user runs: the built program. */
export default function build() {
  execFileSync("npm", ["run", "--silent", "build"], { stdio: "inherit" });
  buildStandIn();
}
