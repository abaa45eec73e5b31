export const PAYMENTS = `ddaNumber,ddaName,cusip,payableDate,paymentAmount,paymentType
40017733,FIRST ACCOUNT,037833100,2026-12-21,100.25,D
40020915,SECOND ACCOUNT,594918104,2026-12-21,200.50,I
`;

/** DRSDOI movements that pass on any day, each with a transaction id of its own. */
export function movements(...ids: string[]) {
  const rows = ids.map((id) => `161,037833100,100,${id},ACCOUNT 1,X,2026-12-18,123456789\n`);
  return `participant,cusip,quantity,transactionId,customerAccount,reason,processDate,taxId\n${rows.join("")}`;
}
