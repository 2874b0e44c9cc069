// From schemas to the description of classes.
import {
  type AliasDeclaration,
  type ClassDeclaration,
  type Declaration,
  type Field,
  type Module,
  named,
  nullable,
  type Type,
} from '../description.js';
import { JSON_VALUE, type Tastes } from '../leaves.js';
import { className, pascalCase, propertyNames } from '../names.js';
import { breachOf, type Rules } from '../support/rules.js';
import { type Document, isObject, type Node } from './document.js';
import { contestedScalars } from './exclusion.js';
import { constraintsOf, joined, rulesOf, SORTS, type Sort, UNCHECKED } from './keywords.js';
import { isReference, Names } from './names.js';
import { Objects, type Property } from './objects.js';
import { Owners } from './owners.js';
import { checked, NOTHING, scalarOf } from './scalars.js';
import {
  hasOneOf,
  isWithin,
  type Shape,
  Shapes,
  sortOf,
  sortsOf,
  type Union,
  type Variant,
} from './shapes.js';
import { declaredTag, provenTag, toldByKeys } from './unions.js';

const MODULE: Module = { folder: 'schemas', prefix: 'Api', hasIndex: false };
const OWN_CODE = 'Check it in your own code';

function commentOf(schemas: readonly Node[]): string | undefined {
  const texts = schemas.map(({ data }) => data.description).filter((text) => typeof text === 'string');
  const isDeprecated = schemas.some(({ data }) => data.deprecated === true);
  return [texts[0]?.trim(), isDeprecated && '@deprecated'].filter(Boolean).join('\n\n') || undefined;
}

/** The same for two variants that are kept by the same schemas. */
function identityOf({ sort, parts }: Variant): string {
  const ids = parts.filter((part) => constraintsOf(part).length).map(({ id }) => id);
  return `${sort} ${ids.sort()}`;
}

export class Translator {
  readonly shapes: Shapes;
  readonly objects: Objects;
  readonly names: Names;
  readonly declarations: Declaration[] = [];
  private readonly owners: Owners;
  private readonly byName = new Map<Node, Declaration>();
  private readonly classes = new Map<string, ClassDeclaration>();
  /** The types that are being made, each with the alias that it needs if it turns out to hold itself. */
  private readonly open = new Map<Shape, AliasDeclaration | undefined>();
  private readonly made = new Map<Shape, Type>();
  /** Declarations are filled in later, since they may form a long chain. */
  private readonly unfilled: (() => void)[] = [];

  constructor(
    readonly document: Document,
    private readonly tastes: Tastes,
  ) {
    this.shapes = new Shapes(document);
    this.objects = new Objects(document, this.shapes);
    this.names = new Names(document);
    this.owners = new Owners(document, this.shapes, this.objects, this.names);
  }

  /** Declares some named schemas, and all that they reach. */
  add(schemas: readonly Node[]): void {
    for (const schema of schemas) this.declarationOf(schema);
    for (const fill of this.unfilled) fill();
  }

  private declare<D extends Declaration>(declaration: D, fill?: (declaration: D) => void): D {
    this.declarations.push(declaration);
    if (fill) this.unfilled.push(() => fill(declaration));
    return declaration;
  }

  private isClass(variant: Variant | undefined): variant is Variant {
    if (variant?.sort !== 'object') return false;
    const { properties, rest } = this.objects.of(variant);
    return properties.size > 0 || !rest;
  }

  /** The one object that a named schema stands for, unless that is another's, or a choice. */
  private ownClassOf(schema: Node): Variant | undefined {
    const { variants, allowsNull } = this.shapes.of([schema]);
    const [variant, other] = variants;
    if (other || !this.isClass(variant) || (allowsNull && variant.taken.length)) return undefined;
    const isBorrowed = isReference(schema) || variant.taken.length > 0;
    return isBorrowed && this.owners.of(variant.parts, [variant], (part) => part !== schema)
      ? undefined
      : variant;
  }

