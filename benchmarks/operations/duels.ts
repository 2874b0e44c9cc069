import type { Duel } from '../support/duel';

/** Makes duels whose two sides take the same inputs. */
export function against(baseline: string, limit: number) {
  return <Input>(
    inputs: () => Input[],
    ours: (input: Input) => unknown,
    theirs: (input: Input) => unknown,
  ): Duel => ({
    against: baseline,
    limit,
    sides() {
      const all = inputs();
      return { ours: { inputs: all, run: ours }, theirs: { inputs: all, run: theirs } };
    },
  });
}
