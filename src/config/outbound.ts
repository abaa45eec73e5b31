import { z } from "zod";
import { clock, padded, secret } from "./parts.js";

const lines = z.array(z.union([z.string(), secret])).default([]);
const minutes = z.number().positive().max(10_080);

export const outbound = z.strictObject({
  signon: padded(4, "4 characters, like 0161 or G123").optional(),
  addressee: padded(8, "8 characters, like 00000161").optional(),
  password: secret.optional(),
  sendMinutes: minutes.default(15),
  collectMinutes: z.union([minutes, z.literal(false)]).default(15),
  acknowledgeMinutes: minutes.default(30),
  alarmOnUnmatched: z.boolean().default(true),
  hours: z
    .record(z.string(), z.strictObject({ opens: clock, closes: z.union([clock, z.literal("24:00")]) }))
    .default({}),
  wrap: z.record(z.string(), z.strictObject({ before: lines, after: lines })).default({}),
});