  private declarationOf(schema: Node): Declaration {
    const known = this.byName.get(schema);
    if (known) return known;
    const { name = '', rank = 0 } = this.names.of(schema) ?? {};
    const heading = { name: className(name), rank, module: MODULE, comment: commentOf([schema]) };
    const variant = this.ownClassOf(schema);
    const declaration = variant
      ? this.declare<ClassDeclaration>({ kind: 'class', ...heading, fields: [] }, (own) =>
          this.fill(own, variant),
        )
      : this.declare<AliasDeclaration>({ kind: 'alias', ...heading, type: JSON_VALUE }, (alias) => {
          alias.type = this.typeOf([schema], heading.name, schema);
        });
    this.byName.set(schema, declaration);
    if (variant) this.noteUnchecked(this.shapes.of([schema]));
    return declaration;
  }

  private noteUnchecked({ variants, tooWide }: Shape): void {
    if (tooWide) this.noteUnion(tooWide, 'has too many members, so it is not checked');
    for (const part of new Set(variants.flatMap(({ parts }) => parts))) {
      for (const keyword of UNCHECKED)
        if (keyword in part.data) this.document.note(part, keyword, `${keyword} is not checked`, OWN_CODE);
      if (
        isObject(part.data.discriminator) &&
        !variants.some(({ taken }) => taken.length) &&
        part === variants[0]?.parts[0] &&
        !this.shapes.unionsOf(part).length
      )
        this.document.note(
          part,
          'discriminator',
          "a discriminator with no oneOf is not followed, so a subtype's keys go to @Rest",
          'List the subtypes in a oneOf',
        );
    }
  }

  private noteUnion({ holder, keyword }: Union, outcome: string): void {
    this.document.note(
      holder,
      keyword,
      `this ${keyword} ${outcome}`,
      'Give each member a required key with a const of its own, or check it in your own code',
    );
  }

  /** `hint` names the classes that have no name. `defined` is the named schema whose own type this is. */
  private typeOf(schemas: readonly Node[], hint: string, defined?: Node): Type {
    const shape = this.shapes.of(schemas);
    this.noteUnchecked(shape);
    const fitsNull = (owner: Node): boolean =>
      shape.allowsNull || !this.shapes.of([owner]).allowsNull || !!this.ownClassOf(owner);
    // A name that leads back to the one that is defined would stand for nothing.
    const isUsable = (owner: Node): boolean =>
      fitsNull(owner) && !(defined && this.shapes.of([owner]).parts.includes(defined));
    const owner = this.owners.of(shape.parts, undefined, isUsable);
    if (owner) {
      const declaration = this.declarationOf(owner);
      const hasNull = declaration.kind === 'alias' && this.shapes.of([owner]).allowsNull;
      return shape.allowsNull && !hasNull ? nullable(named(declaration)) : named(declaration);
    }

    if (this.open.has(shape)) {
      const alias =
        this.open.get(shape) ??
        this.declare<AliasDeclaration>({
          kind: 'alias',
          name: hint,
          rank: 3,
          module: MODULE,
          type: JSON_VALUE,
        });
      this.open.set(shape, alias);
      return named(alias);
    }
    const made = this.made.get(shape);
    if (made) return made;
    this.open.set(shape, undefined);
    const type = this.wholeOf(shape, hint, defined);
    const alias = this.open.get(shape);
    this.open.delete(shape);
    if (alias) alias.type = type;
    this.made.set(shape, alias ? named(alias) : type);
    return type;
  }

