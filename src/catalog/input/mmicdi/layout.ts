import {
  code,
  constant,
  count,
  cusip,
  date,
  decimal,
  filler,
  id,
  numericId,
  repeat,
  text,
} from "../../../codec/fields.js";
import { record } from "../../../codec/layout.js";
import { SENSITIVE, dtcFunction } from "../../function.js";
import { holds } from "../../holds.js";
import { icmHeader } from "../../icm-header.js";
import { BANKERS_ACCEPTANCE, ISSUANCE } from "./data.js";
import { MMICDI_ERRORS } from "./errors.js";

export const COMMODITIES_PER_RECORD = 14;

const header = icmHeader("MMICDI");
const signed = { cusip: cusip(30, 12), signon: id(42, 10) };
const ofDraft = { cusip: cusip(29, 12), draftNumber: numericId(41, 3) };

const DRAFT_TYPES = {
  "1": "Export or import",
  "2": "Shipment within the US",
  "3": "Storage in the US",
  "4": "Dollar exchange",
  "5": "Storage abroad",
  "6": "Shipment within another country",
  "7": "Finance or working capital",
};

const commodity = {
  name: text(1, 30),
  value: decimal(31, 13, { scale: 2 }),
  percentage: decimal(44, 7, { scale: 3, about: "Of the total valuation" }),
  origination: text(51, 3, { about: "A country or a US state" }),
  destination: text(54, 3),
  storage: text(57, 3),
  action: code(60, 1, { A: "Add" }),
};

export const MMICDI = dtcFunction({
  name: "MMICDI",
  title: "Issuances of bankers' acceptances",
  guide: "11.8 Money Market Instruments: Bankers' Acceptance Issuance Transaction (MMB1/5) Input, October 2022",
  aliases: ["MMB", "MMB1", "MMB5", "MMB1/5"],
  // The guide's header and trailer end at 893 and 883. They are padded to 895, like the rest.
  records: [
    record("header", 895, {
      ...header,
      dataType: constant(27, "HDR"),
      ...signed,
      transactionType: code(52, 1, { "1": "With drafts", "2": "Without drafts" }),
      draftCount: count(53, 3),
      ...filler(56, 840),
    }),
    ISSUANCE,
    record("draft", 895, {
      ...header,
      productType: code(27, 1, BANKERS_ACCEPTANCE),
      dataType: constant(28, "D"),
      ...ofDraft,
      faceValue: decimal(44, 13, { scale: 2 }),
      drawnDate: date(57),
      acceptedDate: date(65),
      draftMaturityDate: date(73),
      // The guide puts this at 80 and the drawer's city at 145, over their neighbours.
      acceptanceNumber: id(81, 15),
      serialNumber: id(96, 18),
      drawer: text(114, 30, SENSITIVE),
      drawerCity: text(144, 30, SENSITIVE),
      drawnOn: text(174, 56, { about: "The bank" }),
      shipmentDate: date(230),
      sightDate: date(238),
      tenorDays: count(246, 3),
      tenorText: text(249, 14, { about: "SIGHT, SHIPMENT, DRAFT DRAWN, DRAFT ACCEPTED, or a date as YYYYMMDD" }),
      warehouseDate: date(263),
      creditBank: holds("neither", text(271, 35, { about: "Of the letter of credit" })),
      creditNumber: id(306, 15),
      comments: text(321, 80, SENSITIVE),
      draftType: code(401, 1, DRAFT_TYPES),
      descriptions: code(
        402,
        1,
        { "1": "None", "2": "Included", "3": "The issuing agent has them" },
        { about: "Of the commodities" },
      ),
      commodityCount: count(403, 3),
      action: code(406, 1, { A: "Add" }),
      ...filler(407, 489),
    }),
    record("commodity", 895, {
      ...header,
      productType: code(27, 1, BANKERS_ACCEPTANCE),
      dataType: constant(28, "C"),
      ...ofDraft,
      commodities: repeat(44, 60, COMMODITIES_PER_RECORD, commodity, { zeroed: true }),
      ...filler(884, 12),
    }),
    record("trailer", 895, { ...header, dataType: constant(27, "EOT"), ...signed, ...filler(52, 844) }),
  ],
  errorCodes: MMICDI_ERRORS,
});
