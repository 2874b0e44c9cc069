/** The median of some ratios, and the quartiles around it. */
export interface Ratio {
  median: number;
  low: number;
  high: number;
}

/** Each contender's measurements, one for each round. */
export type Samples = Map<string, number[]>;

export function quantile(values: readonly number[], share: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  const position = (sorted.length - 1) * share;
  const below = sorted[Math.floor(position)] ?? Number.NaN;
  const above = sorted[Math.ceil(position)] ?? Number.NaN;
  return below + (above - below) * (position % 1);
}

export function median(values: readonly number[]): number {
  return quantile(values, 0.5);
}

/** Divides round by round, so that a slow moment of the machine cancels out. Undefined if either did not run. */
export function ratioOf(samples: Samples, dividend: string, divisor: string): Ratio | undefined {
  const above = samples.get(dividend);
  const below = samples.get(divisor);
  if (!above || !below) return undefined;
  const ratios = above.map((value, round) => value / (below[round] ?? Number.NaN));
  return { median: median(ratios), low: quantile(ratios, 0.25), high: quantile(ratios, 0.75) };
}

/** Measures every contender once a round, one at a time, and starts each round with the next of them. */
export async function interleave(
  contenders: readonly string[],
  rounds: number,
  measure: (contender: string) => number | Promise<number>,
): Promise<Samples> {
  const samples: Samples = new Map(contenders.map((contender) => [contender, []]));
  for (let round = 0; round < rounds; round++) {
    const first = round % contenders.length;
    for (const contender of [...contenders.slice(first), ...contenders.slice(0, first)]) {
      samples.get(contender)?.push(await measure(contender));
    }
  }
  return samples;
}
