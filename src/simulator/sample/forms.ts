export const SAMPLE_FORMS = {
  ccf: "a CCF header and fixed records, as CCFDTFDB leaves them",
  "ccf-vb": "a CCF tape copied to disk with its descriptors",
  "ccf-tape": "a CCF backup tape image: DTF blocks, VB 1504/1508",
  ccf2: "a CCF-II header, fixed records and a trailer",
  "ccf2-tape": "a CCF-II backup tape image, FB",
  ndm: "CF2 over NDM, fixed",
  "ndm-rdw": "CF2 over NDM, with RDWs",
  cards: "RJE: numbered 80-byte cards",
  ftp: "CF2 over FTP: ASCII lines with their trailing spaces cut",
} as const;

export type SampleForm = keyof typeof SAMPLE_FORMS;
