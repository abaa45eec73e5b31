import { expect, it } from "vitest";
import { isCusip, isIsin, isSedol } from "../../src/catalog/check-digits.js";

// Securities of Apple, Microsoft, Google, Oracle, Cisco, BAE Systems, SAP and Treasury Corporation of Victoria.
it.each([
  ...["037833100", "594918104", "38259P508", "68389X105", "17275R102"].map((id) => [id, isCusip] as const),
  ...["US0378331005", "US5949181045", "US38259P5089", "GB0002634946", "DE0007164600", "AU0000XVGZA3"].map(
    (id) => [id, isIsin] as const,
  ),
  ...["0263494", "2046251", "B0YBKJ7"].map((id) => [id, isSedol] as const),
])("takes %s, and no other last digit", (id, isSound) => {
  expect([..."0123456789"].map((digit) => id.slice(0, -1) + digit).filter(isSound)).toEqual([id]);
});

it.each(["US037833101", "GB000263495", "GB010263494"])(
  "refuses any ISIN of the unsound national number in %s",
  (body) => {
    expect([..."0123456789"].filter((digit) => isIsin(body + digit))).toEqual([]);
  },
);

it("refuses small letters and wrong lengths", () => {
  expect([isCusip("38259p508"), isCusip("37833100"), isSedol("263494"), isIsin("us0378331005")]).not.toContain(true);
});
