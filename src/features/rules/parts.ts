// Following a value that was read through its type.

import { type FieldModel, type TypeNode } from '../../core/model/model.js';
import { baseOf, isScalar } from '../../types/type-node.js';

/** The type that carries a value: the member of a union that is its class, and never a wrapper. */
export function typeOf(value: unknown, given: TypeNode | undefined): TypeNode | undefined {
  const node = given && baseOf(given);
  if (node?.form === 'json-string') return typeOf(value, node.inner);
  if (node?.form === 'recursive') return typeOf(value, node.whole());
  if (node?.form !== 'union' && node?.form !== 'one-of') return node;
  const members = node.members.map((member) => typeOf(value, member));
  const type = Object(value).constructor;
  return members.find((member) =>
    member?.form === 'class'
      ? member.model().type === type
      : member && 'inner' in member && type === CONTAINERS[member.form],
  );
}

const CONTAINERS: Record<string, unknown> = { list: Array, set: Set, record: Object, map: Map };

/** The type of a collection's item. */
export function itemTypeOf(node: TypeNode | undefined, key: unknown): TypeNode | undefined {
  if (node?.form === 'tuple') return node.members[key as number];
  return node && 'inner' in node ? node.inner : undefined;
}

/** The type of a field's value, unless a step of the user's has made that. */
export const valueTypeOf = ({ steps, type }: FieldModel): TypeNode | undefined =>
  steps.convert || steps.transform ? undefined : type;

/** Whether a write-only field may lie anywhere in a value of this type. */
export function holdsSecret(type: TypeNode, seen = new Set<TypeNode>()): boolean {
  if (seen.has(type)) return false;
  seen.add(type);
  const node = baseOf(type);
  if (node.form === 'class') {
    const { fields, leaves } = node.model();
    return [...fields, ...leaves].some((field) => field.secret || holdsSecret(field.type, seen));
  }
  if (node.form === 'recursive') return holdsSecret(node.whole(), seen);
  if ('members' in node) return node.members.some((member) => holdsSecret(member, seen));
  return 'inner' in node && holdsSecret(node.inner, seen);
}

function isInertType(type: TypeNode): boolean {
  const node = baseOf(type);
  if ('inner' in node) return isInertType(node.inner);
  return isScalar(node) || node.form === 'decimal' || node.form === 'json';
}

/** Whether reading a field again runs none of the user's code. */
export const isInert = ({ steps, type }: FieldModel): boolean =>
  !steps.prepare && !steps.convert && !steps.transform && isInertType(type);
