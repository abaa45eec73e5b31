/** Settlement messages spelled out from the guides' tables, with every field filled. */
import { ebcdic, hex } from "./bytes.js";

/** By the guide's position: the characters or bytes, the field's name, and its value if that is not the characters. */
type Table = Record<number, [string | Buffer, string, unknown?]>;

/** Holds both line ends of EBCDIC, both of ASCII and a zero, and ends in a space. */
export const KEY = "0025150a0dff9c40";
const key = (name: string, value = KEY): Table[number] => [hex(value), name, value];
const full = (text: string, length: number) => text.padEnd(length - 1, ".") + "Z";
const TID = "2026121800004711";

const DELIVER_ORDER: Table = {
  95: ["D", "messageType"],
  96: ["5", "origin"],
  97: ["00000161", "deliverer"],
  105: ["Q", "copy"],
  106: ["1", "version"],
  107: ["037833100", "cusip"],
  116: ["00987654321012", "cmoFactor", "0.987654321012"],
  130: ["S", "pendReason"],
  131: ["140510", "queuedTime", "14:05:10"],
  137: ["010", "accountType"],
  140: ["2", "action"],
  141: ["026", "activity"],
  144: ["00000902", "receiver"],
  152: ["Y", "positionReserved"],
  153: ["0", "foreignOrdinary"],
  154: ["DOX1", "inputSource"],
  158: ["20310615", "maturityDate", "2031-06-15"],
  166: ["926", "subActivity"],
  169: ["1234567890123", "amount", "12345678901.23"],
  182: ["D", "side"],
  183: ["R", "rad"],
  184: ["1", "journal"],
  185: ["MQ0001", "batchSource"],
  191: [full("DLV", 17), "delivererAccount"],
  208: [full("RCV", 17), "receiverAccount"],
  225: [full("SUB", 17), "subordinateBankAccount"],
  242: ["121726", "settlementDate", "2026-12-17"],
  248: ["200", "reason"],
  251: ["I", "condition"],
  252: ["TP0042", "thirdParty"],
  258: ["N", "dueBill"],
  259: ["P", "status"],
  260: ["D", "cycle"],
  261: ["121826", "processDate", "2026-12-18"],
  267: ["140509", "processTime", "14:05:09"],
  273: [full("APPLE INC", 20), "description"],
  293: [full("  TAX ID 000-12-3456", 210), "comments"],
  503: ["B", "bond"],
  504: ["F", "fast"],
  505: ["S", "sameDayFunds"],
  506: ["00077", "inputSequence"],
  511: key("recordKey", "0001a2f000000140"),
  519: ["R", "repended"],
  520: ["100000500", "quantity"],
  529: ["A", "pendOrDropReason"],
  530: ["C", "dropCode"],
  531: ["525", "subIssueType"],
  534: ["E", "cnsSubaccount"],
  535: ["000000200", "availableQuantity", "200"],
  544: [full("LEFT OUT", 20), "undocumented"],
  564: ["00000555", "ipoAgentBank"],
  572: ["12152026", "ipoTradeDate", "2026-12-15"],
  580: [full("BRK", 12), "ipoBrokerAccount"],
  592: ["00000777", "ipoCorrespondentAccount"],
  600: ["B", "ipoBuyOrSell"],
  604: ["00123456", "priorRecordKey"],
  612: ["121626", "reclaimedDate", "2026-12-16"],
  618: ["DEP000000009", "depositoryTransaction"],
};

const EXPANSION: Table = {
  631: ["021000021", "fedAba"],
  640: [full("FEDSUB", 20), "fedSubaccount"],
  660: [full("FROM", 40), "thirdPartyDelivererText"],
  700: [full("TO", 40), "thirdPartyReceiverText"],
  749: [TID, "transactionId"],
  765: key("radKey"),
  773: ["1", "idNet"],
};

const payment = (activity: string): Table => ({
  95: ["P", "messageType"],
  96: ["3", "origin"],
  97: [activity, "activity"],
  100: ["00000161", "payee"],
  108: ["E", "copy"],
});

