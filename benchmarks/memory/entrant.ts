// Prints what one contender needs to parse a file of orders, above what it held before opening the file.
import { readFileSync } from 'node:fs';
import { loadContender } from '../contenders/index';
import { digestOf } from '../support/snapshot';

export interface Usage {
  /** Bytes of resident memory at their highest. */
  peak: number;
  /** Bytes of heap that the result keeps. */
  kept: number;
  digest: string | undefined;
}

function settledUsage(): NodeJS.MemoryUsage {
  (globalThis.gc as () => void)();
  return process.memoryUsage();
}

const contender = loadContender(process.argv[2]);
const { parse } = contender.callsFor('list');
const readOrders = (): unknown[] => parse(readFileSync(process.argv[3] as string, 'utf8')) as unknown[];

const before = settledUsage();
const orders = readOrders();
const peak = process.resourceUsage().maxRSS * 1024 - before.rss;
const kept = settledUsage().heapUsed - before.heapUsed;

const digest = contender.isFloor
  ? undefined
  : digestOf([orders.length, orders.filter((_, index) => index % 97 === 0)]);
console.log(JSON.stringify({ peak, kept, digest } satisfies Usage));
