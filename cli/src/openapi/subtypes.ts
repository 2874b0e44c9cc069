// A base with a discriminator and no `oneOf`, whose subtypes take it in by `allOf`.
import type { Scalar } from '../description.js';
import { isObject, type Node } from './document.js';
import { isWithin, sortOf, sortsOf, type Variant } from './shapes.js';
import type { Translator } from './translator.js';
import { areDistinct, mappingOf, valuesOf } from './unions.js';

export interface Family {
  readonly key: string;
  readonly members: readonly (readonly [tag: Scalar, subtype: Node])[];
}

export class Subtypes {
  private readonly families = new Map<Node, Family | undefined>();
  private byBase: Map<Node, Node[]> | undefined;

  constructor(private readonly translator: Translator) {}

  of(base: Node): Family | undefined {
    const { discriminator } = base.data;
    if (!isObject(discriminator) || this.translator.shapes.unionsOf(base).length) return undefined;
    if (!this.families.has(base))
      this.families.set(base, this.familyOf(base, `${discriminator.propertyName}`));
    return this.families.get(base);
  }

  private subtypesOf(base: Node): Node[] {
    const { names, shapes } = this.translator;
    if (!this.byBase) {
      this.byBase = new Map();
      for (const [schema, { rank }] of names.listed)
        for (const part of rank < 2 ? shapes.flattened([schema]).slice(1) : [])
          if (part.data.discriminator) this.byBase.set(part, [...(this.byBase.get(part) ?? []), schema]);
    }
    return (this.byBase.get(base) ?? []).filter((schema) => this.translator.ownClassOf(schema));
  }

  private familyOf(base: Node, key: string): Family | undefined {
    const { translator } = this;
    const subtypes = translator.ownClassOf(base) ? this.subtypesOf(base) : [];
    if (!subtypes.length) return undefined;

    const tagIn = (schema: Node) =>
      translator.objects.of(translator.ownClassOf(schema) as Variant).properties.get(key);
    const mapping = mappingOf(base, translator);
    const tags = subtypes.map((subtype) => {
      const constants = valuesOf(tagIn(subtype), translator);
      const mapped = mapping.filter(({ target }) => target === subtype).map(({ tag }) => tag);
      return constants?.length === 1
        ? constants
        : mapped.length
          ? mapped
          : [`${translator.names.of(subtype)?.name}`];
    });
    const own = tagIn(base);
    const sorts = translator.shapes.of(own?.schemas ?? []).variants.flatMap(sortsOf);
    if (own?.isRequired && !own.direction && areDistinct(tags) && isWithin(sortOf(tags[0]?.[0]), sorts))
      return {
        key,
        members: subtypes.flatMap((subtype, index) =>
          (tags[index] ?? []).map((tag) => [tag, subtype] as const),
        ),
      };

    const message = "this discriminator is not followed, so a subtype's own keys are not checked";
    translator.document.note(
      base,
      'discriminator',
      message,
      `Require "${key}", and give each subtype a value of its own`,
    );
    return undefined;
  }
}