const SECURITY: Table = {
  ...payment("078"),
  110: ["594918104", "cusip"],
  119: ["00000902", "payor"],
  129: ["1000300", "shares"],
  138: ["123456789012", "amount", "1234567890.12"],
  152: ["SE", "reason"],
  154: ["1234567", "newPrice", "12345.67"],
  163: ["7654321", "oldPrice", "76543.21"],
  172: ["1000000025", "adjustment", "10000000.25"],
  184: ["120126", "contractDate", "2026-12-01"],
  190: [full("ANN", 30), "payeeContact"],
  220: ["2125550101", "payeePhone"],
  230: [full("BEN", 30), "payorContact"],
  260: ["2125550102", "payorPhone"],
  270: [full("MARK", 60), "comments"],
  330: ["120226", "settlementDate", "2026-12-02"],
  336: ["120326", "payableDate", "2026-12-03"],
  342: ["120426", "recordDate", "2026-12-04"],
  348: [full("MICROSOFT", 20), "description"],
  368: ["093001", "processTime", "09:30:01"],
  375: ["00000042", "recordKey"],
  396: ["M", "bond"],
  397: ["P", "status"],
  398: ["C", "sameDayFunds"],
  400: ["201000300", "quantity"],
  411: ["110", "subIssueType"],
  414: key("radKey"),
  422: [TID, "transactionId"],
};

const PREMIUM: Table = {
  ...payment("082"),
  121: ["00000902", "payor"],
  131: ["1", "receiptOrRelease"],
  132: ["2", "putOrCall"],
  133: ["123456789012", "amount", "1234567890.12"],
  147: ["P6", "reason"],
  158: ["03", "lineNumber"],
  160: ["113026", "crossReferenceDate", "2026-11-30"],
  166: ["10025", "contracts"],
  171: ["000123456", "serialNumber"],
  180: [full("BANK", 30), "bankName"],
  210: [full("MEMBER", 20), "occMemberName"],
  231: key("recordKey", "00000000000001ff"),
  240: [full("ANN", 30), "payeeContact"],
  270: ["2125550101", "payeePhone"],
  280: [full("BEN", 30), "payorContact"],
  310: ["2125550102", "payorPhone"],
  320: [full("CALLS", 60), "comments"],
  380: ["594918104", "cusip"],
  389: ["093001", "processTime", "09:30:01"],
  396: ["B", "bond"],
  397: ["M", "status"],
  398: ["S", "sameDayFunds"],
  399: ["MSFT12", "optionSymbol"],
  405: ["20270115", "expirationDate", "2027-01-15"],
  413: ["100412500001", "exercisePrice", "100412.500001"],
  425: key("radKey"),
  433: [TID, "transactionId"],
};

const ACATS: Table = {
  ...payment("079"),
  110: ["594918104", "cusip"],
  119: ["00000902", "payor"],
  128: ["100000300", "quantity"],
  139: ["123456789012", "amount", "1234567890.12"],
  154: ["791", "reason"],
  158: ["-", "action"],
  159: ["N", "journal"],
  160: ["G", "pendReason"],
  162: ["PCAT", "inputSource"],
  166: ["D", "status"],
  167: [full("TRANSFER", 210), "comments"],
  378: ["Y", "dueBill"],
  379: ["10000000000001", "cmoFactor", "10.000000000001"],
  393: ["TP0042", "thirdParty"],
  399: [full("MICROSOFT", 20), "description"],
  419: ["20261218", "processDate", "2026-12-18"],
  428: ["093001", "processTime", "09:30:01"],
  435: ["00000042", "recordKey"],
  444: ["B", "bond"],
  445: ["M", "sameDayFunds"],
  446: ["540", "subIssueType"],
  449: key("radKey"),
};

