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
import { type Rules } from '../support/rules.js';
import { arrayOf } from './arrays.js';
import { defaultOf } from './defaults.js';
import type { Document, Node } from './document.js';
import { constraintsOf, joined, OWN_CODE, rulesOf, SORTS, type Sort, UNCHECKED } from './keywords.js';
import { membersOf } from './members.js';
import { isReference, Names } from './names.js';
import { Objects, type Property } from './objects.js';
import { Owners } from './owners.js';
import { checked, NOTHING, scalarOf } from './scalars.js';
import { hasOneOf, type Shape, Shapes, type Union, type Variant } from './shapes.js';
import { type Family, Subtypes } from './subtypes.js';

const MODULE: Module = { folder: 'schemas', prefix: 'Api', hasIndex: false };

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
  private readonly subtypes = new Subtypes(this);
  private readonly aliases = new Map<Node, AliasDeclaration>();
  /** By their named schema, or by the identity of their variant. */
  private readonly classes = new Map<Node | string, ClassDeclaration>();
  /** The types that are being made, each with the alias that it needs if it turns out to hold itself. */
  private readonly open = new Map<Shape, AliasDeclaration | undefined>();
  private readonly made = new Map<Shape, Type>();
  /** Declarations are filled in later, since they may form a long chain. */
  private readonly unfilled: (() => void)[] = [];

  constructor(
    readonly document: Document,
    readonly tastes: Tastes,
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

  isClass(variant: Variant | undefined): variant is Variant {
    if (variant?.sort !== 'object') return false;
    const { properties, rest } = this.objects.of(variant);
    return properties.size > 0 || !rest;
  }

  /** The one object that a named schema stands for, unless that is another's, or a choice. */
  ownClassOf(schema: Node): Variant | undefined {
    const { variants, allowsNull } = this.shapes.of([schema]);
    const [variant, other] = variants;
    if (other || !this.isClass(variant) || (allowsNull && variant.taken.length)) return undefined;
    const isBorrowed = isReference(schema) || variant.taken.length > 0;
    return isBorrowed && this.owners.of(variant.parts, [variant], (part) => part !== schema)
      ? undefined
      : variant;
  }

  private headingOf(schema: Node): Pick<Declaration, 'name' | 'rank' | 'module' | 'comment'> {
    const { name = '', rank = 0 } = this.names.of(schema) ?? {};
    return { name: className(name), rank, module: MODULE, comment: commentOf([schema]) };
  }

  /** The class of a named schema that has one. A base leaves its name to the union of its subtypes. */
  private namedClass(schema: Node): Declaration {
    const known = this.classes.get(schema);
    if (known) return known;
    const heading = this.headingOf(schema);
    const renamed = this.subtypes.of(schema) && { name: `${heading.name}Base`, rank: 3 };
    const declaration = this.declare<ClassDeclaration>(
      { kind: 'class', ...heading, ...renamed, fields: [] },
      (own) => this.fill(own, this.ownClassOf(schema) as Variant),
    );
    this.classes.set(schema, declaration);
    this.noteUnchecked(this.shapes.of([schema]));
    return declaration;
  }

  private declarationOf(schema: Node): Declaration {
    const family = this.subtypes.of(schema);
    if (!family && this.ownClassOf(schema)) return this.namedClass(schema);
    const declaration =
      this.aliases.get(schema) ??
      this.declare<AliasDeclaration>(
        { kind: 'alias', ...this.headingOf(schema), type: JSON_VALUE },
        (alias) => {
          alias.type = family ? this.familyOf(schema, family) : this.typeOf([schema], alias.name, schema);
        },
      );
    this.aliases.set(schema, declaration);
    return declaration;
  }

  private familyOf(base: Node, { key, members }: Family): Type {
    const classes = members.map(([tag, subtype]) => [tag, named(this.namedClass(subtype))] as const);
    const union: Type = { kind: 'union', tag: key, members: classes, fallback: named(this.namedClass(base)) };
    return this.shapes.of([base]).allowsNull ? nullable(union) : union;
  }

  private noteUnchecked({ variants, tooWide }: Shape): void {
    if (tooWide) this.noteUnion(tooWide, 'has too many members, so it is not checked');
    for (const { sort, parts } of variants) {
      const isGuessed =
        (sort === 'object' || sort === 'array') && parts.every(({ data }) => data.type === undefined);
      const part =
        isGuessed && parts.find((each) => constraintsOf(each).some((keyword) => !keyword.endsWith('Of')));
      if (part)
        this.document.note(
          part,
          'type',
          `this schema names no type, and is taken for an ${sort}`,
          `Add type: ${sort}`,
        );
    }
    for (const part of new Set(variants.flatMap(({ parts }) => parts))) {
      for (const keyword of UNCHECKED)
        if (keyword in part.data) this.document.note(part, keyword, `${keyword} is not checked`, OWN_CODE);
    }
  }

  noteUnion({ holder, keyword }: Union, outcome: string): void {
    this.document.note(
      holder,
      keyword,
      `this ${keyword} ${outcome}`,
      'Give each member a required key with a const of its own, or check it in your own code',
    );
  }

  /** `hint` names the classes that have no name. `defined` is the named schema whose own type this is. */
  typeOf(schemas: readonly Node[], hint: string, defined?: Node): Type {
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
    const members = second ? membersOf(this, shape, variants, hint, defined) : [only()];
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

  unnamedClass(variant: Variant, name: string): Type {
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

  classOf(variant: Variant, hint: string): Type {
    const owner = this.owners.of(variant.parts, [variant], (part) => !!this.ownClassOf(part));
    return owner ? named(this.namedClass(owner)) : this.unnamedClass(variant, hint);
  }

  variantOf(variant: Variant, hint: string, isAlone: boolean, defined: Node | undefined): Type {
    if (this.isClass(variant)) return this.classOf(variant, hint);
    const { sort, parts, taken } = variant as Variant;
    const isUsable = (part: Node): boolean => {
      const own = this.shapes.of([part]);
      return part !== defined && !own.allowsNull && !own.variants[0]?.taken.length;
    };
    const owner = taken.length ? this.owners.of(parts, [variant], isUsable) : undefined;
    if (owner) return named(this.declarationOf(owner));
    if (sort === 'array') return arrayOf(this, variant, hint);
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
    const initial = isRequired || owner.rules ? undefined : defaultOf(this, schemas);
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
