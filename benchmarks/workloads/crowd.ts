// Many small classes, no two alike. Used first, they make a library's shared code as polymorphic as it is in a
// real service; timed, they show what start-up costs.
import 'reflect-metadata';

export type CrowdKind = 'string' | 'number' | 'boolean' | 'date' | 'nullable' | 'strings';

export interface CrowdMember {
  fields: [name: string, kind: CrowdKind][];
  data: Record<string, unknown>;
}

/** Declares a member with one library, and gives a function that reads data and writes it back. */
export type Declare = (member: CrowdMember) => (data: unknown) => unknown;

const kinds: Record<CrowdKind, { designType: unknown; sample: unknown }> = {
  string: { designType: String, sample: 'text' },
  number: { designType: Number, sample: 1.5 },
  boolean: { designType: Boolean, sample: true },
  date: { designType: Date, sample: '2024-03-10T08:15:00.000Z' },
  nullable: { designType: Object, sample: null },
  strings: { designType: Array, sample: ['a', 'b'] },
};

const mix: CrowdKind[] = [
  'number',
  'string',
  'string',
  'date',
  'boolean',
  'nullable',
  'number',
  'strings',
  'string',
];

/** Six to twelve fields each. */
export function crowdOf(size: number): CrowdMember[] {
  return Array.from({ length: size }, (_, index) => {
    const fields = Array.from({ length: 6 + (index % 7) }, (_, field): [string, CrowdKind] => [
      `field${field}of${index}`,
      mix[(index + field) % mix.length] as CrowdKind,
    ]);
    return { fields, data: Object.fromEntries(fields.map(([name, kind]) => [name, kinds[kind].sample])) };
  });
}

/** A new class, decorated by the calls that the compiler emits. */
export function decoratedClass(
  { fields }: CrowdMember,
  decoratorsFor: (kind: CrowdKind) => PropertyDecorator[],
): new () => object {
  class Member {}
  for (const [name, kind] of fields) {
    const decorators = [...decoratorsFor(kind), Reflect.metadata('design:type', kinds[kind].designType)];
    Reflect.decorate(decorators, Member.prototype, name);
  }
  return Member;
}

export function useCrowd(declare: Declare): void {
  for (const member of crowdOf(100)) {
    const roundTrip = declare(member);
    for (let use = 0; use < 20; use++) roundTrip(member.data);
  }
}
