/** A record of each input type, with positions taken from its guide's table. */
import { row } from "../../support/bytes.js";

/**
 * Each entry is `position:bytes`, then `:field` if the user gives it, then `:value` if that is not the bytes.
 * An underscore is a space. Eight digits from 19 or 20 are given as a date.
 */
function spelt(type: string, length: number, ...tables: string[]) {
  const [bytes, fields] = [{}, {}];
  for (const entry of tables.join(" ").trim().split(/\s+/)) {
    const [position, text, name, value] = entry.replaceAll("_", " ").split(":");
    bytes[position] = text;
    const given = value ?? text.replace(/^((?:19|20)\d\d)(\d\d)(\d\d)$/, "$1-$2-$3");
    const [outer, index, inner] = name?.split(".") ?? [];
    if (inner) ((fields[outer] ??= [])[index] ??= {})[inner] = given;
    else if (name) fields[name] = given;
  }
  return { type, fields: fields as Record<string, unknown>, text: row(length, bytes) };
}

const icm = (recordType: string, version = "01") => `2:T 3:${recordType} 9:01 11:${version} 19:00000161`;
const zeros = (...spans: [number, number][]) => spans.map(([at, length]) => `${at}:${"0".repeat(length)}`).join(" ");
const lines = (name: string, ...positions: number[]) =>
  positions.map((at, index) => `${at}:LINE_${index + 1}:${name}${index + 1}`).join(" ");

const CF2DAR = [
  spelt(
    "payment",
    100,
    `1:DAT 4:40017733:ddaNumber 12:EXAMPLE_DIVIDEND_ACC:ddaName 34:037833100:cusip 44:20261207:recordDate
    52:20261221:payableDate 60:999999999999999:paymentAmount:9999999999999.99 75:D:paymentType 76:Q:paymentFrequency
    77:001226005:cashRate:12.26005`,
  ),
];

const DRSDOI = [
  spelt(
    "movement",
    200,
    icm("DRSDOI"),
    `27:00000352:participant 35:000378331000:cusip:037833100 47:000001200:quantity:1200 56:TA26122100001:transactionId
    69:7731-004512:customerAccount 106:EXAMPLE_SECURITIES:participantName 146:S:reason 147:20261221:processDate
    155:000123456:taxId 164:EXAMPLE_HOLDER:registration`,
  ),
];

const ANEINP = [
  spelt(
    "instruction",
    80,
    icm("ANEINP"),
    `13:REF001:userReference 27:20261222:settlementDate 35:00000161:deliverer 43:S:fundType 44:E:action 45:N:global
    46:412345678:tradeControlNumber`,
  ),
  spelt("endOfUnit", 80, icm("ANELUW")),
];

const BDS = icm("BDSDEP");
const ROUTE = `${BDS} 29:00000161 37:ARF0000000000001`;
const ITEM = `${ROUTE} 53:ARF0000000000000:primaryTransactionNumber 69:7731-004512 89:00 91:037833100 100:0`;
const DEPOSIT = `${BDS} 29:00000161 37:20261221 45:NY01 49:0007`;
const DEPOSIT_KEY = `${BDS} 29:00000161:participant 37:20261221:createDate 45:NY01:branch 49:0007:branchSequence`;
const DOCUMENT = "53:001 56:014:documentType 59:20270630:expiryDate 67:Y:sent 68:AIRBILL000000002:airbill";

