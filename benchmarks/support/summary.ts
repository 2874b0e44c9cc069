// Ends a run: every target that the suites measured, met or missed.
import { cpus } from 'node:os';
import { formatRatio, printTable } from './table';
import { recordedTargets, type Target } from './targets';

function holds({ bound, limit }: Target, ratio: number): boolean {
  return bound === 'at most' ? ratio <= limit : ratio >= limit;
}

const targets = recordedTargets();
if (targets.length > 0) {
  const rows = targets.map((target) => {
    const { subject, comparison, bound, limit, ratio } = target;
    const verdict = holds(target, ratio.median) ? 'met' : 'MISSED';
    const doubt = holds(target, ratio.low) === holds(target, ratio.high) ? '' : ', within the spread';
    return [
      subject,
      comparison,
      `${bound === 'at most' ? '≤' : '≥'} ${limit}`,
      formatRatio(ratio),
      verdict + doubt,
    ];
  });
  console.log('\n# targets');
  printTable([['job', 'against', 'target', 'ratio (quartiles)', 'result'], ...rows]);
  const met = targets.filter((target) => holds(target, target.ratio.median));
  console.log(`\n${met.length} of ${targets.length} met.`);
}
console.log(`\nNode ${process.versions.node}, ${cpus().length} x ${cpus()[0]?.model}`);
