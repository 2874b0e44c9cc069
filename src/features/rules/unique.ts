// `uniqueItems`. Each item is spelled once, so that no two are compared.

import { tagOf } from '../../core/issues/describe.js';
import { decimalParts } from '../../core/json/decimal-parts.js';
import { hasToJson, isBytes, isPlain, type Properties } from '../../core/json/values.js';
import { type TypeNode } from '../../core/model/model.js';
import { setsWithRepeats } from '../../types/array.js';
import { baseOf, isScalar } from '../../types/type-node.js';
import { itemTypeOf, typeOf, valueTypeOf } from './parts.js';

/** V8 hashes a text of more than twice this length by its length alone. */
const LONGEST_KEY = 8000;
/** So few scalars are compared sooner than spelled. */
const FEW = 16;

/** Gives equal values the same number, and others different ones. */
function numbering(): (value: unknown, type: TypeNode | undefined) => number {
  const byText = new Map<string, number>();
  const byObject = new Map<unknown, number>();

  function numberFor(text: string): number {
    if (text.length > LONGEST_KEY) {
      const pieces: number[] = [];
      for (let at = 0; at < text.length; at += LONGEST_KEY)
        pieces.push(numberFor(text.slice(at, at + LONGEST_KEY)));
      return numberFor(`long ${pieces}`);
    }
    if (!byText.has(text)) byText.set(text, byText.size);
    return byText.get(text) as number;
  }

  function partsOf(value: object, node: TypeNode | undefined): unknown[] {
    if (node?.form === 'class') {
      // Only what was read counts, and not a random id. What an instance does not show may differ.
      const { fields, type } = node.model();
      const parts = fields.map((field) => {
        const held = (value as Properties)[field.property];
        return numberOf(
          held === undefined && field.secret && !Object.hasOwn(value, field.property) ? Symbol() : held,
          valueTypeOf(field),
        );
      });
      return [numberOf(type), ...parts];
    }
    if (isBytes(value)) return [value.join()];
    const tag = tagOf(value);
    if (tag === 'Array' || tag === 'Set') {
      const items = [...(value as unknown[])].map((item, index) => numberOf(item, itemTypeOf(node, index)));
      return tag === 'Set' ? items.sort() : items;
    }
    if (hasToJson(value)) return [numberOf(value.toJSON())];
    const entries = tag === 'Map' ? [...(value as Map<unknown, unknown>)] : Object.entries(value);
    // An instance with no property keeps its data out of sight.
    if (!entries.length && tag !== 'Map' && !isPlain(value)) return [numberOf(Symbol())];
    return entries.map(([key, item]) => `${numberOf(key)}:${numberOf(item, itemTypeOf(node, key))}`).sort();
  }

  function numberOf(value: unknown, type?: TypeNode): number {
    const node = typeOf(value, type);
    if (node?.form === 'decimal' && value !== null) return numberFor(`decimal ${decimalParts(`${value}`)}`);
    if (Object(value) !== value && typeof value !== 'symbol') return numberFor(`${typeof value} ${value}`);
    if (!byObject.has(value)) {
      // Until it is spelled, as in a cycle, it equals only itself.
      byObject.set(value, -1 - byObject.size);
      if (typeof value === 'object')
        byObject.set(value, numberFor(`${tagOf(value)} ${partsOf(value as object, node)}`));
    }
    return byObject.get(value) as number;
  }
  return numberOf;
}

/** The test that no two items of a list of this type are equal: decimals by value, and instances field by field. */
export function uniqueIn(type: TypeNode): (list: unknown[] | Set<unknown>) => boolean {
  const item = itemTypeOf(typeOf(undefined, type), 0);
  const isSimple = !!item && isScalar(baseOf(item)) && baseOf(item).form !== 'date' && !('base' in item);
  return (list) => {
    if (!Array.isArray(list)) return !setsWithRepeats.has(list) && (isSimple || uniqueIn(type)([...list]));
    if (isSimple && list.length <= FEW) return list.every((each, index) => list.indexOf(each) === index);
    const numberOf = numbering();
    return new Set(list.map((each) => numberOf(each, item))).size === list.length;
  };
}
