import type { CrowdMember, Declare } from '../workloads/crowd';
import type { Mapper } from '../workloads/mapper';
import type { WorkloadName } from '../workloads/workload';

export const jobs = ['toJSON', 'fromJSON', 'stringify', 'parse', 'parseBytes', 'roundTrip'] as const;
export type Job = (typeof jobs)[number];

/** One workload's jobs. */
export interface Calls {
  toJSON(value: unknown): unknown;
  fromJSON(data: unknown): unknown;
  stringify(value: unknown): string;
  parse(text: string): unknown;
  parseBytes(bytes: Buffer): unknown;
}

export interface Contender {
  callsFor(workload: WorkloadName): Calls;
  /** The calls of one among many classes. */
  callsOfMember?(member: CrowdMember, index: number): Calls;
  /** The jobs that it is timed on, if not all but `parseBytes`. */
  jobs?: readonly Job[];
  /** For a library whose code is shared between classes. */
  declare?: Declare;
  /** It builds no instances, so what it reads cannot be compared. */
  isFloor?: boolean;
  /** It accepts wrong input. */
  isUnchecked?: boolean;
}

/** For a contender that leaves text to the platform. */
export function withNativeText({ read, write }: Mapper): Calls {
  return {
    toJSON: write,
    fromJSON: read,
    stringify: (value) => JSON.stringify(write(value)),
    parse: (text) => read(JSON.parse(text)),
    parseBytes: (bytes) => read(JSON.parse(bytes.toString())),
  };
}
