export const OUTPUT_FORMATS = ["ebcdic", "lines", "cards", "tape", "rdw"] as const;
export type OutputFormat = (typeof OUTPUT_FORMATS)[number];

export const DATE_ORDERS = ["mdy", "dmy"] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];
