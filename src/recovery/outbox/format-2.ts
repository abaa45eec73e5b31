import type { Dialect } from "../database.js";

/** The outbox's part of the step to format 2. */
export const outboxFormat2: (dialect: Dialect) => string[] = () => [];
