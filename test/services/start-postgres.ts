import { cleanUp } from "../support/scratch.js";
import { postgres } from "../support/servers.js";

export default async function start() {
  process.env.TEST_POSTGRES = (await postgres()).url;
  return cleanUp;
}