  private wholeOf(shape: Shape, hint: string, defined: Node | undefined): Type {
    const variants = [...new Map(shape.variants.map((variant) => [identityOf(variant), variant])).values()];
    const [first] = variants;
    const second = shape.variants[1];
    const empty: Type = shape.allowsNull ? { kind: 'enum', values: [null] } : NOTHING;
    if (!first) return empty;
    const isFree = ({ sort, values }: Variant): boolean =>
      sort === 'any' || values.some((value) => typeof value === 'object');
    if (second && variants.some(isFree)) return this.untyped(shape.variants);
    if (first.sort === 'any') return checked(JSON_VALUE, this.freeRulesOf(first));

    const only = (): Type =>
      this.variantOf(first, defined && this.isClass(first) ? `${hint}Object` : hint, true, defined);
    const members = second ? this.membersOf(shape, variants, hint, defined) : [only()];
    if (!members.length) return empty;
    const type: Type = members.length > 1 ? { kind: 'oneOf', members } : (members[0] as Type);
    return shape.allowsNull ? nullable(type) : type;
  }

  private freeRulesOf(variant: Variant): Rules {
    return joined([rulesOf(variant.parts, SORTS, this.document), this.objects.of(variant).rules]);
  }

  /** A union with a member that names no type. */
  private untyped(variants: readonly Variant[]): Type {
    const union = variants.find(({ taken }) => taken.length)?.taken[0]?.[0];
    const takesAll = variants.some(
      (variant) => variant.sort === 'any' && !Object.keys(this.freeRulesOf(variant)).length,
    );
    if (union && (!takesAll || hasOneOf(variants)))
      this.noteUnion(union, 'has a member of no single type, so it is read as any JSON');
    return JSON_VALUE;
  }

  /** The members of a `t.oneOf`, which has at most one for arrays. */
  private membersOf(
    shape: Shape,
    variants: readonly Variant[],
    hint: string,
    defined: Node | undefined,
  ): Type[] {
    const ofSorts = (...sorts: string[]): Variant[] => variants.filter(({ sort }) => sorts.includes(sort));
    const arrays = ofSorts('array');
    const objects = ofSorts('object');
    const members = this.scalarsOf(
      shape,
      ofSorts('enum', 'string', 'integer', 'number', 'boolean'),
      hint,
      defined,
    );
    const containers = shape.variants.filter(({ sort }) => sort === 'array' || sort === 'object');
    if (containers.length > arrays.length + objects.length && hasOneOf(containers))
      this.noteUnion(this.unionBetween(containers), 'has one member twice, and is read as an anyOf');
    if (arrays.length > 1) {
      this.noteUnion(this.unionBetween(arrays), 'has several arrays, so their items are read as any JSON');
      members.push({ kind: 'list', inner: JSON_VALUE });
    } else members.push(...arrays.map((array) => this.variantOf(array, hint, false, defined)));
    // The union's own name may be taken by its alias.
    const objectHint = defined ? `${hint}Object` : hint;
    if (objects.length > 1) members.push(...this.objectsOf(shape, objects, hint, objectHint));
    else members.push(...objects.map((object) => this.variantOf(object, objectHint, false, defined)));
    return members;
  }

  /** The outermost union in which some variants part ways. */
  private unionBetween([first, ...others]: readonly Variant[]): Union {
    const { taken } = first as Variant;
    const parting = taken.find(([, branch], depth) =>
      others.some((other) => other.taken[depth]?.[1] !== branch),
    );
    return ((parting ?? taken[0]) as Variant['taken'][number])[0];
  }

  private scalarsOf(
    shape: Shape,
    variants: readonly Variant[],
    hint: string,
    defined: Node | undefined,
  ): Type[] {
    const contested = contestedScalars(shape, this.shapes, this.document);
    const isFree = (sort: Sort): boolean => !isWithin(sort, [...contested.keys()]);
    const types = variants.flatMap((variant) => {
      const sorts = sortsOf(variant);
      if (sorts.every(isFree)) return [this.variantOf(variant, hint, false, defined)];
      return [{ kind: 'enum', values: variant.values.filter((value) => isFree(sortOf(value))) } as Type];
    });
    types.push(...contested.values());
    const values = [...new Set(types.flatMap((type) => (type.kind === 'enum' ? type.values : [])))];
    const others = new Set(types.filter(({ kind }) => kind !== 'enum'));
    return [...(values.length ? [{ kind: 'enum', values } as const] : []), ...others];
  }

