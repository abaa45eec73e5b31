/**
 * Small changes to the guide records, each with DTC's answer from the guide's error table.
 *
 * A case is `changes > [field] code`. The field is the first one changed unless it is named; the code is `-` where the
 * guide has none, and `ok` where the input is sound. Cases end at `;` or a line end.
 * - `field=value` changes the last record of the table's type, and `type.field=value` the last of another type.
 *   No value leaves the field out. An underscore is a space. `commodities/name` is in a group's first entry.
 * - `a|b=value` is a case for each field. A change that starts with `+` prepares the case, and names no field.
 * - `@a,b` makes the input of those record types, in that order. `anonymous` gives no signon or addressee.
 */
type Table = [type: string, cases: string];

const header =
  "mode=P > -; recordSuffix=02 > -; recordSuffix|version=AB > -; addressee=161A > -; addressee=X0000161 > -; addressee=M0000161 > ok";
const threeLines = (name: string) => `${name}1|${name}2|${name}3= > -; ${name}4|${name}5|${name}6= > ok`;
const BAD_CUSIP = "037833101";

const CF2DAR: Table[] = [
  [
    "payment",
    `
    ddaNumber= > DAT3:1; ddaNumber=00000000 > DAT3:1; ddaName= > DAT4:1; ddaName=000 > DAT4:1
    cusip= > -; cusip=${BAD_CUSIP} > -; recordDate|paymentFrequency|cashRate= > ok; recordDate=00000000 > ok
    payableDate= > DAT7:1; payableDate=SOON > DAT7:1; payableDate=2126-12-21 > DAT7:2; payableDate=2026-13-01 > DAT7:4
    payableDate=2026-02-29 > DAT7:5; paymentAmount=ONE > DAT8:1; paymentAmount=0.00 > DAT8:2; paymentType=X > DAT9:1
    paymentFrequency=W > -; cashRate=ONE > DAT11:1`,
  ],
];

const DRSDOI: Table[] = [
  [
    "movement",
    `${header}
    participant=X352 > AAAH9AAT; participant=0 > AAAH9AAT; cusip=${BAD_CUSIP} > GAAA9AAA; quantity=0 > DABB9AAA
    cusip= > GAAA9AAA; quantity=ONE > DABB9AAA; transactionId= > GACO9AAA; customerAccount= > CACD9AAA; reason=Q > GACP9AAA
    @movement,movement > transactionId AZZZ9AA6; @movement,movement quantity=1 > ok
    processDate= > BABI9AAJ; processDate=2026-12-18 > BABI9AAJ; reason=X processDate=2026-12-18 > ok
    taxId= > HADO9AAF; taxId=123456 > HADO9AAF; taxId=00012345X > HADO9AAF`,
  ],
];

const ANEINP: Table[] = [
  [
    "instruction",
    `${header}
    settlementDate= > BAAA9AAF; settlementDate=2026-02-30 > BAAA9AAF; settlementDate=2026-12-19 > BAAA9ABB
    settlementDate=2026-11-19 > ok; settlementDate=2026-11-18 > BAAA9ABB
    settlementDate=2026-12-23 > BAAA9ABB; settlementDate=2027-12-22 > BAAA9ABB
    deliverer= > CAAM9AAF; deliverer=X161 > CAAM9AAF; fundType=X > GAAD9AAE; action=X > EAA49AAE; global=X > EAA39AAE
    global=Y > tradeControlNumber GAAJ9ABT; global=Y tradeControlNumber= > ok
    global=Y tradeControlNumber= settlementDate=2026-12-18 > EAA39AAE
    global=Y tradeControlNumber= settlementDate=2026-12-21 > action EAA49AAE
    global=Y tradeControlNumber= settlementDate=2026-12-21 action=A > ok
    tradeControlNumber= > GAAJ9AAF; tradeControlNumber=41234567X > GAAJ9AAF; tradeControlNumber=3551234567 > ok`,
  ],
];