const BDSDEP = [
  spelt(
    "transaction",
    495,
    BDS,
    `27:50 29:00000161:participant 37:ARF0000000000001:transactionNumber 53:ARF0000000000000:primaryTransactionNumber
    69:7731-004512:customerAccount 89:000378331000:cusip:037833100 101:20261221 109:14.05.09:sentTime
    117:00000042:routeNumber 125:EXAMPLE_HOLDER:accountStencil 335:001 338:001 341:0000000000100 354:N:deferredCredit
    355:1:plxDeposit 356:A:changeStatus 357:N:negotiable 358:0:restriction 359:___1001:originationBox
    366:___2002:destinationBox 373:00000352:toParticipant 381:WT0001:windowTicket 387:001 390:R:rush
    391:A:communicationIssue 392:B:drsIssue 393:C:image 394:V:cancel 395:000378331000
    407:0000000000025:redemptionQuantity:25 420:EXAMPLE_COMMON:securityDescription 449:Y:ofac
    470:2026-12-21-14.05.09.000001:timestamp`,
  ),
  spelt(
    "certificate",
    495,
    ITEM,
    lines("registration", 155, 190, 225, 260, 295, 330),
    `27:51 101:0000AB481516:certificateNumber 113:0000000000100:denomination:100 126:00 128:19990315:issueDate
    136:20270315:nextCouponDate 144:1:restricted 145:20280101:restrictionExpiry 153:C:registrationType 154:R:form
    365:TORN_CORNER:comment 405:000 409:Y:sicCheck 410:ABCD:certificatePrefix`,
  ),
  spelt(
    "document",
    455,
    ITEM,
    "27:52 101:001 104:014:documentType 107:20270630:expiryDate 115:Y:attached 116:OR:documentIndicator",
  ),
  spelt(
    "transfer",
    455,
    ITEM,
    lines("registration", 128, 163, 198, 233, 268, 303),
    `27:53 101:001 104:__C:transferType 107:0000000000099:quantity:99 120:50000:fraction:0.50000 125:00
    338:0001234567:taxId 349:W:withholding 350:0:citizen 355:0000000123450:redemptionAmount:1234.50
    369:3003:destinationBox 376:N:charitable`,
  ),
  spelt(
    "breakdown",
    455,
    ITEM,
    zeros([146, 168]),
    `27:54 101:002 104:003:breakdowns.0.certificates:3 107:0000000000033:breakdowns.0.denomination:33
    120:00000:breakdowns.0.fraction:0.00000 125:001:breakdowns.1.certificates:1
    128:0000000000000:breakdowns.1.denomination:0 141:50000:breakdowns.1.fraction:0.50000 314:00`,
  ),
  spelt(
    "mail",
    500,
    ITEM,
    lines("address", 107, 142, 177, 212, 247, 282),
    "27:55 101:RT:letterType 103:14:reason 105:02:mailType 317:AS_ASKED:comments 437:1:signature",
  ),
  spelt(
    "text",
    500,
    ROUTE,
    `27:56 53:20261221 61:14.05.09 69:00000042 77:PLEASE_RUSH:text 197:EXAMPLE_DESK:sender
    217:1_EXAMPLE_ST:senderAddress 455:E`,
  ),
  spelt(
    "deposit",
    450,
    DEPOSIT_KEY,
    lines("registration", 118, 153, 188, 223, 258, 293),
    `27:01 53:08:courier 55:AIRBILL000000001:airbill 71:02:depositType 73:037833100:cusip 82:0000000250 92:001 95:001
    98:7731-004512:customerAccount 328:SEC000000001:securityId 340:EXAMPLE_COMMON:securityDescription 369:Y:ofac
    370:N:secondName 371:Y:nameChange 372:594918104:previousCusip 381:N:reorganization 382:S:priority 383:05:routing
    385:EMP0000001:employee 395:OUR_REFERENCE:participantReference 435:20261201:originalCreateDate
    443:NY02:originalBranch 447:0003:originalBranchSequence`,
  ),
  spelt(
    "depositCertificate",
    450,
    DEPOSIT,
    lines("registration", 112, 147, 182, 217, 252, 287),
    `27:02 53:001 61:000000481516:certificateNumber 73:0000000250:denomination:250 83:19990315:issueDate
    91:20270315:nextCouponDate 99:056:nextCouponNumber 102:N:sicCheck 103:Y:restricted 104:20280101:restrictionExpiry
    322:F:registrationType 323:TORN_CORNER:comment`,
  ),
  spelt("depositDocument", 455, DEPOSIT, "27:03", DOCUMENT),
  spelt("comment", 455, DEPOSIT, "27:04 53:1 54:STOCK_POWER_ATTACHED:text"),
  spelt(
    "custody",
    450,
    DEPOSIT,
    lines("registration", 78, 113, 148, 183, 218, 253),
    zeros([306, 72]),
    `27:06 53:Y:negotiable 54:0001001:destination 61:0002002:transferDestination 68:0000000250:transferQuantity:250
    288:004:breakdowns.0.certificates:4 291:000000006250000:breakdowns.0.denomination:62.50000 378:000123456:taxId
    387:B:withholding 388:1:communicationIssue`,
  ),
  spelt("trailingDocument", 455, DEPOSIT_KEY, "27:05", DOCUMENT),
];

