/** A case for each edit of MT542 and MT543, in the notation of edit-cases.ts. */
const ORDER = {
  senderReference: "REF1",
  settlementDate: "2026-12-21",
  isin: "US0378331005",
  quantity: "100",
  reasonCode: "0040",
  receiver: "00000352",
};

export const ORDERS = {
  MT542: { type: "message", fields: ORDER },
  MT543: { type: "message", fields: { ...ORDER, settlementAmount: "10.50" } },
};

const BROKEN = `${"A".repeat(35)}:20C:`;
const WAREHOUSE = "W202635500000001";

function shared(adrKind: string, ipoKind: string) {
  const adr = `+businessTransaction=${adrKind} +institutionAccount=A1 +institutionBic=EXMPTWTPXXX`;
  const ipo = `+businessTransaction=${ipoKind} +buySell=BUYX`;
  return `
    anonymous > sender -; sender=EXMPUS33 > deliverer -; sender=EXMPUS33 deliverer=161 > ok; sender|recipient=ABC > -
    senderReference|settlementDate|isin|quantity|reasonCode|receiver= > -; deliverer|receiver=10000161 > -
    senderReference|submitterKey|imsTransactionId|institutionAccount=A//B > -; submitterKey=key > -
    @message,message > senderReference -; @message,message > submitterKey -
    businessTransaction|dueBill|settleTodayOnly|protectedAccount|certification|preventPend|buySell=IPOY > -
    safekeepingAccount|delivererAccount|receiverAccount|correspondentAccount|brokerAccount|thirdParty=A{B > -
    narrative|institutionNote=A@B > -; narrative=${BROKEN} > -; narrative=A${"_".repeat(70)}B > -
    obligationWarehouseNumber=${WAREHOUSE} > ok; obligationWarehouseNumber=X202635500000001 > -
    obligationWarehouseNumber=W202636700000001 > -; partnerReference=SHORT > -; idControlNumber=1234 > -
    partnerReference=ABCDEFGH12345678 > ok; partnerReference=ABCDEFGH12345678 obligationWarehouseNumber=${WAREHOUSE} > -
    isin=US03 > -; isin=US0378331006 > -; isin=CA0679011084 > ok; cusip=037833100 > ok; cusip=594918104 > -
    quantity=0 > -; reasonCode=A/B > -; reasonCode=1030 > -; institutionBic=EXMP > -
    ${adr} > ok; ${adr} institutionAccount|institutionBic= > -; ${adr} partnerReference=ABCDEFGH12345678 > -
    certification=CERY > -; institutionAccount|institutionNote|correspondentAccount|brokerAccount=A1 > -
    institutionBic=EXMPTWTP > -; tradeDate=2026-12-18 > -; buySell=SELL > -
    ${ipo} > ok; ${ipo} buySell= > -; ${ipo} reasonCode=30 > ok; ${ipo} reasonCode=30 buySell=SELL > delivererAccount -
    ${ipo} reasonCode=540 > receiverAccount -; ${ipo} reasonCode=530 > brokerAccount -
    ${ipo} reasonCode=570 > correspondentAccount -`;
}

const FED = "+businessTransaction=DO08 +abaNumber=999999992 +abaSubAccount=CUST";

const FREE = `${shared("DO04", "DO06")}
  businessTransaction=DO01 > -; settlementAmount=1 > -; settlementAmount=0 > ok
  abaNumber=999999992 > -; abaSubAccount|delivererDescription|receiverDescription=A1 > -
  ${FED} > ok; ${FED} abaNumber|abaSubAccount= > -; ${FED} abaNumber=1234 > -; ${FED} settlementDate=2026-12-22 > -
  ${FED} abaSubAccount|delivererDescription|receiverDescription=A@B > -
  ${FED} delivererDescription|receiverDescription=${BROKEN} > -
  ${FED} imsTransactionId|delivererAccount|receiverAccount|thirdParty=A1 > -; ${FED} idControlNumber=123456789 > -
  ${FED} obligationWarehouseNumber=${WAREHOUSE} > -; ${FED} cmoFactor=1 > -; ${FED} dueBill=DBLY > -
  ${FED} settleTodayOnly=STOY > -; ${FED} protectedAccount=PTAY > -; ${FED} preventPend=PNDY > -`;

const VALUED = `${shared("DO03", "DO05")}
  businessTransaction=DO02 > -; settlementAmount= > -; settlementAmount=0 > -`;

export const ORDER_CASES = { MT542: [["message", FREE]], MT543: [["message", VALUED]] };