const BDSDEP: Table[] = [
  [
    "transaction",
    `${header}
    participant=X161 > -; participant=0 > -; endOfRoute=E > -; cusip|secondCusip=${BAD_CUSIP} > -
    transactionNumber|customerAccount|sentTime|routeNumber|accountStencil|originationBox|destinationBox= > -
    @transaction > totalQuantity -; routeNumber|plxDeposit|toParticipant=X > -; certificateCount|documentCount=2 > -
    changeStatus|negotiable|restriction|rush|cancel|ofac|deferredCredit=X > -; negotiable|rush|cancel|deferredCredit= > ok
    +changeStatus=S primaryTransactionNumber= > -; changeStatus=S > ok; cusip= > -
    totalQuantity=1000 > -; totalQuantity=100 > ok; @transaction totalQuantity=1000 > ok; registrationCount=2 > -
    sentTime=9:05:00 > -; sentTime=90500 > -; sentTime=0.378472 > -; sentTime=10:05_AM > -; sentTime=09:05:00 > ok
    timestamp=05:09.0 > -`,
  ],
  [
    "certificate",
    `${threeLines("registration")}
    @certificate > dataType -; @certificate > customerAccount -; @certificate > cusip -; participant|transactionNumber=352 > -
    cusip=${BAD_CUSIP} > -; cusipPrefix|zeros=01 > -; zeros=AB > -; checkDigit=5 > -; issueDate=3/15/65 > -; denomination=0 > -
    certificateNumber|issueDate|restrictionExpiry= > -; restricted|form|certificateSequence=Z > -; registrationType=Z > -`,
  ],
  [
    "document",
    "documentType= > -; documentSequence|documentType|attached=X > -; @transaction,certificate,document,document documentSequence=1 > -",
  ],
  [
    "transfer",
    `${threeLines("registration")}
    transferSequence|transferType|citizen|charitable=X > -; quantity|taxId|destinationBox= > -; transferType=R > ok
    taxId=12345678 > -; taxId=1-3456789 > -; taxId=012345678 > ok; taxId=12-3456789 > ok; quantity=100 > -; fraction= > quantity -
    @transaction,certificate,transfer,transfer transferSequence=1 > -`,
  ],
  ["breakdown", "@transaction,certificate,breakdown > dataType -; breakdownCount=3 > -; breakdowns= > -"],
  [
    "mail",
    `${threeLines("address")}; letterType|signature= > -; reason|mailType=99 > -; signature=X > -; letterType=1 > -`,
  ],
  ["text", "text= > -; @text > sentTime -; routeNumber=X > -; endOfRoute=X > -"],
  [
    "deposit",
    `
    createDate|branch|branchSequence|previousCusip= > -; recordSuffix|branchSequence|originalBranchSequence=X > -
    cusip= > -; quantity=1000 > -; quantity=250 > ok; branch|originalBranch=12 > -; branch=0012 > ok; participant=1000161 > -
    recordSuffix=02 > ok; @deposit,depositCertificate,deposit,depositCertificate > branchSequence -
    cusip|previousCusip=${BAD_CUSIP} > -; quantity=0 > -; certificateCount|documentCount=2 > -
    courier|depositType|ofac|secondName|nameChange|reorganization|priority|routing=X > -
    @deposit${",depositCertificate".repeat(100)} > ok; @deposit${",depositCertificate".repeat(101)} > certificateCount -`,
  ],
  [
    "depositCertificate",
    `${threeLines("registration")}
    @deposit,depositCertificate,depositCertificate certificateSequence=1 > -
    @depositCertificate > dataType -; participant|branch|branchSequence=0352 > -; createDate=2026-12-18 > -
    certificateNumber|issueDate|restrictionExpiry= > -; denomination=0 > -; restricted=N > restrictionExpiry -
    certificateSequence|certificateNumber|nextCouponNumber|sicCheck|registrationType|restricted=Z > -`,
  ],
  [
    "depositDocument",
    "sent=X > -; documentSequence=X > -; @deposit,depositCertificate,depositDocument,depositDocument documentSequence=1 > -",
  ],
  ["comment", "commentSequence=X > -; text= > -; @deposit,depositCertificate,comment,comment commentSequence=1 > -"],
  [
    "trailingDocument",
    "sent=X > -; sent=N > airbill -; @trailingDocument > ok; documentSequence=X > -; @trailingDocument,trailingDocument documentSequence=1 > -",
  ],
  [
    "custody",
    `${threeLines("registration")}
    negotiable|withholding|communicationIssue|destination|transferDestination=X > -; destination|transferQuantity= > -
    taxId=12345678 > -; taxId= > ok; transferQuantity=200 > -; transferQuantity=200 breakdowns= > ok`,
  ],
];

