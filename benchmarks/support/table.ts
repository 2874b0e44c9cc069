import { median, type Ratio, ratioOf, type Samples } from './statistics';

/** Prints rows as a Markdown table with aligned columns. */
export function printTable(rows: readonly (readonly string[])[]): void {
  const [header = [], ...body] = rows;
  const widths = header.map((_, column) => Math.max(...rows.map((row) => row[column]?.length ?? 0)));
  console.log();
  for (const row of [header, widths.map((width) => '-'.repeat(width)), ...body]) {
    const cells = row.map((cell, column) => cell.padEnd(widths[column] ?? 0));
    console.log(`| ${cells.join(' | ')} |`);
  }
}

export function threeDigits(value: number): string {
  return value.toFixed(value >= 100 ? 0 : value >= 10 ? 1 : 2);
}

export function formatRatio({ median, low, high }: Ratio): string {
  return `${threeDigits(median)}x (${threeDigits(low)}-${threeDigits(high)})`;
}

export function formatTime(milliseconds: number): string {
  if (milliseconds >= 1) return `${threeDigits(milliseconds)} ms`;
  if (milliseconds >= 1e-3) return `${threeDigits(milliseconds * 1e3)} µs`;
  return `${threeDigits(milliseconds * 1e6)} ns`;
}

/** Prints a row for each contender and a column for each job: the median, and its ratio to the baseline's. */
export function printComparison(
  title: string,
  columns: ReadonlyMap<string, Samples>,
  baseline: string,
  format: (value: number) => string = formatTime,
): void {
  const contenders = new Set([...columns.values()].flatMap((samples) => [...samples.keys()]));
  if (contenders.size === 0) return;
  const cell = (samples: Samples, contender: string): string => {
    const values = samples.get(contender);
    if (!values) return '';
    const ratio = ratioOf(samples, contender, baseline);
    const comparison = contender === baseline ? '1' : ratio ? formatRatio(ratio) : '';
    return `${format(median(values)).padStart(7)}  ${comparison}`;
  };
  const rows = [...contenders].map((name) => [name, ...[...columns.values()].map((job) => cell(job, name))]);
  printTable([[title, ...columns.keys()], ...rows]);
}
