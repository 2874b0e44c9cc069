// How deep the values of a type can nest. Where that has a bound, they can hold no cycle and nothing asks for their
// place, so generated code checks the depth once and does not note each level in the run.

import { type ClassModel, type TypeNode } from '../core/model/model.js';
import { isScalar } from '../types/type-node.js';

const heights = new WeakMap<ClassModel, number>();

/** A longer chain of classes counts as unbounded, since following it could overflow the stack. */
const MOST_FOLLOWED = 64;
let followed = 0;

function fieldsHeight({ fields, checks, runRules }: ClassModel): number {
  const each = fields.map((field) => {
    if (field.place === 'embedded') return fieldsHeight(field.embedded);
    return field.place === 'key' ? heightOf(field.type) : Infinity;
  });
  return checks.length || runRules ? Infinity : Math.max(0, ...each);
}

/** The levels that an instance takes with all that its fields hold. Its undeclared properties are the loop's. */
export function classHeight(model: ClassModel): number {
  if (!heights.has(model) && followed < MOST_FOLLOWED) {
    // A class that is met again while it is measured holds itself.
    heights.set(model, Infinity);
    followed++;
    try {
      heights.set(model, 1 + fieldsHeight(model));
    } finally {
      followed--;
    }
  }
  return heights.get(model) ?? Infinity;
}

export function heightOf(node: TypeNode): number {
  if (isScalar(node)) return 0;
  if (node.form === 'nullable' || node.form === 'checked') return heightOf(node.inner);
  if (node.form === 'list' || node.form === 'set') return 1 + heightOf(node.inner);
  if (node.form === 'one-of') return Math.max(...node.members.map(heightOf));
  if (node.form === 'tuple' || (node.form === 'union' && node.content !== undefined))
    return 1 + Math.max(0, ...node.members.map(heightOf));
  // An undeclared property may hold anything, also what lies further up.
  return node.form === 'class' && !node.model().othersKind ? classHeight(node.model()) : Infinity;
}
