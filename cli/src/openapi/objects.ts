// The keys of an object that must keep several schemas.
import type { Rules } from '../support/rules.js';
import type { Document, Node } from './document.js';
import { constraintsOf, isKeyList, isPattern, joined, OWN_CODE, rulesOf } from './keywords.js';
import { membersOf, type Shapes, type Variant } from './shapes.js';

export interface Property {
  /** Those that declare it come first. */
  readonly schemas: readonly Node[];
  readonly isRequired: boolean;
  readonly direction: 'ReadOnly' | 'WriteOnly' | undefined;
}

export interface ObjectShape {
  readonly properties: ReadonlyMap<string, Property>;
  /** The schemas of every other key. A closed object has no others. */
  readonly rest: readonly Node[] | undefined;
  readonly rules: Rules;
}

const isFalse = (schema: Node | undefined): boolean =>
  Array.isArray(schema?.data.enum) && !schema.data.enum.length;

export class Objects {
  private readonly known = new Map<Variant, ObjectShape>();

  constructor(
    private readonly document: Document,
    private readonly shapes: Shapes,
  ) {}

  private patternsOf(part: Node): [pattern: string, schema: Node][] {
    return this.document.schemas(part, 'patternProperties', 'object');
  }

  /** `unevaluatedProperties` is about the keys that no schema declares, if nothing chooses or admits other keys. */
  private unevaluatedIn(part: Node): Node | undefined {
    const schema = this.document.schema(part, 'unevaluatedProperties');
    const inner = schema ? this.shapes.flattened([part]) : [];
    if (
      inner.some(
        (each) =>
          'additionalProperties' in each.data || (each !== part && 'unevaluatedProperties' in each.data),
      )
    )
      return undefined;
    const varies = ['if', 'anyOf', 'dependentSchemas', 'patternProperties', '$dynamicRef', '$recursiveRef'];
    if (!inner.some(({ data }) => varies.some((keyword) => keyword in data))) return schema;
    this.document.note(part, 'unevaluatedProperties', 'unevaluatedProperties is not checked', OWN_CODE);
    return undefined;
  }

  private declares(part: Node, key: string): Node | undefined {
    const properties = this.document.at(part, 'properties');
    return properties && this.document.schema(properties, key);
  }

  /** What a part takes in, with the branches that were taken of the unions there. */
  private within(part: Node, taken: Variant['taken']): Node[] {
    const parts = this.shapes.flattened([part]);
    for (const [{ holder }, branch] of taken)
      if (parts.includes(holder)) parts.push(...this.shapes.flattened([branch]));
    return parts;
  }

  /** What a part asks of a key, beside declaring it. */
  private demandsOf(part: Node, key: string, taken: Variant['taken']): Node[] {
    const patterns = this.patternsOf(part);
    const matching = patterns.filter(([source]) => isPattern(source) && new RegExp(source, 'u').test(key));
    if (matching.length || this.declares(part, key) || !patterns.every(([source]) => isPattern(source)))
      return matching.map(([, schema]) => schema);
    const unevaluated = this.unevaluatedIn(part);
    if (unevaluated)
      return this.within(part, taken).some((each) => this.declares(each, key)) ? [] : [unevaluated];
    return [this.document.schema(part, 'additionalProperties') ?? []].flat();
  }

  private requiredBy(part: Node): string[] {
    const { required = [] } = part.data;
    if (isKeyList(required)) return required.map(String);
    this.document.note(
      part,
      'required',
      'required is no list of keys, so it is not checked',
      "List the key in its parent's required",
    );
    return [];
  }

  private directionOf(schemas: readonly Node[]): Property['direction'] {
    const parts = this.shapes.flattened(schemas);
    const [isRead, isWrite] = ['readOnly', 'writeOnly'].map((keyword) =>
      parts.some(({ data }) => data[keyword] === true),
    );
    return isRead === isWrite ? undefined : isRead ? 'ReadOnly' : 'WriteOnly';
  }

  private nameRulesOf(part: Node): Rules[] {
    const schema = this.document.schema(part, 'propertyNames');
    const parts = schema ? this.shapes.flattened([schema]) : [];
    if (parts.flatMap(constraintsOf).some((keyword) => /^(oneOf|anyOf|not|if)$/.test(keyword)))
      this.document.note(part, 'propertyNames', 'propertyNames is not checked in full', OWN_CODE);
    const rules = joined([
      rulesOf(parts, ['string'], this.document),
      ...parts.flatMap(membersOf).map((values) => ({ enum: values })),
    ]);
    return Object.keys(rules).length ? [{ propertyNames: rules }] : [];
  }

  /** What a part asks of the keys that no part declares. */
  private restOf(part: Node): { schema?: Node; rules?: Rules } {
    const additional = this.document.schema(part, 'additionalProperties') ?? this.unevaluatedIn(part);
    const patterns = this.patternsOf(part);
    if (!patterns.length) return { schema: additional };
    const [[source, schema]] = patterns as [[string, Node]];
    if (patterns.length === 1 && /^(\^?\.\*\$?)?$/.test(source)) return { schema };

    const isClosed = isFalse(additional) && patterns.every(([each]) => isPattern(each));
    const declared = this.document.schemas(part, 'properties', 'object').map(([key]) => key);
    const names = [
      ...patterns.map(([pattern]) => ({ pattern })),
      ...(declared.length ? [{ enum: declared }] : []),
    ];
    const rules = isClosed ? { propertyNames: names.length > 1 ? { anyOf: names } : names[0] } : undefined;
    if (isClosed && patterns.length === 1) return { schema, rules };
    this.document.note(
      part,
      'patternProperties',
      'the values under patternProperties and additionalProperties are not checked',
      OWN_CODE,
    );
    return { rules };
  }

  of(variant: Variant): ObjectShape {
    const shape = this.known.get(variant) ?? this.shapeOf(variant);
    this.known.set(variant, shape);
    return shape;
  }

  private shapeOf({ parts, taken }: Variant): ObjectShape {
    const required = new Set(parts.flatMap((part) => this.requiredBy(part)));
    // What a schema takes in comes before its own keys, as a base class's fields do.
    const isBase = (part: Node): number =>
      Number(part.data.allOf === undefined && part.data.$ref === undefined);
    const inOrder = parts.toSorted((a, b) => isBase(b) - isBase(a));
    const declared = new Map<string, Node[]>();
    for (const [key, schema] of inOrder.flatMap((part) =>
      this.document.schemas(part, 'properties', 'object'),
    ))
      declared.set(key, [schema, ...(declared.get(key) ?? [])]);

    const demanding = parts.filter(({ data }) =>
      ['additionalProperties', 'patternProperties', 'unevaluatedProperties'].some((each) => each in data),
    );
    const properties = new Map<string, Property>();
    for (const key of new Set([...declared.keys(), ...required])) {
      const schemas = [
        ...(declared.get(key) ?? []),
        ...demanding.flatMap((part) => this.demandsOf(part, key, taken)),
      ];
      properties.set(key, { schemas, isRequired: required.has(key), direction: this.directionOf(schemas) });
    }

    const rests = demanding.map((part) => this.restOf(part));
    const rest = rests.flatMap(({ schema }) => schema ?? []);
    const rules = joined([
      rulesOf(parts, ['object'], this.document),
      ...parts.flatMap((part) => [...this.nameRulesOf(part), ...this.shapes.keyRulesOf(part)]),
      ...rests.flatMap((each) => each.rules ?? []),
    ]);
    return { properties, rest: rest.some(isFalse) ? undefined : rest, rules };
  }
}
