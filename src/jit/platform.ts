// Whether text comes sooner from our printers, or from data and one `JSON.stringify`.

import { type ClassModel, type TypeNode } from '../core/model/model.js';
import { type Kind } from '../types/kind.js';
import { baseOf, nodeOf } from '../types/type-node.js';
import { type RuntimeKind } from '../types/untyped.js';

const v8 = (globalThis as { process?: { versions?: { v8?: string } } }).process?.versions?.v8;

/** `JSON.stringify` became twice as fast in V8 13.8, which Node 25 has. */
export const platform = { printsSlowly: Number.parseFloat(`${v8}`) < 13.8 };

/** Following more types could overflow the stack. Our printers are right for any type. */
const MOST_FOLLOWED = 500;

/** Whether a type may write a long integer or raw text, which the platform cannot print. */
function isExact(type: TypeNode, seen: Set<unknown>): boolean {
  const node = baseOf(type);
  if (seen.has(node.kind)) return false;
  if (seen.size > MOST_FOLLOWED) return true;
  seen.add(node.kind);
  if (node.form === 'class') return hasExactField(node.model(), seen);
  if (node.form === 'recursive') return isExact(node.whole(), seen);
  if ('members' in node) return node.members.some((member) => isExact(member, seen));
  if (type.kind.wire === 'string') return false;
  return 'inner' in node ? isExact(node.inner, seen) : ['bigint', 'decimal', 'raw'].includes(node.form);
}

const hasExactField = ({ leaves }: ClassModel, seen: Set<unknown>): boolean =>
  leaves.some(({ type }) => isExact(type, seen));

export const beatsPlatform = (model: ClassModel): boolean =>
  platform.printsSlowly || hasExactField(model, new Set());

const exactKinds = new WeakMap<Kind, boolean>();

/** `beatsPlatform`, for the items of a collection. Where they have no type, the `first` one stands for all. */
export function printsItself(declared: Kind, first?: unknown): boolean {
  if (platform.printsSlowly) return true;
  const kind = (declared as Partial<RuntimeKind>).kindOf?.(first) ?? declared;
  const known = exactKinds.get(kind) ?? isExact(nodeOf(kind), new Set());
  exactKinds.set(kind, known);
  return known;
}
