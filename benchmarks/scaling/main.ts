// Whether time and memory grow in step with the input: each workload at one size and at ten times that.
// Linear growth is 10x and quadratic 100x. The bound is 20x, since larger inputs also miss more caches.
// Then what results keep alive, beside what those of `JSON.parse` do.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { GCProfiler, getHeapStatistics } from 'node:v8';
import { runFresh } from '../support/fresh-process';
import { now, quick, selected } from '../support/options';
import { interleave, median, type Ratio, ratioOf, type Samples } from '../support/statistics';
import { formatRatio, formatTime, printTable, threeDigits } from '../support/table';
import { recordTarget } from '../support/targets';
import { hostileWorkloads } from './hostile';
import { keptWorkloads } from './kept';
import { workloads as usualWorkloads, type Workload } from './workloads';

const workloads = { ...usualWorkloads, ...hostileWorkloads };

type Job = ReturnType<Workload>;

/** Every workload must fit in the heap of a small server. */
const SMALL_HEAP = '--max-old-space-size=256';
const ROUNDS = quick ? 3 : 9;

async function timeOf(job: Job, repeats: number): Promise<number> {
  const started = now();
  for (let repeat = 0; repeat < repeats; repeat++) await job();
  return (now() - started) / repeats;
}

/** The bytes of heap that a job allocates, garbage included, which bounds what it holds at any time. */
async function heapOf(job: Job): Promise<number> {
  const profiler = new GCProfiler();
  profiler.start();
  const before = getHeapStatistics().used_heap_size;
  await job();
  let allocated = getHeapStatistics().used_heap_size - before;
  for (const { beforeGC, afterGC } of profiler.stop().statistics)
    allocated += beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize;
  return allocated;
}

function cells(subject: string, what: string, samples: Samples, format: (value: number) => string): string[] {
  const ratio = ratioOf(samples, 'large', 'small') as Ratio;
  recordTarget({ subject, comparison: `${what}, 10x input / 1x`, bound: 'at most', limit: 20, ratio });
  return [...[...samples.values()].map((values) => format(median(values))), formatRatio(ratio)];
}

const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(1)} MB`;

async function printGrowth(names: string[]): Promise<void> {
  const rows = [['workload', 'time 1x', 'time 10x', 'growth', 'heap 1x', 'heap 10x', 'growth']];
  for (const name of names) {
    const [small, large] = [1, 10].map(workloads[name] as Workload) as [Job, Job];
    const sizes = ['small', 'large'];
    await timeOf(small, 10);
    // Ten small runs make as much garbage as one large, so both pay for collecting it.
    const times = await interleave(sizes, ROUNDS, (size) =>
      size === 'small' ? timeOf(small, 10) : timeOf(large, 1),
    );
    const heaps = await interleave(sizes, 3, (size) => heapOf(size === 'small' ? small : large));
    rows.push([name, ...cells(name, 'time', times, formatTime), ...cells(name, 'heap', heaps, megabytes)]);
  }
  printTable(rows);
}

function printKept(names: string[]): void {
  const rows = [['workload', 'kept by tagwire', 'by `JSON.parse`', 'ratio']];
  for (const name of names) {
    const [ours, bare] = runFresh<[number, number]>(join(__dirname, 'kept.js'), [name], ['--expose-gc']);
    const share = ours / bare;
    const ratio = { median: share, low: share, high: share };
    recordTarget({
      subject: name,
      comparison: 'heap kept, tagwire / bare',
      bound: 'at most',
      limit: 3,
      ratio,
    });
    rows.push([name, megabytes(ours), megabytes(bare), threeDigits(share)]);
  }
  printTable(rows);
}

async function main(): Promise<void> {
  const names = selected('workload', Object.keys({ ...workloads, ...keptWorkloads }));
  await printGrowth(names.filter((name) => name in workloads));
  printKept(names.filter((name) => name in keptWorkloads));
}

if (process.execArgv.includes(SMALL_HEAP)) main();
else execFileSync(process.execPath, [SMALL_HEAP, '--expose-gc', __filename], { stdio: 'inherit' });
