// The named schemas of a document. One class may need several: for input and output, and for each profile.
import { isDeepStrictEqual } from 'node:util';
import type { JsonSchema } from '../../index.js';
import { COMPONENTS, mapStrings, reachable } from './tree.js';

/** What a reference starts with until the names are settled. */
const PENDING = '#/tagwire-pending/';

interface Definition {
  readonly wanted: string;
  /** What sets this use of its class apart, such as `Admin` and `Input`. */
  readonly qualifiers: readonly string[];
  schema: JsonSchema;
}

export class Components {
  private readonly definitions = new Map<string, Definition>();
  private readonly ids = new Map<unknown, Map<string, string>>();

  /** A reference to the one definition of `identity` in this `use`. */
  define(
    identity: unknown,
    use: string,
    wanted: string,
    qualifiers: readonly string[],
    describe: () => JsonSchema,
  ): JsonSchema {
    const byUse = this.ids.get(identity) ?? new Map<string, string>();
    let id = byUse.get(use);
    if (id === undefined) {
      id = `${this.definitions.size}`;
      this.ids.set(identity, byUse.set(use, id));
      const definition = { wanted: wanted.replace(/[^\w.-]+/g, '_') || 'Anonymous', qualifiers, schema: {} };
      this.definitions.set(id, definition);
      definition.schema = describe();
    }
    return { $ref: PENDING + id };
  }

  /** The schema behind a reference that `define` gave, or else the schema itself. */
  resolve(schema: JsonSchema): JsonSchema {
    return this.definitions.get(`${schema.$ref}`.slice(PENDING.length))?.schema ?? schema;
  }

  /**
   * Names the definitions that `tree` and `extras` use, and gives the tree with its final references. Of `others`,
   * which have their names already, those that are still used stay.
   */
  settle<T>(
    tree: T,
    extras: unknown,
    others: Readonly<Record<string, JsonSchema>>,
  ): { tree: T; schemas: Record<string, JsonSchema> } {
    const used = [...reachable([tree, extras], PENDING, (id) => this.definitions.get(id)?.schema)];
    const roots = [tree, extras, used.map((id) => this.at(id).schema)];
    const kept = [...reachable(roots, COMPONENTS, (name) => others[name])].filter((name) =>
      Object.hasOwn(others, name),
    );
    const named = new Map(kept.map((name) => [name, others[name] as JsonSchema]));
    const groups = this.identical(used);
    const references = new Map<string, string>();

    // The plainest use of a class gets the plainest name.
    const plainness = (id: string): number => this.at(id).qualifiers.length;
    const firsts = groups.map((ids) =>
      ids.reduce((best, id) => (plainness(id) < plainness(best) ? id : best)),
    );
    for (const first of firsts.toSorted((a, b) => plainness(a) - plainness(b))) {
      const { wanted, qualifiers, schema } = this.at(first);
      const rivals = firsts.map((id) => this.at(id)).filter((other) => other.wanted === wanted);
      const telling = qualifiers.filter((word) => !rivals.every((other) => other.qualifiers.includes(word)));
      const stem = wanted + telling.join('');
      let name = stem;
      const isSameEnum = (): boolean =>
        !!schema.enum && isDeepStrictEqual(schema.enum, named.get(name)?.enum);
      for (let count = 2; named.has(name) && !isSameEnum(); count++) name = stem + count;
      if (!named.has(name)) named.set(name, schema);
      for (const id of groups[firsts.indexOf(first)] ?? []) references.set(PENDING + id, COMPONENTS + name);
    }

    const finish = <Tree>(part: Tree): Tree => mapStrings(part, (text) => references.get(text) ?? text);
    const sorted = [...named].sort(([a], [b]) => (a < b ? -1 : 1));
    return { tree: finish(tree), schemas: finish(Object.fromEntries(sorted)) };
  }

  private at(id: string): Definition {
    return this.definitions.get(id) as Definition;
  }

  /** Groups of definitions that say the same. Schemas can be recursive, so groups are split until none splits. */
  private identical(ids: readonly string[]): string[][] {
    let groupOf = new Map<string, string>(ids.map((id) => [PENDING + id, PENDING]));
    for (let count = 0; ; ) {
      const groups = new Map<string, string[]>();
      for (const id of ids) {
        const { wanted, schema } = this.at(id);
        const signature = JSON.stringify([wanted, mapStrings(schema, (text) => groupOf.get(text) ?? text)]);
        groups.set(signature, [...(groups.get(signature) ?? []), id]);
      }
      const found = [...groups.values()];
      if (found.length === count) return found;
      count = found.length;
      groupOf = new Map(
        found.flatMap((members) => members.map((id) => [PENDING + id, PENDING + members[0]])),
      );
    }
  }
}
