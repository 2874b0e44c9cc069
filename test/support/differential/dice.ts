import fc from 'fast-check';

/** Seeded choices, made one at a time. */
export class Dice {
  private readonly draw: fc.GeneratorValue;

  constructor(seed: number) {
    [this.draw] = fc.sample(fc.gen(), { seed, numRuns: 1, unbiased: true });
  }

  below(limit: number): number {
    return this.draw(fc.nat, limit - 1);
  }

  /** True once in `times`. */
  oneIn(times: number): boolean {
    return this.below(times) === 0;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)];
  }

  /** Each item, with a chance of one in `times`. */
  some<T>(items: readonly T[], times: number): T[] {
    return items.filter(() => this.oneIn(times));
  }
}
