// The objects of a document and of the files that it refers to, and where a `$ref` leads.
import { existsSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Note, Place } from '../description.js';
import { InputError } from '../input.js';
import { Source } from './source.js';

export type Data = Readonly<Record<string, unknown>>;

/** An object or an array at its place in a file. Most are schemas. */
export interface Node {
  readonly id: number;
  readonly data: Data;
  readonly source: Source;
  readonly parent?: Node;
  readonly key: string;
  /** The address that a `$ref` in it starts from. */
  readonly base: string;
}

export const isObject = (value: unknown): value is Data =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export function placeOf(node: Node, ...keys: string[]): Place {
  const path = [...keys];
  for (let at = node; at.parent; at = at.parent) path.unshift(at.key);
  return { file: node.source.file, line: node.source.lineOf(path) };
}

function addressOf(reference: string, base: string): URL | undefined {
  return URL.canParse(reference, base) ? new URL(reference, base) : undefined;
}

const withoutFragment = (address: URL): string => address.href.replace(/#.*/s, '');

export class Document {
  readonly root: Node;
  readonly notes = new Map<string, Note>();
  /** By their data, since YAML's aliases put one object in several places, or inside itself. */
  private readonly nodes = new Map<unknown, Node>();
  /** Files, and schemas with an `$id` or an `$anchor`. */
  private readonly byAddress = new Map<string, Node>();
  private readonly unsearched: Node[] = [];
  private readonly targets = new Map<Node, Node | undefined>();

  constructor(file: string) {
    this.root = this.open(file);
  }

  note(node: Node, keyword: string, message: string, remedy: string): void {
    const key = `${node.id} ${keyword}`;
    if (!this.notes.has(key)) this.notes.set(key, { ...placeOf(node, keyword), message, remedy });
  }

  private open(file: string): Node {
    const source = new Source(file);
    if (!isObject(source.data) && typeof source.data !== 'boolean')
      throw new InputError(
        { file, line: 1 },
        'expected an OpenAPI document or a JSON Schema, which is an object',
      );
    const { href } = pathToFileURL(file);
    const root = this.nodeFor(source.data, source, undefined, '', href);
    this.byAddress.set(href, root);
    this.unsearched.push(root);
    return root;
  }

  private nodeFor(
    value: unknown,
    source: Source,
    parent: Node | undefined,
    key: string,
    outerBase: string,
  ): Node {
    const identity = typeof value === 'boolean' ? `${parent?.id ?? source.file} ${key}` : value;
    const known = this.nodes.get(identity);
    if (known) return known;
    // The schemas `true` and `false` take everything, and nothing.
    const data = (typeof value === 'boolean' ? (value ? {} : { enum: [] }) : value) as Data;
    const own = typeof data.$id === 'string' ? addressOf(data.$id, outerBase) : undefined;
    const node = {
      id: this.nodes.size,
      data,
      source,
      parent,
      key,
      base: own ? withoutFragment(own) : outerBase,
    };
    this.nodes.set(identity, node);
    if (own) this.byAddress.set(own.hash ? own.href : node.base, node);
    if (typeof data.$anchor === 'string') this.byAddress.set(`${node.base}#${data.$anchor}`, node);
    if (typeof data.$dynamicAnchor === 'string')
      this.byAddress.set(`${node.base}#${data.$dynamicAnchor}`, node);
    return node;
  }

  /** The object, array or boolean under a key, if there is one. */
  at(node: Node | undefined, key: string): Node | undefined {
    const value = node && Object.hasOwn(node.data, key) ? node.data[key] : undefined;
    const isNode = typeof value === 'boolean' || (typeof value === 'object' && value !== null);
    return node && isNode ? this.nodeFor(value, node.source, node, key, node.base) : undefined;
  }

  /** The schema under a key. Anything else there is a fault. */
  schema(node: Node, key: string): Node | undefined {
    if (!Object.hasOwn(node.data, key)) return undefined;
    const schema = this.at(node, key);
    if (schema && !Array.isArray(schema.data)) return schema;
    throw new InputError(
      placeOf(node, key),
      `expected a schema under "${key}": an object, such as { type: string }`,
    );
  }

  /** The schemas in the array or the object under a keyword, by index or by key. */
  schemas(
    node: Node | undefined,
    keyword: string,
    holder: 'array' | 'object',
  ): [key: string, schema: Node][] {
    const value = node?.data[keyword];
    if (!node || value === undefined || value === null) return [];
    if (holder === 'array' ? !Array.isArray(value) : !isObject(value))
      throw new InputError(placeOf(node, keyword), `expected an ${holder} of schemas under "${keyword}"`);
    const inner = this.at(node, keyword) as Node;
    return Object.keys(value).map((key) => [key, this.schema(inner, key) as Node]);
  }

  /** Meets every object of the files that are open, which notes their `$id`s and `$anchor`s. */
  private search(): void {
    const queue = new Set(this.unsearched.splice(0));
    for (const node of queue)
      for (const [key, value] of Object.entries(node.data)) {
        const isSample =
          /^(const|default|enum|examples?)$/.test(key) &&
          !/^(properties|schemas|\$defs|definitions)$/.test(node.key);
        if (typeof value === 'object' && value && !isSample) queue.add(this.at(node, key) as Node);
      }
  }

  private find(address: string): Node | undefined {
    if (!this.byAddress.has(address)) this.search();
    return this.byAddress.get(address);
  }

  /** Where a node's `$ref` leads. It is nothing if it has none, or if that would have to be fetched. */
  target(node: Node): Node | undefined {
    if (node.data.$ref === undefined) return undefined;
    const chain = new Set<Node>();
    let link: Node | undefined = node;
    for (; link?.data.$ref !== undefined && !this.targets.has(link); link = this.targets.get(link)) {
      chain.add(link);
      this.targets.set(link, this.follow(link.data.$ref, link, '$ref'));
    }
    if (link && chain.has(link))
      throw new InputError(
        placeOf(link, '$ref'),
        'this reference leads back to itself, and to no schema; correct it',
      );
    return this.targets.get(node);
  }

  follow(reference: unknown, from: Node, keyword: string): Node | undefined {
    const refuse = (cause: string): InputError =>
      new InputError(
        placeOf(from, keyword),
        `the reference ${JSON.stringify(reference)} ${cause}; correct it`,
      );
    const asFile =
      typeof reference === 'string' && addressOf(reference, pathToFileURL(from.source.file).href);
    if (!asFile) throw refuse('is no address');
    const address = addressOf(reference, from.base) ?? asFile;
    let resource = this.find(withoutFragment(address)) ?? this.find(withoutFragment(asFile));
    if (!resource && asFile.protocol === 'file:' && !asFile.host) {
      const file = fileURLToPath(asFile);
      if (existsSync(file)) resource = this.open(file);
      else if (address.protocol === 'file:') throw refuse('names a file that does not exist');
    }
    if (!resource) {
      this.note(
        from,
        keyword,
        `${reference} is not fetched, so it is read as any JSON`,
        'Save it beside the document, and refer to that file',
      );
      return undefined;
    }

    const fragment = address.hash
      .slice(1)
      .replace(/(%[\da-f]{2})+/gi, (bytes) => Buffer.from(bytes.replaceAll('%', ''), 'hex').toString());
    const [anchor, ...steps] = fragment.split('/');
    let found = anchor ? this.find(`${resource.base}#${anchor}`) : resource;
    for (const step of steps) found = this.at(found, step.replaceAll('~1', '/').replaceAll('~0', '~'));
    if (!found || Array.isArray(found.data)) throw refuse('leads to no schema');
    return found;
  }
}
