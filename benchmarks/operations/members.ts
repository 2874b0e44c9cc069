// Two hundred classes that are used in turn.
import { Field, Nullable, serializer } from 'tagwire';
import { type CrowdKind, type CrowdMember, decoratedClass } from '../workloads/crowd';
import { many } from '../workloads/many';

export interface Member extends CrowdMember {
  type: new () => object;
  value: Record<string, unknown>;
}

const TYPES = { string: String, number: Number, boolean: Boolean, date: Date, strings: [String] } as const;

export function members(): Member[] {
  return many.map((member) => {
    const type = decoratedClass(member, (kind) => [
      (kind === 'nullable' ? Nullable(String) : Field(TYPES[kind])) as PropertyDecorator,
    ]);
    return { ...member, type, value: serializer.fromJSON(type, member.data) as Member['value'] };
  });
}

export type Lines = Record<CrowdKind, (name: string) => string>;

/** The function of `input` that one would write by hand for a member: `start`, a line for each field, and `end`. */
export function byHand(
  { fields, type }: Member,
  start: string,
  lines: Lines,
  end: string,
): (input: unknown) => unknown {
  const body = fields.map(([name, kind]) => lines[kind](name)).join('\n');
  return new Function('Member', `return (input) => { ${start}\n${body}\n${end} };`)(type);
}

export const alike = (line: (name: string) => string): Lines => ({
  string: line,
  number: line,
  boolean: line,
  date: line,
  nullable: line,
  strings: line,
});
