import { defineConfig } from "vitest/config";
import { KILL, shared } from "../../vitest.config.js";

/** The tests that need Debian's servers, and those of the journal's behaviour once more, on PostgreSQL. */
export default defineConfig({
  test: {
    ...shared,
    globalSetup: ["test/support/build.ts", "test/services/start-postgres.ts"],
    exclude: [KILL],
    include: [
      "test/services/*.test.ts",
      "test/mdh/pickup.test.ts",
      "test/pickup/sftp/nodes.test.ts",
      "test/service/{consumers,sending,status}/*.test.ts",
      "test/service/intake/{regions,week}.test.ts",
      "test/recovery/{files,integrity,messages}/*.test.ts",
    ],
  },
});
