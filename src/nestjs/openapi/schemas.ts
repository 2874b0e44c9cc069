// The schemas of types, with every class as a component.
import {
  type Class,
  type ClassKind,
  DefinitionError,
  deriveKind,
  type JsonSchema,
  type SchemaContext,
  type SchemaTarget,
  type Serializer,
  type Type,
} from '../../index.js';
import { decoratedProperties } from '../../internal.js';
import type { ClassTest } from '../classes.js';
import type { Directed } from '../models.js';
import { Components } from './components.js';
import { addNotes, type NoteContext } from './notes.js';
import { COMPONENTS, mapStrings, reachable } from './tree.js';

/** One way in which types travel. */
export interface Usage {
  readonly serializer: Serializer;
  readonly options: Directed;
  readonly excludePrefixes?: readonly string[];
  /** Set if other classes than these are still Nest's to write. */
  readonly only?: ClassTest;
}

/** The options of a class's `@ApiSchema`. */
const apiSchemaOf = (type: Class): { name?: string } =>
  Reflect.getOwnMetadata('swagger/apiSchema', type)?.at(-1) ?? {};

/** The name under which Nest lists a class. */
export const nestNameOf = (type: Class): string => apiSchemaOf(type).name ?? type.name;

function qualifiersOf({ options: { direction, profile, groups = [], version, partial } }: Usage): string[] {
  const words = [
    ...[profile].flat().filter((name) => name !== 'default'),
    ...groups,
    version !== undefined && `v${version}`,
    partial && 'partial',
    direction === 'input' && direction,
  ];
  return words.flatMap((word) =>
    word ? word.replace(/(?:^|[\W_]+)(\w?)/g, (_all, letter: string) => letter.toUpperCase()) : [],
  );
}

export class Schemas {
  readonly components: Components = new Components();

  constructor(
    private readonly target: SchemaTarget,
    /** The classes that Nest has made components of, by name. */
    private readonly models: ReadonlyMap<string, Class>,
    /** Those components. */
    private readonly fromNest: Readonly<Record<string, JsonSchema>>,
  ) {}

  of(type: Type, usage: Usage): JsonSchema {
    let schema: JsonSchema = {};
    // A type that describes the given one with our definitions, in place of those of a document of its own.
    const described: Type = {
      kindAt: (site) => {
        const kind = site.resolve(type);
        return deriveKind(kind, {
          schema: (given) => {
            schema = kind.schema(this.contextFor(given, usage));
            return {};
          },
        });
      },
    };
    // Only with a prefix does a discriminator get its mapping.
    usage.serializer.schema(described, { ...usage.options, target: this.target, refPrefix: COMPONENTS });
    return schema;
  }

  /** A copy of hand-written schemas, in which each reference to a class leads to tagwire's schema of it. */
  translate<T>(tree: T, usage: Usage): T {
    return mapStrings(tree, (text) => {
      const type = text.startsWith(COMPONENTS) && this.models.get(text.slice(COMPONENTS.length));
      if (!type) return text;
      const schema =
        usage.only?.(type) === false ? this.ifHoldsOurs(type, usage) : this.ifDeclared(type, usage);
      return (schema?.$ref as string | undefined) ?? text;
    });
  }

  /** Nest's schema of such a class, an envelope for one, around tagwire's schemas of the classes in it. */
  private ifHoldsOurs(type: Class, usage: Usage): JsonSchema | undefined {
    const name = nestNameOf(type);
    const schema = this.fromNest[name] ?? {};
    const held = [...reachable(schema, COMPONENTS, (each) => this.fromNest[each])];
    if (!held.some((each) => usage.only?.(this.models.get(each) as Class))) return undefined;
    return this.components.define(usage, name, name, qualifiersOf(usage), () =>
      this.translate(schema, usage),
    );
  }

  /** A class that is there only for the document, such as a form with a file, may have no field that tagwire reads. */
  private ifDeclared(type: Class, usage: Usage): JsonSchema | undefined {
    try {
      return this.of(type, usage);
    } catch (error) {
      if (error instanceof DefinitionError && !decoratedProperties(type).length) return undefined;
      throw error;
    }
  }

  private contextFor(given: SchemaContext, usage: Usage): SchemaContext {
    const { excludePrefixes = [] } = usage;
    const qualifiers = qualifiersOf(usage);
    const notes: NoteContext = {
      input: usage.options.direction === 'input',
      partial: !!usage.options.partial,
      orNull: given.orNull,
      schemaOf: (type) => this.ifDeclared(type, usage) ?? this.fromNest[nestNameOf(type)] ?? {},
      translate: (tree) => this.translate(tree, usage),
      named: (name, schema) => this.components.define(schema, '', name, qualifiers, () => schema),
    };
    const define: SchemaContext['define'] = (identity, wanted, describe) => {
      const plan = (identity as Partial<ClassKind>).plan?.();
      const { name, ...keywords } = plan ? apiSchemaOf(plan.type) : {};
      const chosen = name && wanted === plan?.type.name ? name : wanted;
      return this.components.define(identity, `${excludePrefixes}`, chosen, qualifiers, () => {
        const schema = describe();
        if (!plan) return schema;
        addNotes(schema, plan, notes);
        return { ...withoutPrefixed(schema, excludePrefixes), ...keywords };
      });
    };
    return { ...given, define };
  }
}

function withoutPrefixed(schema: JsonSchema, prefixes: readonly string[]): JsonSchema {
  const isKept = (key: string): boolean => !prefixes.some((prefix) => key.startsWith(prefix));
  const { properties, required: all = [], ...others } = schema;
  const required = (all as string[]).filter(isKept);
  const kept = Object.entries(properties as JsonSchema).filter(([key]) => isKept(key));
  return { ...others, properties: Object.fromEntries(kept), ...(required.length && { required }) };
}
