// Suites in which each row times a call of tagwire's against one other way to do its job.
import type { SerializerOptions } from 'tagwire';
import { tagwire } from '../contenders/tagwire';
import { type Declare, useCrowd } from '../workloads/crowd';
import { enterRace } from './entrant';
import { selected } from './options';
import { Race } from './race';
import { digestOf } from './snapshot';
import { median, type Ratio, ratioOf, type Samples } from './statistics';
import { formatRatio, formatTime, printTable } from './table';
import { recordTarget } from './targets';

export interface Side {
  inputs: readonly unknown[];
  run(input: never): unknown;
}

export interface Duel {
  /** What the other side is: `hand-written`. */
  against: string;
  /** The most that our time may be, with the other's as 1. */
  limit: number;
  /** Set if the sides do different work. If not, their results must be equal. */
  differs?: boolean;
  /** The options under which a crowd of other classes is used first, if not the default ones. */
  crowd?: SerializerOptions;
  sides(): { ours: Side; theirs: Side };
}

function enter(duels: Record<string, Duel>, side: 'ours' | 'theirs'): void {
  useCrowd(tagwire({}).declare as Declare);
  enterRace((name) => {
    const duel = duels[name] as Duel;
    if (duel.crowd) useCrowd(tagwire(duel.crowd).declare as Declare);
    const { inputs, run } = duel.sides()[side];
    const results = inputs.map((input) => run(input as never));
    return { inputs, run, digest: duel.differs ? undefined : digestOf(results) };
  });
}

/** Runs a suite. `script` is the file that makes this call, which each side's process runs too. */
export async function runDuels(script: string, duels: Record<string, Duel>): Promise<void> {
  const side = process.argv[2];
  if (side === 'ours' || side === 'theirs') return enter(duels, side);

  const race = new Race(script, ['ours', 'theirs']);
  const rows = [['job', 'time', 'against', 'ratio (quartiles)']];
  for (const name of selected('workload', Object.keys(duels))) {
    const { against, limit } = duels[name] as Duel;
    const samples = (await race.run(name, ['duel'])).get('duel') as Samples;
    const ratio = ratioOf(samples, 'ours', 'theirs') as Ratio;
    rows.push([name, formatTime(median(samples.get('ours') ?? [])), against, formatRatio(ratio)]);
    recordTarget({ subject: name, comparison: against, bound: 'at most', limit, ratio });
  }
  race.close();
  printTable(rows);
}
