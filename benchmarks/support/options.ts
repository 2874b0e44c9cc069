// The flags of `npm run bench`, which scripts/bench.mjs hands to every process.

type Filter = 'workload' | 'job' | 'contender';
type Flags = Partial<Record<Filter, string[]>> & { quick?: boolean; cpu?: boolean };

const flags: Flags = JSON.parse(process.env.TAGWIRE_BENCH_FLAGS ?? '{}');

/** Whether to take fewer and shorter rounds. */
export const quick: boolean = flags.quick ?? false;

/** The names that pass a filter. Says so if the filter asks for one that this suite lacks. */
export function selected<Name extends string>(filter: Filter, names: readonly Name[]): Name[] {
  const wanted = flags[filter]?.flatMap((list) => list.split(','));
  if (!wanted) return [...names];
  const unknown = wanted.filter((name) => !names.includes(name as Name));
  if (unknown.length > 0) {
    console.log(`This suite has no ${filter} ${unknown.join(', ')}. It has: ${names.join(', ')}.`);
  }
  return names.filter((name) => wanted.includes(name));
}

/** Milliseconds on the wall clock, or of this process's processor time with --cpu. */
export function now(): number {
  if (!flags.cpu) return performance.now();
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}
