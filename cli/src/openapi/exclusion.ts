// In a `oneOf`, a scalar that fits two members fits none, where `t.oneOf` would take the first.
import type { Scalar, Type } from '../description.js';
import { INTEGER, NUMBER, STRING } from '../leaves.js';
import { breachOf, type Rules } from '../support/rules.js';
import type { Document, Node } from './document.js';
import { joined, rulesOf, type Sort } from './keywords.js';
import { checked } from './scalars.js';
import {
  hasOneOf,
  isWithin,
  membersOf,
  type Shape,
  type Shapes,
  sortOf,
  sortsOf,
  typesOf,
} from './shapes.js';

/** For each sort of scalar that several members of a `oneOf` may hold, the one type that stands for them all. */
export function contestedScalars(shape: Shape, shapes: Shapes, document: Document): Map<Sort, Type> {
  /** All that some schemas ask of one sort of scalar. It is nothing if no value of that sort fits. */
  function rulesFor(parts: readonly Node[], sort: Sort, around: readonly Node[]): Rules | undefined {
    const all = [rulesOf(parts, [sort], document)];
    for (const part of parts) {
      const types = typesOf(part) ?? [sort];
      const lists = membersOf(part).map((values) =>
        values.filter((value) => isWithin(sortOf(value), [sort])),
      );
      if (!types.some((type) => isWithin(type, [sort])) || lists.some(({ length }) => !length))
        return undefined;
      if (!types.includes(sort)) all.push({ multipleOf: 1 });
      if (sort === 'number' && part.data.format === 'int32')
        all.push({ minimum: -(2 ** 31), maximum: 2 ** 31 - 1 });
      all.push(...lists.map((values) => ({ enum: values })));
      for (const { keyword, branches } of around.includes(part) ? [] : shapes.unionsOf(part)) {
        const choices = branches.flatMap(
          (branch) => rulesFor(shapes.flattened([branch]), sort, [...around, part]) ?? [],
        );
        if (!choices.length) return undefined;
        all.push(choices.length > 1 ? { [keyword]: choices } : (choices[0] as Rules));
      }
    }
    return joined(all);
  }

  const contested = new Map<Sort, Type>();
  for (const sort of ['string', 'number', 'boolean'] as const) {
    const isOfSort = (each: Sort): boolean => isWithin(each, [sort]);
    const rivals = shape.variants.filter((variant) => sortsOf(variant).some(isOfSort));
    const listed = rivals.flatMap(({ values }) => values).filter((value) => isOfSort(sortOf(value)));
    const areListed = rivals.every((variant) => variant.sort === 'enum');
    if (rivals.length < 2 || !hasOneOf(rivals) || (areListed && new Set(listed).size === listed.length))
      continue;

    const rules = rulesFor(shape.parts, sort, []) ?? { enum: [] };
    const values = (areListed ? listed : [false, true]).filter(
      (value) => !breachOf(rules, value),
    ) as Scalar[];
    const base = sort === 'string' ? STRING : rivals.flatMap(sortsOf).includes('number') ? NUMBER : INTEGER;
    contested.set(sort, areListed || sort === 'boolean' ? { kind: 'enum', values } : checked(base, rules));
  }
  return contested;
}
