/** The edits of the issuance data record: the guide's section 4.2 and appendix A. */
import { addDays, daysBetween } from "../../../calendar.js";
import type { Edit } from "../../edits.js";
import {
  absent,
  atMost,
  businessDay,
  cusipEdit,
  digits,
  edit,
  ifGiven,
  listed,
  needed,
  notAfter,
  notBefore,
  oneOf,
  positive,
  required,
  str,
  when,
  whenIs,
} from "../../edits.js";
import { isCurrency } from "../../places.js";
import { INCOME } from "./income.js";
import { PRINCIPAL } from "./principal.js";
import { after, anySet, inLife, none } from "./terms.js";

function cusipEdits(field: string, fieldCode: string): Edit[] {
  return [
    needed(
      edit(
        `${field}.characters`,
        `${fieldCode}9AA0`,
        "must be digits and letters other than I and O, and end in a digit",
        (values) => !/^[\dA-HJ-NP-Z]{8}\d$/.test(str(values[field])),
      ),
    ),
    edit(`${field}.issuer`, `${fieldCode}9AAH`, "must not start with six zeros", (values) =>
      str(values[field]).startsWith("000000"),
    ),
    cusipEdit(field, `${fieldCode}9AA1`),
  ];
}

const DELIVERY: Edit[] = [
  ...none(
    "GAAX9AAE",
    "issuedOutsideDtc",
    "lastPayDate",
    "saleType",
    "salePrice",
    "commission",
    "incomeRecordDate",
    "incomeRecordDays",
    "incomeRecordCalendar",
    "incomeRecordRoll",
  ),
  digits("issuingAgent", "CAAJ9AAF"),
  positive("issuingAgent", "CAAJ9AAH"),
  digits("payingAgent", "CAAK9AAF"),
  positive("payingAgent", "CAAK9AAT"),
  digits("receiver", "CAAL9AAF"),
  positive("receiver", "CAAL9AAH"),
  edit(
    "receiver.notIssuingAgent",
    "CAALMAAO",
    "must not be the issuing agent",
    (values) => values.receiver === values.issuingAgent,
  ),
  ...cusipEdits("cusip", "GAAA"),
  required("settlementDate", "BAAA9AAJ"),
  edit(
    "settlementDate.past",
    "BAAA9AA8",
    "must not be before today",
    (values, { today }) => str(values.settlementDate) < today,
  ),
  // Assumed: these two hold for every issuance. The appendix may tie them to a record date, which an acceptance lacks.
  edit(
    "settlementDate.furthest",
    "BAAA9AAJ",
    "must be at most 15 days away",
    (values, { today }) => str(values.settlementDate) > addDays(today, 15),
  ),
  businessDay("settlementDate", "BAAA9AAJ"),
  notBefore("settlementDate", "BAAA9AAE", "datedDate"),
  required("datedDate", "BAAH9AAJ"),
  required("maturityDate", "BAAI9AAJ"),
  after("maturityDate", "BAAI9AAE", "datedDate"),
  after("maturityDate", "BAAI9AAZ", "settlementDate"),
  ...when(
    "it is within five years",
    (values) => daysBetween(str(values.datedDate), str(values.maturityDate)) < 5 * 365,
    businessDay("maturityDate", "BAAI9AAJ"),
  ),
  positive("principal", "DAAA9AAH"),
  ...when("the delivery is valued", anySet("settlementAmount"), atMost("principal", "DAAA9AA2", "50000000")),
  atMost("principal", "DAAA9AA3", "999999999"),
  required("settlementAmount", "DAAT9AAF"),
  atMost("settlementAmount", "DAAT9AA4", "9999999999.99"),
  positive("minimumDenomination", "DAAU9AAH"),
  positive("increment", "DAAV9AAH"),
];

const INDICATORS = {
  indexedPrincipal: "EAAN",
  amortizing: "EAA0",
  foreignCurrency: "EAAP",
  putOption: "EAAR",
  callable: "EAAS",
  changeableFrequency: "EAAT",
  putOnDeath: "EAAU",
  extendableMaturity: "EAAV",
  rateReset: "EAAW",
  renewable: "EAAX",
  stepUp: "EAAY",
  fedEligible: "EAG1",
  assetBacked: "HAEF",
  exchangeable: "HAEG",
};

const FEATURES: Edit[] = [
  ...Object.entries(INDICATORS).map(([field, fieldCode]) => listed(field, `${fieldCode}9AAE`)),
  oneOf("ofac", "EAG29AAE", ["Y"]),
  ...whenIs("extendableMaturity", ["Y"], oneOf("renewable", "EAAX9AAE", ["N"])),
  ...whenIs(
    "foreignCurrency",
    ["Y"],
    listed("paidInCurrency", "EAAQ9AAE"),
    needed(
      edit(
        "currency.iso",
        "GAAI9AAE",
        "must be an ISO code other than USD",
        ({ currency }) => currency === "USD" || !isCurrency(str(currency)),
      ),
    ),
  ),
  // Assumed: either will do. The layout says to leave the currency blank, and the appendix to give USD.
  ...whenIs(
    "foreignCurrency",
    ["N"],
    absent("paidInCurrency", "EAAQ9AAE"),
    ifGiven(oneOf("currency", "GAAI9AAE", ["USD"])),
  ),
  ...whenIs("stepUp", ["Y"], positive("stepUpRate", "FAAE9AAH"), required("stepUpDate", "BAAC9AAJ")),
  ...whenIs("stepUp", ["N"], absent("stepUpRate", "FAAE9AAE"), absent("stepUpDate", "BAAC9AAE")),
  ...cusipEdits("exchangedCusip", "HAEH").map(ifGiven),
];

const PUT_AND_CALL: Edit[] = [
  ...whenIs(
    "putOption",
    ["Y"],
    listed("putFrequency", "GABB9AAE"),
    required("firstTenderStart", "BAAP9AAJ"),
    notBefore("firstTenderStart", "BAAP9AAZ", "settlementDate"),
    notAfter("firstTenderStart", "BAAP9AAE", "firstTenderEnd"),
    required("firstTenderEnd", "BAAQ9AAJ"),
    notAfter("firstTenderEnd", "BAAQ9AAE", "firstTenderPayDate"),
    notAfter("firstTenderEnd", "BAAQ9AAE", "lastTenderEnd"),
    required("firstTenderPayDate", "BAAR9AAJ"),
    notAfter("firstTenderPayDate", "BAAR9AAE", "maturityDate"),
    required("lastTenderEnd", "BAA39AAJ"),
    notAfter("lastTenderEnd", "BAA39AAE", "maturityDate"),
    whenIs("putFrequency", ["O"], notAfter("lastTenderEnd", "GABB9AAE", "firstTenderEnd")),
    whenIs("putFrequency", ["A", "S", "Q", "M", "I"], notBefore("lastTenderEnd", "GABB9AAE", "firstTenderPayDate")),
  ),
  ...whenIs(
    "putOption",
    ["N"],
    none("EAAR9AAE", "putFrequency", "firstTenderStart", "firstTenderEnd", "firstTenderPayDate", "lastTenderEnd"),
  ),
  ...whenIs("callable", ["Y"], inLife("firstCallDate", "BAA4"), positive("callPrice", "DAA09AAH")),
  ...whenIs("callable", ["N"], none("EAAS9AAE", "firstCallDate", "callPrice")),
];

export const ISSUANCE_EDITS: readonly Edit[] = [...DELIVERY, ...FEATURES, ...INCOME, ...PUT_AND_CALL, ...PRINCIPAL];
