// Which defaults become initial values.
import { breachOf } from '../support/rules.js';
import { isObject, type Node } from './document.js';
import { rulesOf, type Sort } from './keywords.js';
import { scalarOf } from './scalars.js';
import { isWithin, sortOf } from './shapes.js';
import type { Translator } from './translator.js';

function plainValueOf(translator: Translator, value: unknown, schemas: readonly Node[]): unknown {
  const { variants } = translator.shapes.of(schemas);
  const [variant, other] = variants;
  if (!variant || value === undefined || value === null || isObject(value)) return undefined;
  if (!Array.isArray(value) && variants.every(({ sort }) => sort === 'enum'))
    return variants.some(({ values }) => values.includes(value)) ? value : undefined;
  const { sort, parts } = variant;
  if (
    other ||
    !isWithin(sortOf(value), [sort]) ||
    (typeof value === 'number' && !(Math.abs(value) < 2 ** 31))
  )
    return undefined;
  const rules = rulesOf(parts, [sort as Sort], translator.document);
  if (breachOf(rules, value)) return undefined;
  if (Array.isArray(value)) {
    if (parts.some(({ data }) => data.prefixItems || Array.isArray(data.items))) return undefined;
    const items = value.map((item) =>
      plainValueOf(
        translator,
        item,
        parts.flatMap((part) => translator.document.schema(part, 'items') ?? []),
      ),
    );
    return items.includes(undefined) ? undefined : items;
  }
  const type = scalarOf(variant, { format: rules.format }, true, translator.tastes);
  const { type: held } = (type.kind === 'checked' ? type.inner : type) as { type?: string };
  return held === 'bigint' && Number.isInteger(value)
    ? BigInt(value as number)
    : held === typeof value
      ? value
      : undefined;
}

/** A default as a value of the property, if it is a plain one that fits. */
export function defaultOf(translator: Translator, schemas: readonly Node[]): unknown {
  const value = translator.shapes.flattened(schemas).find(({ data }) => 'default' in data)?.data.default;
  return plainValueOf(translator, value, schemas);
}
