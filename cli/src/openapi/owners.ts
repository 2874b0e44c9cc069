// Whether some schemas ask no more than a named one among them does, so that its class or alias will do.
import type { Document, Node } from './document.js';
import { constraintsOf, isKeyList } from './keywords.js';
import type { Names } from './names.js';
import type { Objects } from './objects.js';
import { isWithin, membersOf, type Shape, type Shapes, sortsOf, typesOf, type Variant } from './shapes.js';

export class Owners {
  constructor(
    private readonly document: Document,
    private readonly shapes: Shapes,
    private readonly objects: Objects,
    private readonly names: Names,
  ) {}

  /** With `chosen`, the unions among `parts` have been settled, and that variant is what is left. */
  of(
    parts: readonly Node[],
    chosen: readonly [Variant] | undefined,
    isUsable: (owner: Node) => boolean,
  ): Node | undefined {
    return parts.find((owner) => {
      if (!this.names.of(owner)) return false;
      const shape = this.shapes.of([owner]);
      const [variant, other] = shape.variants;
      if (chosen && (other || variant?.sort !== chosen[0].sort)) return false;
      const own = new Set(chosen ? variant?.parts : shape.parts);
      const isSettled = (part: Node, keyword: string): boolean =>
        !!chosen && this.shapes.unionsOf(part).some((union) => union.keyword === keyword);
      const asksNoMore = (part: Node): boolean =>
        own.has(part) ||
        constraintsOf(part).every(
          (keyword) => isSettled(part, keyword) || this.follows(part, keyword, shape),
        );
      return parts.every(asksNoMore) && isUsable(owner);
    });
  }

  /** Whether every value of a shape, apart from `null`, plainly keeps a keyword. */
  private follows(part: Node, keyword: string, { variants }: Shape): boolean {
    const { required } = part.data;
    return variants.every((variant) => {
      if (keyword === 'type') return sortsOf(variant).every((sort) => isWithin(sort, typesOf(part) ?? []));
      if (keyword === 'enum' || keyword === 'const')
        return (
          variant.sort === 'enum' &&
          membersOf(part).every((members) => variant.values.every((value) => members.includes(value)))
        );
      if (variant.sort !== 'object') return false;
      const { properties } = this.objects.of(variant);
      if (keyword === 'required')
        return isKeyList(required) && required.every((key) => properties.get(key)?.isRequired);
      if (keyword === 'additionalProperties') return part.data.additionalProperties === true;
      return (
        keyword === 'properties' &&
        this.document.schemas(part, keyword, 'object').every(([key, schema]) => {
          const held = properties.get(key);
          return !!held && this.isImplied(schema, this.shapes.of(held.schemas));
        })
      );
    });
  }

  private isImplied(schema: Node, shape: Shape): boolean {
    const { parts, allowsNull } = this.shapes.of([schema]);
    const isPlain = (keyword: string): boolean => /^(type|enum|const)$/.test(keyword);
    const follows = (part: Node): boolean =>
      shape.parts.includes(part) ||
      constraintsOf(part).every((keyword) => isPlain(keyword) && this.follows(part, keyword, shape));
    return (
      (allowsNull || !shape.allowsNull) &&
      !schema.data.readOnly &&
      !schema.data.writeOnly &&
      parts.every(follows)
    );
  }
}