const DROPPED_ORDER: Table = {
  95: ["X", "messageType"],
  96: ["2", "origin"],
  97: ["00000161", "deliverer"],
  105: ["Q", "copy"],
  106: [" ", "version", null],
  107: ["037833100", "cusip"],
  116: key("radKey"),
  129: ["00000000", "priorRecordKey"],
  137: ["IPO", "accountType"],
  140: ["0", "action"],
  141: ["048", "activity"],
  144: ["00000902", "receiver"],
  152: [TID, "transactionId"],
  169: ["1234567890123", "amount", "12345678901.23"],
  182: ["R", "side"],
  183: ["M", "rad"],
  184: ["1", "journal"],
  185: ["V", "pendOrDropReason"],
  186: ["T", "dropCode"],
  187: ["DOX1", "inputSource"],
  191: [full("DLV", 17), "delivererAccount"],
  208: [full("RCV", 17), "receiverAccount"],
  225: [full("BANK", 17), "settlingBankAccount"],
  242: ["121526", "tradeDate"],
  248: ["S4 ", "reason", "S4"],
  251: ["C", "condition"],
  252: ["TP0042", "thirdParty"],
  259: ["P", "droppedIn"],
  260: ["N", "cycle"],
  261: ["101112", "processDate", "2012-10-11"],
  267: ["151000", "processTime", "15:10:00"],
  273: [full("APPLE INC", 20), "description"],
  293: [full("IPO", 90), "comments"],
  383: ["M", "bond"],
  384: ["F", "fast"],
  385: ["S", "sameDayFunds"],
  386: ["00077", "inputSequence"],
  391: ["C", "cancelledBy"],
  392: ["W", "dropReason"],
  393: ["1", "foreignOrdinary"],
  394: ["100000500", "quantity"],
  405: ["330", "subIssueType"],
  408: [full("CUST", 12), "ipoCustomerAccount"],
  420: ["00000555", "ipoAgentBank"],
  428: ["12152026", "ipoTradeDate", "2026-12-15"],
  436: ["DEP000000009", "depositoryTransaction"],
};

const DROPPED_PLEDGE: Table = {
  95: ["Y", "messageType"],
  96: ["3", "origin"],
  97: ["00000161", "pledgor"],
  105: ["Q", "copy"],
  107: ["037833100", "cusip"],
  116: key("radKey"),
  137: ["014", "accountType"],
  140: ["1", "action"],
  141: ["055", "activity"],
  144: ["00000902", "pledgee"],
  158: ["100000005", "shares"],
  169: ["1234567890123", "amount", "12345678901.23"],
  183: ["R", "rad"],
  184: ["0", "journal"],
  186: ["C", "sameDayFunds"],
  189: ["120126", "loanDate"],
  197: ["101112", "processDate", "2010-11-12"],
  205: ["151000", "processTime", "15:10:00"],
  211: [full("APPLE INC", 20), "description"],
  231: [full("LOAN", 56), "comments"],
  287: ["B", "bond"],
  288: ["F", "fast"],
  289: ["4", "loanOrReleaseType"],
  290: ["3", "hypothecation"],
  293: ["00077", "inputSequence"],
  299: ["D", "cancelledBy"],
  301: ["A", "dropReason"],
  303: ["00000981", "pledgeeBank"],
  312: ["100000500", "quantity"],
  323: ["525", "subIssueType"],
  328: ["011527", "maturityDate"],
  336: ["PLG1", "inputSource"],
  340: ["Y", "positionReserved"],
  341: ["1", "foreignOrdinary"],
  342: [TID, "transactionId"],
};

