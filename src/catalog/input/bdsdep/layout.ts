import { dtcFunction } from "../../function.js";
import { BDS_MESSAGING } from "./messaging.js";
import { BDS_NON_MESSAGING } from "./non-messaging.js";

export const BDSDEP = dtcFunction({
  name: "BDSDEP",
  title: "Branch deposits and custody",
  guide: "7.4 Branch Deposit System (BDS) BDS1/5 Interface, September 2023",
  aliases: ["BDS", "BDS1", "BDS5", "BDS1/5"],
  // Assumed: each type has the length, and the place for its end-of-route mark, that its own table gives.
  records: [...BDS_MESSAGING, ...BDS_NON_MESSAGING],
  // The guide has no error table: DTC answers through another function, BDSERR.
  errorCodes: {},
});