const SUBSTITUTION = "common.transactionType=4";
const NOT_STEPPED =
  "stepInBroker= stepInAccount= notifyStepInBroker= stepOutReason1= stepOutReason2= stepOutReason3= stepOutText=";
const prepare = (changes: string) => changes.replace(/(^| )(?=\w)/g, "$1+");

const IIDATA: Table[] = [
  [
    "common",
    `
    mode=P > AAAIIAA3; recordSuffix=03 > AAAJIAB6; version=03 > AAAK9AAE; transactionType=2 > GABN9AAE
    recordSuffix=AB > AAAJIAB6; version=AB > AAAK9AAE
    submittingInstitution=X > -; submittingInstitution=0 > -; blockReference= > -; broker=X > CAAB9AAF; broker= > CAAB9AAF
    @common,detail,common,detail > blockReference GAATIAAN
    @common transactionType=3 reason=011 > ok; @common +transactionType=3 reason=000 > GAAG9AAE
    @common transactionType=5 reason=059 > ok; @common +transactionType=5 reason=999 > GABI9AAE
    @common > dataType GABOIAA8; reason=011 > GAAG9AAA; notifyBroker=X > EAAB9AAE; currency=XYZ > GAAI9AAE
    side=3 > EAAA9AAE; settlementType=5 > GAAD9AAE; totalQuantity=0 > DAA39AAH; totalQuantity=ONE > DAA39AAF
    price=0 > DAAD9AAH; settlementType=2 price= totalQuantity= settlementDate= > ok; stepOut=N > -
    tradeDate= > BAAB9AAJ; tradeDate=2026-02-30 > BAAB9AAJ; tradeDate=2026-12-22 > BAABIAAF
    tradeDate=2026-12-22 detail.settlementLocation=JP > ok; tradeDate=2026-12-23 detail.settlementLocation=JP > BAABIAAG
    tradeDate=2025-11-03 > BAABIAAH; tradeDate=2026-01-05 > ok
    settlementDate= > BAAA9AAJ; settlementDate=2028-12-22 > BAAA9AAJ; settlementDate=2028-12-21 > ok; settlementDate=2026-12-25 > BAAA9AAJ
    settlementDate=2026-12-25 detail.settlementLocation=JP > ok; settlementDate=2026-12-18 > BAAA9AAK
    securityId= tickerSymbol= securityDescription= > GAAPIAA6; numberingSystem= > GAAP9AAE
    numberingSystem=ZZ securityId= > GAAP9AAE; numberingSystem=99 securityId= > ok
    securityId=${BAD_CUSIP} > GAAP9AAP; securityId=US0378331005 > GAAP9AAP; securityId=1234567890 numberingSystem=DE > GAAP9AAO
    securityId=0263495 numberingSystem=GB > GAAP9AAQ; securityId=0263494 numberingSystem=GB > ok
    securityId=US0378331006 numberingSystem=IS > GAAP9ABE; securityId=GB0002634946 numberingSystem=IS > GAAP9ABE
    securityId=GB0002634946 numberingSystem=IS detail.settlementLocation=GB > ok
    securityType= securityId=US0378331005 numberingSystem=IS > GAAE9ABE; securityType=XYZ > GAAE9AAE; securityType= > ok`,
  ],
  [
    "detail",
    `
    @detail > dataType GABOIAA7; @common,detail,trailer,detail > dataType GABOIAA7; blockReference=OTHER > GABOIAA7
    @common,detail common.transactionType=3 common.reason=011 > dataType GABOIABC; submittingInstitution=352 > -
    substitution=X > GABP9AAE; substitution=R > GABPIAA9; substitution=O ${SUBSTITUTION} > GABPIABA
    substitution=R ${SUBSTITUTION} > ok; substitution=S ${SUBSTITUTION} > -
    substitution=C reason=010 ${SUBSTITUTION} > totalQuantity -; substitution=C ${SUBSTITUTION} > reason GAAG9AAE
    institution=X > CAAA9AAF; institution=352 > CAAA9AAE; institutionAccount= > GABQ9AAE
    quantity=0 > DAAA9AAH; quantity=1000000000 > DAAAIAAJ; quantity=1000000000 settlementLocation=FED > ok
    netAmount=0 > DAAE9AAH; netAmount= > ok; netAmount=10000000000 > DAAE9AAK; interest=ONE > DAAI9AAF
    commissionType=X > GABL9AAE; commissionType=U > GABL9AAA; commissionType=D commission=100 > ok
    +commissionType=D commission|brokerOfCreditCommission=100.01 > DAAJ9AAE
    brokerOfCredit=X > CAAN9AAF; brokerOfCredit=352 > CAAN9AA6; splitCurrency=X > EAAC9AAF; settlementLocation=ZZ > GAAS9AAE
    agent=X > CAAH9AAF; reason=999 > GAAG9AAE; reason=010 > GAAG9AAA; detailReference= > CAGJ9AA5
    @common,detail,detail > detailReference CAGJIAAN; allocationReason=010 > GAC39AAE
    dtcControlNumber=12345678 > -; stepInBroker=X > CAAF9AAF; nonIdStepInBroker=EXMP > CAAS9AAE; notifyStepInBroker= > EAA69AAE
    stepOutReason1=010 > GABW9AAE; stepOutReason2=010 > GABX9AAE; stepOutReason3=010 > GABV9AAE; stepOutReason1=000 > ok
    ${NOT_STEPPED} > ok; ${prepare(NOT_STEPPED)} stepInBroker|stepOutReason1|stepOutReason2|stepOutReason3=000 > -
    ${prepare(NOT_STEPPED)} stepInAccount|notifyStepInBroker|stepOutText=Y > -`,
  ],
  [
    "trailer",
    `
    @trailer > dataType GABOIACF; @common,detail,trailer,trailer > dataType GABOIACH; transactionType=3 > GABNIACG
    transactionType=4 > -; @trailer transactionType=1 submittingInstitution=54321 blockReference=B > ok
    @trailer +transactionType=1 +blockReference=B > submittingInstitution -; @common,detail,trailer blockReference=B > GABOIAA7`,
  ],
];