const MMB = icm("MMICDI");

const MMICDI = [
  spelt("header", 895, MMB, "27:HDR 30:001234567820 42:0161 52:1 53:001"),
  // A variable rate with every feature, which leaves few fields unused.
  spelt(
    "issuance",
    895,
    MMB,
    zeros([73, 8], [323, 10], [389, 2], [413, 11], [587, 2], [643, 2], [669, 2]),
    `27:Q 28:I 29:TRADE0000000001:transactionNumber 44:00000161:issuingAgent 52:00000419:payingAgent
    60:001234567820:cusip:123456782 81:20261221:settlementDate 89:20261218:datedDate 97:20271215:maturityDate
    105:0000010000000000000:principal:1000000.0000000 124:000000098912550:settlementAmount:989125.50
    139:00000352:receiver 147:FOR_THE_ORDER:comment 226:NONE:specialInstructions
    304:000100000:minimumDenomination:100000 313:000001000:increment:1000 333:V:rateType 334:P:incomeType
    335:Y:indexedPrincipal 336:Y:amortizing 337:Y:foreignCurrency 338:EUR:currency 341:N:paidInCurrency 342:Y:putOption
    343:Y:callable 344:N:changeableFrequency 345:Y:putOnDeath 346:N:extendableMaturity 347:Y:rateReset 348:N:renewable
    349:Y:stepUp 350:005250000:stepUpRate:5.250000 359:20270615:stepUpDate 367:0000003750000:incomeAmount:3.750000
    380:004500000:incomeRate:4.500000 391:M:incomeIntervalUnit 392:002:incomeInterval:2 395:20270215:incomeTargetDate
    403:20270216:incomeActualDate 411:T:accrualMeasure 412:P:accrualMethod 426:W:resetIntervalUnit
    427:001:resetInterval:1 430:N:incomeLondonCalendar 431:SOFR:incomeIndex1 503:COMPOUNDED:incomeIndex2
    575:D:incomeIndexUnit 576:030:incomeIndexMaturity:30 579:-0125:incomeSpread:-0.125 584:15:incomeDayOfMonth
    586:C:incomeDayCalendar 589:Q:putFrequency 590:20270301:firstTenderStart 598:20270305:firstTenderEnd
    606:20270310:firstTenderPayDate 614:20270903:lastTenderEnd 622:20270701:firstCallDate 630:101500:callPrice:101.500
    636:M:principalIntervalUnit 637:004:principalInterval:4 640:15:principalDayOfMonth 642:C:principalDayCalendar
    645:20270415:principalTargetDate 653:20270416:principalActualDate 661:20270401:principalRecordDate
    671:B:principalRecordCalendar 672:A:principalRecordRoll 673:Y:principalLondonCalendar 674:GOLD:principalIndex1
    746:SPOT:principalIndex2 818:M:principalIndexUnit 819:006:principalIndexMaturity:6 822:+1250:principalSpread:1.250
    827:02:finalPrincipalDays:2 829:B:finalPrincipalCalendar 830:03:finalIncomeDays:3 832:C:finalIncomeCalendar
    833:00000001 841:N:fedEligible 842:Y:ofac 843:N:assetBacked 844:Y:exchangeable
    845:005949181040:exchangedCusip:594918104`,
  ),
  spelt(
    "draft",
    895,
    MMB,
    `27:Q 28:D 29:001234567820 41:001 44:0000100000050:faceValue:1000000.50 57:20261218:drawnDate
    65:20261217:acceptedDate 73:20270318:draftMaturityDate 81:ACCEPTANCE00001:acceptanceNumber
    96:SERIAL000000000001:serialNumber 114:EXAMPLE_IMPORTS:drawer 144:NEW_YORK:drawerCity 174:EXAMPLE_BANK:drawnOn
    230:20261215:shipmentDate 238:20261216:sightDate 246:090:tenorDays:90 249:DRAFT_DRAWN:tenorText
    263:20261214:warehouseDate 271:EXAMPLE_TRUST:creditBank 306:LC0000000000001:creditNumber 321:GREEN_BEANS:comments
    401:1:draftType 402:2:descriptions 403:001 406:A`,
  ),
  spelt(
    "commodity",
    895,
    MMB,
    zeros(...[134, 194, 254, 314, 374, 434, 494, 554, 614, 674, 734, 794, 854].map((at): [number, number] => [at, 20])),
    `27:Q 28:C 29:001234567820 41:001 44:COFFEE:commodities.0.name 74:0000110000025:commodities.0.value:1100000.25
    87:0000000 94:BR:commodities.0.origination 97:NY:commodities.0.destination 103:A`,
  ),
  spelt("trailer", 895, MMB, "27:EOT 30:001234567820 42:0161"),
];

