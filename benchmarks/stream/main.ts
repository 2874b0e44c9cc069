// Files larger than the heap: a JSON array and JSON Lines, each written to disk and read back.
// They are 1 GB each, 50 MB with --quick, or as many megabytes as TAGWIRE_BENCH_MEGABYTES says.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runFresh } from '../support/fresh-process';
import { quick, selected } from '../support/options';
import { type Ratio, ratioOf } from '../support/statistics';
import { formatRatio, printTable } from '../support/table';
import { recordTarget } from '../support/targets';
import type { Measured, Stretches } from './measure';

const megabytes = Number(process.env.TAGWIRE_BENCH_MEGABYTES ?? (quick ? 50 : 1000));
if (!(megabytes > 0)) throw new Error('TAGWIRE_BENCH_MEGABYTES must be a positive number');

function measureFile(format: string): Measured {
  const folder = mkdtempSync(join(tmpdir(), 'tagwire-'));
  try {
    const args = [format, join(folder, 'shipments.json'), `${megabytes}`];
    // With the young generation's three spaces of 8 MB, the whole heap is 128 MB.
    return runFresh(join(__dirname, 'measure.js'), args, [
      '--max-old-space-size=104',
      '--max-semi-space-size=8',
    ]);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const speedBeside = (call: keyof Stretches, stretches: Stretches): Ratio =>
  ratioOf(new Map(Object.entries(stretches)), call, 'stream') as Ratio;

const rows = [
  ['128 MB heap', 'MB', 'items', 'MB/s', 'speed / parse', 'speed / stringify', 'peak resident MB'],
];
for (const format of selected('workload', ['array', 'lines'])) {
  const measured = measureFile(format);
  for (const job of ['read', 'write'] as const) {
    const stretches = measured[job];
    const milliseconds = stretches.stream.reduce((sum, time) => sum + time);
    const ratio = speedBeside('parse', stretches);
    const subject = `stream ${format} ${job}`;
    rows.push([
      subject,
      (measured.bytes / 1e6).toFixed(0),
      `${measured.items}`,
      (measured.bytes / 1e3 / milliseconds).toFixed(0),
      formatRatio(ratio),
      job === 'write' ? formatRatio(speedBeside('stringify', stretches)) : '',
      (measured.resident / 1e6).toFixed(0),
    ]);
    recordTarget({ subject, comparison: 'speed, stream / parse', bound: 'at least', limit: 0.5, ratio });
  }
}
printTable(rows);