/** Cases that change more than one record of a type. */
export const SETS = [
  [
    "a block reference used again after its cancellation",
    "ok",
    [["common"], ["detail"], ["common", { transactionType: "3", reason: "011" }], ["common"], ["detail"]],
  ],
  [
    "a detail replaced by two",
    "ok",
    [
      ["common", { transactionType: "4" }],
      ["detail", { substitution: "C", reason: "064", quantity: "10" }],
      ["detail", { substitution: "S", quantity: "4" }],
      ["detail", { substitution: "S", quantity: "6", detailReference: "D2" }],
    ],
  ],
  [
    "a step-in broker's details apart",
    "stepInBroker -",
    [
      ["common"],
      ["detail"],
      ["detail", { detailReference: "D2", stepInBroker: "420" }],
      ["detail", { detailReference: "D3" }],
    ],
  ],
] as const;

const without = (...fields: string[]) => fields.map((field) => `+${field}=`).join(" ");
const [VARIABLE, PERIODIC, INCOME_DAY, PUT, AMORTIZING, INDEXED] = [
  "resetIntervalUnit resetInterval incomeLondonCalendar incomeIndex1 incomeIndex2 incomeIndexUnit incomeIndexMaturity incomeSpread",
  "incomeIntervalUnit incomeInterval incomeTargetDate incomeActualDate accrualMeasure accrualMethod",
  "incomeDayOfMonth incomeDayCalendar incomeWeekOfMonth incomeDayOfWeek",
  "putFrequency firstTenderStart firstTenderEnd firstTenderPayDate lastTenderEnd",
  "principalIntervalUnit principalInterval principalDayOfMonth principalDayCalendar principalTargetDate principalActualDate principalRecordDate principalRecordCalendar principalRecordRoll",
  "principalIndex1 principalIndex2 principalIndexUnit principalIndexMaturity principalSpread finalPrincipalDays finalPrincipalCalendar finalIncomeDays finalIncomeCalendar",
].map((names) => names.split(" "));
const FIXED = `+rateType=F +incomeFormula=01 ${without(...VARIABLE, ...INCOME_DAY)}`;
const DISCOUNT = `+incomeType=Z ${without("rateType", "incomeAmount", ...VARIABLE, ...INCOME_DAY, ...PERIODIC)}`;
const BY_WEEK = `${without("incomeDayOfMonth", "incomeDayCalendar", "principalDayOfMonth", "principalDayCalendar")}
  +incomeWeekOfMonth=3 +incomeDayOfWeek=1 +principalWeekOfMonth=3 +principalDayOfWeek=1`.replace("\n", "");
