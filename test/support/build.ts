import { execFileSync } from "node:child_process";

/** The tests of the command run what a user runs: the built program. */
export default function build() {
  execFileSync("npm", ["run", "--silent", "build"], { stdio: "inherit" });
}