const II = icm("IIDATA", "02");

const IIDATA = [
  spelt(
    "common",
    450,
    II,
    `27:1:transactionType 28:C 38:00054321:submittingInstitution 46:BLOCK0000001:blockReference 58:00000352:broker
    66:Y:notifyBroker 67:00000000150050000:totalQuantity:1500.50000 84:USD:currency 87:00000187.25:price:187.25
    98:2:side 99:20261221:tradeDate 107:20261222:settlementDate 115:US:numberingSystem 117:__037833100:securityId
    129:EXMP:tickerSymbol 143:EXAMPLE_COMMON:securityDescription 221:SHS:securityType 224:1:settlementType 225:000
    228:NOE1:noeReference 244:ORDER1:orderRoutingNumber 260:Y`,
  ),
  spelt(
    "detail",
    450,
    II,
    `27:O 28:D 38:00054321 46:BLOCK0000001 58:00054321 66:FUND-A:institutionAccount
    82:00000000150050000:quantity:1500.50000 99:F:commissionType 100:00000000 108:EXAMPLE_BROKER:nonIdBrokerOfCredit
    158:000020.50:commission:20.50 167:000001.25:brokerOfCreditCommission:1.25 176:00000000101:interest:1.01
    187:000000202:fees:2.02 196:000000303:localTax:3.03 205:000000404:countryTax:4.04 214:000000505:otherCharges:5.05
    223:00000028096863:principal:280968.63 237:00000028100553:netAmount:281005.53 251:N:splitCurrency
    252:DTC:settlementLocation 255:00000901:agent 263:AGENT-1:agentAccount 279:000 282:D1:detailReference
    294:005:allocationReason 297:BROKER-1:brokerAccount 388:00000419:stepInBroker 400:STEP-1:stepInAccount
    416:Y:notifyStepInBroker 417:001:stepOutReason1 420:002:stepOutReason2 423:003:stepOutReason3
    426:AS_DIRECTED:stepOutText`,
  ),
  spelt("trailer", 450, II, "27:1 28:L 38:00054321 46:BLOCK0000001"),
];

export const GUIDE_RECORDS = { ANEINP, BDSDEP, CF2DAR, DRSDOI, IIDATA, MMICDI };

/** A fresh copy of a function's records, as a user gives them. */
export const inputOf = (name: string) =>
  GUIDE_RECORDS[name].map(({ type, fields }) => ({ type, fields: structuredClone(fields) }));

/** The same, with other values in the first record of a type. */
export function inputWith(name: string, type: string, fields: object) {
  const records = inputOf(name);
  Object.assign(records.find((record) => record.type === type).fields, fields);
  return records;
}