const WEEKLY = `${BY_WEEK} +incomeIntervalUnit=W +principalIntervalUnit=W ${without("incomeWeekOfMonth", "principalWeekOfMonth", "principalDayOfWeek")}`;
/** The change leaves each of the fields where it does not apply. */
const leaves = (change: string, fields: string[], code: string) =>
  fields.map((field) => `${change} > ${field} ${code}`).join(";");
const each = (value: string, codes: string) => codes.replace(/(\w+):(\w+)\s*/g, `$1=${value} > $2;`);
const draftType = (type: number) => `+draft.draftType=${type}`;
const STORED = `${without("commodities/origination", "commodities/destination")}`;

const MMICDI: Table[] = [
  [
    "header",
    "@header,trailer > dataType -; draftCount=2 > -; transactionType=2 > -; @issuance > ok; anonymous > signon -",
  ],
  ["trailer", "signon=0352 > -; cusip=594918104 > -"],
  [
    "issuance",
    `${header}
    productType=B > GAAX9AAE; lastPayDate|incomeRecordDate=2026-12-18 > GAAX9AAE; draftCount=2 > -
    issuedOutsideDtc|saleType|incomeRecordCalendar|incomeRecordRoll=B > GAAX9AAE; salePrice|commission|incomeRecordDays=1 > GAAX9AAE
    ${each("X", "issuingAgent:CAAJ9AAF payingAgent:CAAK9AAF receiver:CAAL9AAF principal:DAAA9AAF maturityDate:BAAI9AAJ")}
    ${each("0", "issuingAgent:CAAJ9AAH payingAgent:CAAK9AAT receiver:CAAL9AAH principal:DAAA9AAH minimumDenomination:DAAU9AAH increment:DAAV9AAH stepUpRate:FAAE9AAH incomeInterval:GAA59AAE resetInterval:GAA89AAH callPrice:DAA09AAH principalInterval:GABD9AAH")}
    receiver=161 > CAALMAAO; cusip=1234567I2 > GAAA9AA0; cusip=000000AB1 > GAAA9AAH; cusip=${BAD_CUSIP} > GAAA9AA1
    exchangedCusip=1234567O2 > HAEH9AA0; exchangedCusip=000000AB1 > HAEH9AAH; exchangedCusip=${BAD_CUSIP} > HAEH9AA1
    ${each("", "settlementDate:BAAA9AAJ datedDate:BAAH9AAJ maturityDate:BAAI9AAJ settlementAmount:DAAT9AAF stepUpDate:BAAC9AAJ incomeTargetDate:BAA59AAJ incomeActualDate:BAA69AAJ accrualMeasure:GAA69AA5 incomeIndex1:HAAA9AA5 incomeIndexUnit:GAA99AA5 firstTenderStart:BAAP9AAJ firstTenderEnd:BAAQ9AAJ firstTenderPayDate:BAAR9AAJ lastTenderEnd:BAA39AAJ firstCallDate:BAA49AAJ principalTargetDate:BAA09AAJ principalActualDate:BAA19AAJ principalIndex1:HAAC9AA5")}
    ${each("2026-12-18", "settlementDate:BAAA9AA8 maturityDate:BAAI9AAE incomeTargetDate:BAA59AAE incomeActualDate:BAA69AAE firstTenderStart:BAAP9AAZ firstCallDate:BAA49AAE principalTargetDate:BAA09AAE principalActualDate:BAA19AAE principalRecordDate:BAA29AAE")}
    ${each("2027-12-16", "incomeTargetDate:BAA59AAE incomeActualDate:BAA69AAE firstTenderStart:BAAP9AAE firstTenderEnd:BAAQ9AAE firstTenderPayDate:BAAR9AAE lastTenderEnd:BAA39AAE firstCallDate:BAA49AAE principalTargetDate:BAA09AAE principalActualDate:BAA19AAE principalRecordDate:BAA29AAE")}
    ${each("2026-12-25", "settlementDate:BAAA9AAJ maturityDate:BAAI9AAJ incomeActualDate:BAA69AAE principalActualDate:BAA19AAE")}
    settlementDate=2027-01-05 > ok; settlementDate=2027-01-06 > BAAA9AAJ; datedDate=2026-12-22 > settlementDate BAAA9AAE
    maturityDate=2026-12-21 > BAAI9AAZ; maturityDate=2032-12-25 > ok
    principal=50000001 > DAAA9AA2; principal=1000000000 settlementAmount=0 > DAAA9AA3; principal=1000001 > -
    principal=999999999 settlementAmount=0 draft.faceValue=999999999 commodity.commodities/value= > ok
    settlementAmount=10000000000 > DAAT9AA4
    ${each("X", "indexedPrincipal:EAAN9AAE amortizing:EAA09AAE foreignCurrency:EAAP9AAE putOption:EAAR9AAE callable:EAAS9AAE changeableFrequency:EAAT9AAE putOnDeath:EAAU9AAE extendableMaturity:EAAV9AAE rateReset:EAAW9AAE renewable:EAAX9AAE stepUp:EAAY9AAE fedEligible:EAG19AAE assetBacked:HAEF9AAE exchangeable:HAEG9AAE ofac:EAG29AAE paidInCurrency:EAAQ9AAE currency:GAAI9AAE")}
    ${each("X", "incomeType:GAAO9AAE rateType:FAAD9AAE incomeIntervalUnit:GAA49AAE accrualMethod:EAAZ9AAE accrualMeasure:GAA69AAE resetIntervalUnit:GAA79AAE incomeLondonCalendar:EAAK9AAE incomeIndexUnit:GAA99AAE incomeDayCalendar:BAAM9AAE putFrequency:GABB9AAE principalIntervalUnit:GABC9AAE principalDayCalendar:BAAT9AAE principalRecordCalendar:EAAH9AAE principalRecordRoll:EAAI9AAE principalLondonCalendar:EAAJ9AAE principalIndexUnit:GABE9AAE finalPrincipalCalendar:EAAE9AAE finalIncomeCalendar:EAAF9AAE")}
    renewable=Y extendableMaturity=Y > EAAX9AAE; currency=USD > GAAI9AAE
    foreignCurrency=N > paidInCurrency EAAQ9AAE; foreignCurrency=N > currency GAAI9AAE
    foreignCurrency=N paidInCurrency= currency=USD > ok; stepUp=N > stepUpRate FAAE9AAE; stepUp=N > stepUpDate BAAC9AAE
    ${DISCOUNT} > ok; ${DISCOUNT} rateType=F > GAAO9AAE; ${DISCOUNT} incomeAmount=1 > GAAO9AAE; ${DISCOUNT} incomeRate=0 > FAAF9AAH
    ${FIXED} > ok; ${FIXED} accrualMethod= > ok; ${FIXED} incomeRate=0 > FAAF9AAH; ${FIXED} incomeRate=99.9991 > FAAF9AAE
    incomeFormula=AB > GAA39AAE
    ${FIXED} incomeFormula=07 > GAA39AAE; ${FIXED} incomeAmount= > ok; ${FIXED} incomeAmount= foreignCurrency=N > DAAY9AAH
    incomeFormula=01 > GAAO9AAE; incomeAmount=1000 > DAAY9AAE; incomeRate=99.999991 > FAAF9AAE; incomeRate|incomeAmount= > ok
    incomeIntervalUnit=D > incomeInterval GAA59AAE; accrualMethod=R > accrualMeasure GAA69AAE; incomeIndexMaturity=100 > GABA9AAE
    ${leaves("incomeType=I", [...PERIODIC, "incomeRate", "incomeAmount", "incomeDayOfMonth", "incomeDayCalendar"], "GAAO9AAE")}
    ${leaves("rateType=F", VARIABLE, "GAAO9AAE")}; ${FIXED} incomeWeekOfMonth|incomeDayOfWeek=1 > GAAO9AAE
    incomeDayOfMonth=32 > BAAL9AAE; principalDayOfMonth=32 > BAAS9AAJ; principalDayOfMonth=16 > BAAS9AAE; principalDayCalendar=B > BAAT9AAE
    ${BY_WEEK} > ok; ${BY_WEEK} incomeWeekOfMonth=5 > BAAN9AAE; ${BY_WEEK} incomeDayOfWeek=6 > BAAO9AAE
    ${BY_WEEK} principalWeekOfMonth=5 > BAAU9AAE; ${BY_WEEK} principalDayOfWeek=6 > BAAV9AAE
    ${BY_WEEK} principalWeekOfMonth=2 > BAAU9AAE; ${BY_WEEK} principalDayOfWeek=2 > BAAV9AAE
    ${leaves("incomeDayOfWeek=1", ["incomeDayOfMonth", "incomeDayCalendar"], "BAAO9AAE")}
    ${leaves("principalDayOfWeek=1", ["principalDayOfMonth", "principalDayCalendar"], "BAAS9AAE")}
    ${WEEKLY} > ok; ${WEEKLY} incomeDayOfWeek= > BAAO9AA5; ${WEEKLY} incomeDayOfWeek=6 > BAAO9AAE
    ${WEEKLY} incomeDayOfMonth=1 > BAAL9AAE; ${WEEKLY} incomeDayCalendar=B > BAAM9AAE; ${WEEKLY} incomeWeekOfMonth=1 > BAAN9AAE
    ${WEEKLY} principalDayOfMonth=1 > BAAS9AAE; ${WEEKLY} principalDayCalendar=B > BAAT9AAE
    ${WEEKLY} principalWeekOfMonth=1 > BAAU9AAE; ${WEEKLY} principalDayOfWeek=1 > BAAV9AAE
    principalInterval=3 > GABD9AAE; principalInterval=0 principalIntervalUnit=D > GABD9AAE
    principalInterval=1 principalIntervalUnit=W > GABD9AAE
    lastTenderEnd=2027-03-04 > firstTenderEnd BAAQ9AAE; lastTenderEnd=2027-03-08 > GABB9AAE
    putFrequency=O > lastTenderEnd GABB9AAE; putFrequency=O lastTenderEnd=2027-03-05 > ok
    ${leaves("putOption=N", PUT, "EAAR9AAE")}; ${leaves("callable=N", ["firstCallDate", "callPrice"], "EAAS9AAE")}
    principalRecordDays=5 > BAAW9AAE; principalRecordDate= > principalRecordDays BAAW9AAH; principalRecordDate= principalRecordDays=5 > ok
    ${leaves("amortizing=N", AMORTIZING, "EAA09AAE")}; +amortizing=N principalWeekOfMonth|principalDayOfWeek|principalRecordDays=1 > EAA09AAE
    ${leaves("indexedPrincipal=N", INDEXED, "EAAN9AAE")}; indexedPrincipal=N > principalLondonCalendar EAAJ9AAE
    indexedPrincipal=N ${without(...INDEXED, "principalLondonCalendar")} > ok
    indexedPrincipal=N amortizing=N > principalLondonCalendar EAAN9AAE; principalIndexMaturity=100 > GABF9AAE
    finalPrincipalDays=0 > finalPrincipalCalendar EAAE9AAE; finalIncomeDays=0 > finalIncomeCalendar EAAF9AAE
    @issuance,draft${",commodity".repeat(400)} > ok; @issuance,draft${",commodity".repeat(401)} > cusip GAAA9AAE`,
  ],
  [
    "draft",
    `
    @header,draft > dataType -; draftNumber=X > CAGW9AAF; draftNumber=0 > CAGW9AAH
    @issuance,draft,commodity,draft,commodity draftNumber=1 > CAGW9AAE; @issuance,draft,commodity,draft,commodity > ok
    ${each("", "faceValue:DAGC9AAF drawnDate:BAAZ9AAJ acceptedDate:BABV9AAJ draftMaturityDate:BABW9AAJ drawer:HAAE9AA5 drawnOn:HAEB9AA5 tenorDays:DAGD9AAH tenorText:HAEC9AA5 creditNumber:GABG9AA5 creditBank:HAAF9AA5")}
    ${each("2026-12-22", "drawnDate:BAAZ9ABA acceptedDate:BABV9AAE sightDate:BABY9AAE")} draftMaturityDate=2026-12-18 > BABW9AAE
    ${each("X", "draftType:GADB9AAE tenorText:HAEC9AAE descriptions:EAG09AAE action:EAG39AAE")} faceValue=0 > -
    shipmentDate= sightDate= > BABX9AAE; shipmentDate= > ok; warehouseDate= draftType=3 > BABZ9AAE
    tenorDays=60 > tenorText HAEC9AAE; tenorText=SIGHT tenorDays=92 > ok; tenorText=20270308 tenorDays=10 > ok
    commodityCount=2 > -; descriptions=1 > commodityCount -; @issuance,draft descriptions=3 > ok`,
  ],
  [
    "commodity",
    `
    @issuance,commodity > dataType -; draftNumber=2 > -; commodities= > -
    commodities/name= > HAED9AA5; commodities/action=D > EAG39AAE; commodities/value=999999 > DAGE9AAE
    commodities/percentage=100 > value DAGE9AAE; commodities/percentage=97.999 commodities/value= > DAGF9AAE
    commodities/percentage=102 commodities/value= > ok
    ${Object.entries({ origination: "GADC", destination: "GADE" })
      .map(
        ([field, code]) => `
      commodities/${field}= > ${code}9AA5; commodities/${field}=ZZ > ${code}9AAO; ${draftType(2)} commodities/${field}=BR > ${code}9AAE
      ${draftType(3)} commodities/${field}=BR > ${code}9AAE; ${draftType(6)} commodities/${field}=NY > ${code}9AAO`,
      )
      .join(";")}
    commodities/origination=US > destination GADE9AAE; commodities/destination=BRA > GADE9AAE
    ${draftType(6)} commodities/destination=BRA > ok
    commodities/destination=BR > GADE9AAE; commodities/origination=TX > destination GADE9AAE
    ${draftType(2)} commodities/origination=TX > ok; ${draftType(6)} commodities/destination=BR > ok
    ${draftType(6)} commodities/destination=GH > GADE9AAE; ${draftType(4)} commodities/destination= > GADE9AA5
    ${draftType(7)} ${STORED} > ok; commodities/storage=NY > GADF9AAE; ${draftType(3)} commodities/storage= > GADF9AA5
    ${draftType(3)} ${STORED} commodities/storage=NY > ok; ${draftType(3)} commodities/storage=BR > GADF9AAE
    ${draftType(5)} ${STORED} commodities/storage=BR > ok; ${draftType(5)} commodities/storage=NY > GADF9AAO`,
  ],
];

