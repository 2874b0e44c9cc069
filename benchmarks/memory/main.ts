// The memory that reading one long list of orders takes, in a new process each time.
import assert from 'node:assert/strict';
import { appendFileSync, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runFresh } from '../support/fresh-process';
import { quick, selected } from '../support/options';
import { interleave, ratioOf, type Samples } from '../support/statistics';
import { printComparison } from '../support/table';
import { recordTarget } from '../support/targets';
import { orderData } from '../workloads/order/data';
import { series } from '../workloads/workload';
import type { Usage } from './entrant';

const count = 100_000;
const subject = `${count.toLocaleString('en-US')} orders`;

/** In pieces: on Linux a child's peak starts at its parent's size, so this process must stay small. */
function writeOrders(file: string): void {
  for (let first = 0; first < count; first += 100) {
    const items = JSON.stringify(series(100, orderData, first)).slice(1, -1);
    appendFileSync(file, `${first === 0 ? '[' : ','}${items}`);
  }
  appendFileSync(file, ']');
}

function megabytes(bytes: number): string {
  return `${Math.round(bytes / 1e6)} MB`;
}

async function compare(file: string, contenders: string[]): Promise<void> {
  const kept: Samples = new Map(contenders.map((name) => [name, []]));
  let expected: string | undefined;
  const peaks = await interleave(contenders, quick ? 1 : 3, (name) => {
    const usage = runFresh<Usage>(join(__dirname, 'entrant.js'), [name, file], ['--expose-gc']);
    expected ??= usage.digest;
    if (usage.digest) assert.equal(usage.digest, expected, `${name} read other orders than the rest`);
    kept.get(name)?.push(usage.kept);
    return usage.peak;
  });
  const columns = new Map([
    ['peak, resident', peaks],
    ['kept, on the heap', kept],
  ]);
  printComparison(
    `${subject}, ${megabytes(statSync(file).size)}`,
    columns,
    contenders[0] as string,
    megabytes,
  );
  const ratio = ratioOf(peaks, 'tagwire', 'hand-written');
  recordTarget({
    subject,
    comparison: 'peak memory, tagwire / hand-written',
    bound: 'at most',
    limit: 1.2,
    ratio,
  });
}

async function main(): Promise<void> {
  if (selected('workload', ['orders']).length === 0) return;
  const contenders = selected('contender', ['hand-written', 'tagwire', 'zod', 'bare']);
  if (contenders.length === 0) return;
  const folder = mkdtempSync(join(tmpdir(), 'tagwire-memory-'));
  try {
    const file = join(folder, 'orders.json');
    writeOrders(file);
    await compare(file, contenders);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

main();
