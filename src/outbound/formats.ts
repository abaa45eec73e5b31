export const OUTPUT_FORMATS = ["ebcdic", "lines", "cards", "tape", "rdw"] as const;
export type OutputFormat = (typeof OUTPUT_FORMATS)[number];
