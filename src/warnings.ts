const RECORDS_SHOWN = 20;

/** Shows the warnings of the first few records, and counts the rest. */
export class WarningBudget {
  records = 0;

  constructor(private readonly show: (line: string) => void) {}

  add(lines: readonly string[]): void {
    if (++this.records <= RECORDS_SHOWN) for (const line of lines) this.show(line);
  }

  finish(): void {
    if (this.records > RECORDS_SHOWN) this.show(`${this.records - RECORDS_SHOWN} more records have problems.`);
  }
}