export const COMMAND = {
  senderReference: "CMD1",
  command: "AUTH",
  scope: "LIST",
  referenceType: "RELA",
  reference: "IMS1",
};
const LINKED = '+linkages=[{"referenceType":"COMM","reference":"A"}] +reference=MULTIPLE';
const FUNDING = "+command=PART +scope=ACRM +acronym=AAA* +fundingAmount=1";
const REFUSAL = "+command=RTPY +scope=ACRM +acronym=AAA*";

const MT530: Table[] = [
  [
    "command",
    `
    anonymous > sender -; sender|receiver=ABC > -; senderReference= > submitterKey -; submitterKey=key > -
    submitterKey|senderReference|reference=A//B > -; @command,command > submitterKey -
    ${REFUSAL} +status=RTPY safekeepingAccount|contactName|reason=A@B > -; status=PACK reason=THIRTEEN.LONG:X > reason -
    command|scope|referenceType|status=XXXX > -; scope=ACRM > -; reference= > -; reference= referenceType= > -
    ${LINKED} > ok; ${LINKED} reference=IMS1 > -; reference=MULTIPLE > linkages -; ${LINKED} linkages/reference=/A > linkages -
    ${LINKED} command=RLSD scope=SECU > linkages -; scope=ASTN > assetClass -; assetClass=XXXX > -
    assetClass=EQTS > transactionType -; transactionType=ALLT > assetClass -; assetClass=EQTS transactionType=CNSS > ok
    transactionType=CNSS assetClass=EQTS command=CANC > -; transactionType=CNSS assetClass=EQTS scope=GLBL > -
    isin= command=PATH scope=SECU > -; isin=GB0002634946 > -; isin=US0378331006 > -; quantity=0 > -; fundingAmount=0 > -
    ${FUNDING} > ok; ${FUNDING} acronym|fundingAmount= > -; ${FUNDING} acronym=AA > -; ${FUNDING} isin=US0378331005 > -
    ${FUNDING} quantity=1 > -; contactName=DESK > -; ${REFUSAL} contactName=Mr._Example contactPhone=2125550100 > ok
    ${REFUSAL} contactPhone=2125550100 > contactName -; ${REFUSAL} contactPhone=5550100 > -
    assetClass=EQTS transactionType=XXXX > transactionType -
    command|scope|referenceType= > -; command|scope|referenceType|assetClass|transactionType|status|isin=-} > -
    pledgor|pledgee=00010161 > -; reason=LATE > status -`,
  ],
];

export const EDIT_CASES = { ANEINP, BDSDEP, CF2DAR, DRSDOI, IIDATA, MMICDI, MT530 };
