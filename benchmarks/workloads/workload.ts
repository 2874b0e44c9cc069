import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { flatData } from './flat/data';
import { orderData, undatedData } from './order/data';

export const workloadNames = ['flat', 'order', 'undated', 'list', 'push', 'issues', 'citm'] as const;
export type WorkloadName = (typeof workloadNames)[number];

/** A place in a workload's first input, and a value there that every checking contender must refuse. */
export type Fault = readonly [path: string, value: unknown];

export interface Workload {
  title: string;
  /** The outside data that it reads, if any. */
  needs?: string;
  inputs(): unknown[];
  faults: readonly Fault[];
}

export function series<Item>(length: number, make: (index: number) => Item, first = 0): Item[] {
  return Array.from({ length }, (_, index) => make(first + index));
}

function fromFolder(name: string): Pick<Workload, 'needs' | 'inputs'> {
  const folder = `../shared/data/${name}`;
  const inputs = (): unknown[] =>
    readdirSync(folder)
      .filter((file) => file.endsWith('.json'))
      .sort()
      .map((file) => JSON.parse(readFileSync(join(folder, file), 'utf8')));
  return { needs: folder, inputs };
}

/** Flat text, as it comes from a socket. */
export function flatText(text: string): string {
  return Buffer.from(text).toString();
}

export function isAvailable({ needs }: Workload): boolean {
  return needs === undefined || existsSync(needs);
}

const undatedFaults: Fault[] = [
  ['id', '7'],
  ['status', 'lost'],
  ['priority', 'urgent'],
  ['customer.name', undefined],
  ['shipping_address', null],
  ['lines.0.unit_price', '1.5'],
  ['tags', [1]],
];

const orderFaults: Fault[] = [...undatedFaults, ['created_at', 'yesterday']];

const repositoryFaults: Fault[] = [
  ['repository.id', '7'],
  ['repository.full_name', undefined],
  ['repository.updated_at', 'yesterday'],
  ['sender.type', 'Robot'],
];

export const workloads: Record<WorkloadName, Workload> = {
  flat: {
    title: 'a flat object',
    inputs: () => series(32, flatData),
    faults: [
      ['id', '7'],
      ['user_name', undefined],
      ['is_active', null],
    ],
  },
  order: { title: 'an order', inputs: () => series(32, orderData), faults: orderFaults },
  undated: { title: 'an order with no dates', inputs: () => series(32, undatedData), faults: undatedFaults },
  list: {
    title: '1,000 orders',
    inputs: () => series(2, (list) => series(1000, orderData, list * 1000)),
    faults: orderFaults.map(([path, value]) => [`999.${path}`, value]),
  },
  push: { title: 'GitHub pushes', ...fromFolder('github-webhooks/push'), faults: repositoryFaults },
  issues: {
    title: 'GitHub issues',
    ...fromFolder('github-webhooks/issues'),
    faults: [...repositoryFaults, ['issue.labels.0.name', 1], ['issue.author_association', 'FRIEND']],
  },
  citm: {
    title: 'the citm catalogue',
    ...fromFolder('citm'),
    faults: [
      ['events.138586341.name', null],
      ['performances.0.start', 'today'],
      ['performances.0.seatCategories.0.areas.0.areaId', '7'],
    ],
  },
};
