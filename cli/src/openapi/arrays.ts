// Lists and tuples.
import type { Type } from '../description.js';
import type { Node } from './document.js';
import { joined, rulesOf } from './keywords.js';
import { checked } from './scalars.js';
import type { Variant } from './shapes.js';
import type { Translator } from './translator.js';

export function arrayOf(translator: Translator, { parts }: Variant, hint: string): Type {
  const { document } = translator;
  const layouts = parts.map((part) => {
    const [first, others] = Array.isArray(part.data.items)
      ? ['items', 'additionalItems']
      : ['prefixItems', 'items'];
    const places = document.schemas(part, first, 'array').map(([, schema]) => schema);
    return { part, keyword: first, places, others: document.schema(part, others) };
  });
  const limits = layouts.filter(
    ({ others }) =>
      others && !translator.shapes.of([others]).variants.length && !translator.shapes.of([others]).allowsNull,
  );
  const rules = joined([
    rulesOf(parts, ['array'], document),
    ...limits.map(({ places }) => ({ maxItems: places.length })),
  ]);
  const placed = layouts.filter(({ places }) => places.length);
  const { minItems = 0, maxItems, ...left } = rules;
  if (
    placed.length &&
    minItems === maxItems &&
    minItems <= Math.max(...placed.map(({ places }) => places.length))
  ) {
    const schemasAt = (index: number): Node[] =>
      layouts.flatMap(({ places, others }) => places[index] ?? others ?? []);
    const members = Array.from({ length: minItems }, (_, index) =>
      translator.typeOf(schemasAt(index), `${hint}Item${index + 1}`),
    );
    return checked({ kind: 'tuple', members }, left);
  }
  for (const { part, keyword } of placed)
    document.note(
      part,
      keyword,
      `${keyword} has no fixed length, so its items are not checked`,
      'Set minItems and maxItems to its length',
    );
  const items = layouts.flatMap(({ places, others }) => (places.length ? [] : (others ?? [])));
  return checked({ kind: 'list', inner: translator.typeOf(items, `${hint}Item`) }, rules);
}