const NOTICE: Table = {
  95: ["R", "messageType"],
  96: ["4", "origin"],
  97: ["00000902", "deliverer"],
  107: ["037833100", "cusip"],
  117: ["00000161", "receiver"],
  125: ["M", "radType"],
  126: ["26352", "deliveryDate", "2026-12-18"],
  131: ["24366", "settlementDate", "2024-12-31"],
  137: ["1234567890123", "amount", "12345678901.23"],
  150: [" ", "version", null],
  151: ["R", "side"],
  152: ["010", "reason"],
  155: key("radKey"),
  163: ["DOX1", "inputSource"],
  167: ["P2", "period"],
  169: ["027", "activity"],
  172: ["E", "status"],
  173: ["4", "transactionType"],
  174: [full("REMARKS", 307), "comments"],
  481: [full("SECOND", 13), "cancelReasonLine2"],
  495: [full("FIRST", 13), "cancelReasonLine1"],
  509: ["28060", "authorizationDate", "2028-02-29"],
  515: ["B", "bond"],
  517: ["100000500", "quantity"],
  528: ["533", "subIssueType"],
  531: [full("APPLE INC", 20), "description"],
  551: ["20310615", "maturityDate", "2031-06-15"],
  559: ["20210615", "datedDate", "2021-06-15"],
};

const STATEMENT: Table = {
  95: ["E", "messageType"],
  96: ["SETA", "functionName"],
  100: ["20261218", "processDate", "2026-12-18"],
  108: ["154500", "processTime", "15:45:00"],
  114: ["00000161", "participant"],
  122: ["DET", "recordType"],
  125: ["026", "activity"],
  128: ["005", "subActivity"],
  131: ["12345678901234567", "credits", "123456789012345.67"],
  148: ["00000000000000150", "debits", "1.50"],
  165: ["00000000000002500-", "adjustments", "-25.00"],
  183: ["12345678901231917 ", "netObligation", "123456789012319.17"],
  201: [full("STK LN", 10), "shortDescription"],
  211: [full("STOCK LOAN", 30), "description"],
};

function spelled(name: string, type: string, length: number, table: Table, derived = {}) {
  const rows = Object.entries(table);
  const bytes = ebcdic("", length);
  for (const [position, [data]] of rows) (typeof data === "string" ? ebcdic(data) : data).copy(bytes, +position - 95);
  const fields = Object.fromEntries(rows.map(([, [data, field, value = data]]) => [field, value]));
  const positions = Object.fromEntries(rows.map(([position, [, field]]) => [field, +position]));
  return { bytes, positions, record: { function: name, type, fields: { ...fields, ...derived } } };
}

const PENDING = { statusMeaning: "Pending" };
const LACKING = Object.fromEntries(Object.values(EXPANSION).map(([, field]) => [field, null]));

export const SETTLEMENT = {
  order1: spelled("DO", "deliverOrder", 536, DELIVER_ORDER, { ...PENDING, ...LACKING }),
  order2: spelled("DO", "deliverOrder", 700, { ...DELIVER_ORDER, 106: ["2", "version"], ...EXPANSION }, PENDING),
  security: spelled("PO", "security", 356, SECURITY),
  premium: spelled("PO", "premium", 356, PREMIUM),
  acats: spelled("PO", "acats", 370, ACATS),
  droppedOrder: spelled("DROP", "deliverOrder", 356, DROPPED_ORDER),
  droppedPledge: spelled("DROP", "pledge", 356, DROPPED_PLEDGE),
  notice: spelled("RAD", "notice", 476, NOTICE),
  statement: spelled("SETA", "detail", 148, STATEMENT, { activityMeaning: "Stock loans" }),
};

/** A copy with other characters at some of the guide's positions. */
export function changed(bytes: Buffer, changes: Record<number, string>) {
  const copy = Buffer.from(bytes);
  for (const [position, text] of Object.entries(changes)) ebcdic(text).copy(copy, +position - 95);
  return copy;
}

export const trimmed = (bytes: Buffer, space = 0x40) =>
  bytes.subarray(0, bytes.findLastIndex((byte) => byte !== space) + 1);

/** The record as it is after a text transfer, which leaves nothing of a binary key. */
export function withoutKeys({ fields, ...rest }) {
  const isRuined = ([name, value]) => name.endsWith("Key") && value?.length === 16;
  return {
    ...rest,
    fields: Object.fromEntries(Object.entries(fields).map((each) => (isRuined(each) ? [each[0], null] : each))),
  };
}
