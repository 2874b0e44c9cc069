// Two hundred classes that are used in turn, so that no cache of the last class helps.
import * as checks from './checks';
import { type CrowdKind, type CrowdMember, crowdOf } from './crowd';
import type { Mapper } from './mapper';

const samples: Record<CrowdKind, (seed: number) => unknown> = {
  string: (seed) => ['open', `customer${seed}@example.com`, `Crate ${seed} of the spring range`][seed % 3],
  number: (seed) => (seed % 2 ? seed * 131 : (seed * 37) / 100),
  boolean: (seed) => seed % 2 === 0,
  date: (seed) => new Date(Date.UTC(2024, 0, 1) + seed * 98_765_431).toISOString(),
  nullable: (seed) => (seed % 2 ? null : `note ${seed}`),
  strings: (seed) => ['north', 'fragile', 'bulk'].slice(0, seed % 4),
};

export const many: CrowdMember[] = crowdOf(200).map(({ fields }, index) => ({
  fields,
  data: Object.fromEntries(fields.map(([name, kind], at) => [name, samples[kind](index * 7 + at)])),
}));

const spellings: Record<CrowdKind, [type: string, check: string]> = {
  string: ['string', 'string'],
  number: ['number', 'number'],
  boolean: ['boolean', 'boolean'],
  date: ['string', 'readDate'],
  nullable: ['string | null', 'stringOrNull'],
  strings: ['string[]', 'strings'],
};

/** The type of a member's JSON, as TypeScript source. */
export function typeOf({ fields }: CrowdMember): string {
  return `{ ${fields.map(([name, kind]) => `${name}: ${spellings[kind][0]}`).join('; ')} }`;
}

/** The mapper that one would write by hand. Unless it `isChecked`, it trusts everything but dates. */
export function mapperOf({ fields }: CrowdMember, isChecked = false): Mapper {
  const get = (owner: string, name: string, kind: CrowdKind): string =>
    isChecked || kind === 'date' ? `${spellings[kind][1]}(${owner}.${name}, '${name}')` : `${owner}.${name}`;
  const reads = fields.map(([name, kind]) => `value.${name} = ${get('data', name, kind)};`);
  const writes = fields.map(
    ([name, kind]) =>
      `${name}: ${kind === 'date' ? `value.${name}.toISOString()` : get('value', name, kind)}`,
  );
  const source = `class Member {}
    return {
      read(data) { const value = new Member(); ${reads.join(' ')} return value; },
      write: (value) => ({ ${writes} }),
    };`;
  return new Function(`{ ${Object.keys(checks)} }`, source)(checks);
}
