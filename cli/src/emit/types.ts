// A type as source code: as a value for tagwire, as a TypeScript type, and its initial values.
import { type Declaration, type Named, partsOf, type TaggedUnion, type Type } from '../description.js';
import { className, numbered } from '../names.js';
import { Imports } from './imports.js';
import { array, type Code, call, choice, flat, isChoice, literal, object, quote } from './layout.js';
import type { Plan } from './plan.js';

/** Prints types for the file of one declaration, and collects its imports. */
export class TypePrinter {
  readonly imports: Imports;

  constructor(
    private readonly plan: Plan,
    readonly owner: Declaration,
  ) {
    this.imports = new Imports(owner.module.folder);
  }

  /** Whether a declaration may be undefined while this file loads. */
  isLate(declaration: Declaration): boolean {
    return this.plan.of(declaration).cycle === this.plan.of(this.owner).cycle;
  }

  parameter(name: string): string {
    return numbered(className(name), this.plan.isTaken);
  }

  call(callee: string, ...args: Code[]): Code {
    return call(this.imports.value(callee), ...args);
  }

  private nameOf(declaration: Declaration, isValue: boolean): string {
    const { name, path } = this.plan.of(declaration);
    return declaration === this.owner ? name : this.imports.add(`./${path}.js`, name, isValue);
  }

  /** What `@Field` takes. */
  value(type: Type): Code {
    switch (type.kind) {
      case 'leaf':
        return this.imports.value(type.value);
      case 'parameter':
        return this.imports.value('t.json');
      case 'named':
        return this.reference(type);
      case 'enum':
        return this.enumeration(type.values);
      case 'list':
        return array([this.value(type.inner)]);
      case 'record':
      case 'nullable':
        return this.call(`t.${type.kind}`, this.value(type.inner));
      case 'map':
        return this.call('t.map', this.value(type.key), this.value(type.inner));
      case 'checked':
        return this.call('checked', this.value(type.inner), literal(type.rules));
      case 'tuple':
      case 'oneOf':
        return this.call(`t.${type.kind}`, ...type.members.map((member) => this.value(member)));
      case 'union':
        return this.taggedUnion(type);
    }
  }

  private reference({ declaration }: Named): Code {
    if (declaration.kind === 'alias' && declaration.constants) return this.value(declaration.type);
    return `${this.isLate(declaration) ? '() => ' : ''}${this.nameOf(declaration, true)}`;
  }

  private enumeration(values: readonly unknown[]): Code {
    const members = values.filter((value) => typeof value === 'string' || typeof value === 'number');
    const grouped: unknown[] = members.length > 1 ? members : [];
    const types = [
      ...(grouped.length ? [this.call('t.enum', literal(grouped))] : []),
      ...values
        .filter((value) => !grouped.includes(value))
        .map((value) => this.call('t.literal', literal(value))),
    ];
    return types.length > 1 ? this.call('t.oneOf', ...types) : types;
  }

  private taggedUnion({ tag, members, defaultTag, fallback }: TaggedUnion): Code {
    const sort = typeof members[0]?.[0];
    const options: [string, Code][] = [];
    if (sort !== 'string') options.push(['tags', quote(sort)]);
    if (defaultTag !== undefined) options.push(['default', literal(defaultTag)]);
    if (fallback) options.push(['fallback', this.value(fallback)]);
    const table = object(members.map(([value, member]) => [`${value}`, this.value(member)]));
    return this.call('t.union', quote(tag), table, ...(options.length ? [object(options)] : []));
  }

  /** The TypeScript type of its values. */
  type(type: Type): Code {
    const distinct = new Map(this.alternatives(type).map((code) => [flat(code), code]));
    return choice([...distinct.values()]);
  }

  private alternatives(type: Type): Code[] {
    switch (type.kind) {
      case 'leaf':
        return [this.imports.type(type.type ?? `Infer<typeof ${this.nameOf(this.owner, true)}>`)];
      case 'parameter':
        return [this.parameter(type.name)];
      case 'named': {
        const args = type.args?.map((each) => flat(this.type(each))).join(', ');
        return [this.nameOf(type.declaration, false) + (args ? `<${args}>` : '')];
      }
      case 'enum':
        return type.values.map(literal);
      case 'list': {
        const item = this.type(type.inner);
        return [isChoice(item) ? ['(', item, ')[]'] : [item, '[]']];
      }
      case 'record':
        // An alias cannot hold itself through `Record`.
        return this.owner.kind === 'alias'
          ? [['{ [key: string]: ', this.type(type.inner), ' }']]
          : [['Record<string, ', this.type(type.inner), '>']];
      case 'map':
        return [['Map<', this.type(type.key), ', ', this.type(type.inner), '>']];
      case 'nullable':
        return [...this.alternatives(type.inner), 'null'];
      case 'checked':
        return this.alternatives(type.inner);
      case 'tuple':
        return [array(type.members.map((member) => this.type(member)))];
      case 'oneOf':
      case 'union':
        return partsOf(type).flatMap((member) => this.alternatives(member));
    }
  }

  /** Go's zero value. */
  zero(type: Type): Code {
    switch (type.kind) {
      case 'leaf':
        return this.imports.value(type.zero as string);
      case 'named':
        if (type.declaration.kind === 'alias') return this.zero(type.declaration.type);
        return `new ${this.nameOf(type.declaration, true)}()`;
      case 'list':
        return '[]';
      case 'record':
        return '{}';
      case 'map':
        return 'new Map()';
      case 'tuple':
        return array(type.members.map((member) => this.zero(member)));
      case 'checked': {
        if (type.inner.kind !== 'list') return this.zero(type.inner);
        const item = flat(this.zero(type.inner.inner));
        return `Array.from({ length: ${type.rules.minItems} }, () => ${item === '{}' ? '({})' : item})`;
      }
      case 'oneOf':
        return this.zero(type.members[0] as Type);
      default:
        return 'null';
    }
  }
}