  private objectsOf(shape: Shape, variants: readonly Variant[], hint: string, objectHint: string): Type[] {
    const classAt = (index: number, tag?: unknown): Type => {
      const variant = variants[index] as Variant;
      const title = variant.taken.at(-1)?.[1].data.title;
      const label = pascalCase(
        typeof tag === 'string' ? tag : typeof title === 'string' && title.length <= 40 ? title : '',
      );
      return this.classOf(variant, hint + (label || `Option${index + 1}`));
    };
    const proven = provenTag(variants, this);
    const declared = proven ? undefined : declaredTag(variants, this);
    const byKeys =
      proven || !variants.every((variant) => this.isClass(variant)) ? undefined : toldByKeys(variants, this);
    // Keys tell better than a tag that need not be there.
    const isRequired = (key: string): boolean =>
      variants.every((variant) => this.objects.of(variant).properties.get(key)?.isRequired);
    const byTag = proven ?? (declared && (!byKeys || isRequired(declared.key)) ? declared : undefined);
    if (byTag) {
      const members = byTag.tags.flatMap((tags, index) => {
        const member = classAt(index, tags[0]);
        return tags.map((tag) => [tag, member] as const);
      });
      return [{ kind: 'union', tag: byTag.key, members, defaultTag: byTag.defaultTag }];
    }

    const union = this.unionBetween(variants);
    if (byKeys) {
      const members = variants.map((_, index) => classAt(index));
      if (!byKeys.mayOverlap || !hasOneOf(variants)) return members;
      if (byKeys.exclusion && variants.every(({ taken }) => taken.length === 1))
        return [checked({ kind: 'oneOf', members }, byKeys.exclusion)];
      this.noteUnion(union, 'is read as an anyOf, so an object may fit two members');
      return members;
    }

    // What all members share can still be declared.
    const parts = shape.parts.filter((part) => !('unevaluatedProperties' in part.data));
    const shared: Variant = { sort: 'object', parts, taken: [], values: [] };
    const hasShared = this.isClass(shared);
    this.noteUnion(
      union,
      `cannot tell its objects apart, so ${hasShared ? 'only the keys that they share are checked' : 'they are read as any JSON'}`,
    );
    return [hasShared ? this.unnamedClass(shared, objectHint) : { kind: 'record', inner: JSON_VALUE }];
  }

  private unnamedClass(variant: Variant, name: string): Type {
    const identity = identityOf(variant);
    const comment = commentOf(variant.taken.slice(-1).map(([, branch]) => branch));
    const declaration =
      this.classes.get(identity) ??
      this.declare<ClassDeclaration>(
        { kind: 'class', name, rank: 3, module: MODULE, comment, fields: [] },
        (own) => this.fill(own, variant),
      );
    this.classes.set(identity, declaration);
    return named(declaration);
  }

  private classOf(variant: Variant, hint: string): Type {
    const owner = this.owners.of(variant.parts, [variant], (part) => !!this.ownClassOf(part));
    return owner ? named(this.declarationOf(owner)) : this.unnamedClass(variant, hint);
  }

  private variantOf(variant: Variant, hint: string, isAlone: boolean, defined: Node | undefined): Type {
    if (this.isClass(variant)) return this.classOf(variant, hint);
    const { sort, parts, taken } = variant as Variant;
    const isUsable = (part: Node): boolean => {
      const own = this.shapes.of([part]);
      return part !== defined && !own.allowsNull && !own.variants[0]?.taken.length;
    };
    const owner = taken.length ? this.owners.of(parts, [variant], isUsable) : undefined;
    if (owner) return named(this.declarationOf(owner));
    if (sort === 'array') return this.arrayOf(variant, hint);
    if (sort !== 'object')
      return scalarOf(
        variant,
        sort === 'enum' ? {} : rulesOf(parts, [sort as Sort], this.document),
        isAlone,
        this.tastes,
      );
    const { rest = [], rules } = this.objects.of(variant);
    return checked({ kind: 'record', inner: this.typeOf(rest, `${hint}Value`) }, rules);
  }

  private arrayOf({ parts }: Variant, hint: string): Type {
    const { document } = this;
    const layouts = parts.map((part) => {
      const [first, others] = Array.isArray(part.data.items)
        ? ['items', 'additionalItems']
        : ['prefixItems', 'items'];
      const places = document.schemas(part, first, 'array').map(([, schema]) => schema);
      return { part, keyword: first, places, others: document.schema(part, others) };
    });
    const limits = layouts.filter(
      ({ others }) =>
        others && !this.shapes.of([others]).variants.length && !this.shapes.of([others]).allowsNull,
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
        this.typeOf(schemasAt(index), `${hint}Item${index + 1}`),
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
    return checked({ kind: 'list', inner: this.typeOf(items, `${hint}Item`) }, rules);
  }

  /** A default as a value of the property, if it is a plain one that fits. */
  defaultOf(schemas: readonly Node[]): unknown {
    const value = this.shapes.flattened(schemas).find(({ data }) => 'default' in data)?.data.default;
    return this.valueOf(value, schemas);
  }

  private valueOf(value: unknown, schemas: readonly Node[]): unknown {
    const { variants } = this.shapes.of(schemas);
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
    const rules = rulesOf(parts, [sort as Sort], this.document);
    if (breachOf(rules, value)) return undefined;
    if (Array.isArray(value)) {
      if (parts.some(({ data }) => data.prefixItems || Array.isArray(data.items))) return undefined;
      const items = value.map((item) =>
        this.valueOf(
          item,
          parts.flatMap((part) => this.document.schema(part, 'items') ?? []),
        ),
      );
      return items.includes(undefined) ? undefined : items;
    }
    const type = scalarOf(variant, { format: rules.format }, true, this.tastes);
    const { type: held } = (type.kind === 'checked' ? type.inner : type) as { type?: string };
    return held === 'bigint' && Number.isInteger(value)
      ? BigInt(value as number)
      : held === typeof value
        ? value
        : undefined;
  }

  private fieldOf(
    key: string,
    { schemas, isRequired, direction }: Property,
    owner: ClassDeclaration,
  ): Omit<Field, 'property'> {
    const given = this.typeOf(schemas, owner.name + (pascalCase(key) || 'Value'));
    const { allowsNull, variants } = this.shapes.of(schemas);
    const type =
      allowsNull && given.kind === 'named' && variants[0]?.sort !== 'any' ? nullable(given) : given;
    // A default that is written back could break a rule on the whole object.
    const initial = isRequired || owner.rules ? undefined : this.defaultOf(schemas);
    const whenAbsent = isRequired ? 'refuse' : initial === undefined ? 'unset' : { initial };
    return { place: { key }, type, whenAbsent, marks: direction && [direction], comment: commentOf(schemas) };
  }

  private fill(declaration: ClassDeclaration, variant: Variant): void {
    const { properties, rest, rules } = this.objects.of(variant);
    declaration.rejectsUnknown = !rest;
    declaration.rules = Object.keys(rules).length ? rules : undefined;
    const fields = [...properties].map(([key, property]) => this.fieldOf(key, property, declaration));
    if (rest) {
      const inner = this.typeOf(rest, `${declaration.name}Value`);
      fields.push({ place: 'rest', type: { kind: 'record', inner }, whenAbsent: 'zero' });
    }
    const names = propertyNames([...properties.keys(), 'additional properties']);
    declaration.fields = fields.map((field, index) => ({ ...field, property: names[index] as string }));
  }
}
