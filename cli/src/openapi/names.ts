// The schemas that have a name: components, definitions, files, and the bodies of operations.
import { basename } from 'node:path';
import { InputError } from '../input.js';
import { className } from '../names.js';
import { type Document, isObject, type Node, placeOf } from './document.js';
import { constraintsOf } from './keywords.js';

export interface Name {
  readonly name: string;
  readonly rank: number;
}

const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace', 'query'];

const saysNothing = (schema: Node): boolean => !constraintsOf(schema).length && !('allOf' in schema.data);

/** Whether a schema is only a `$ref`. */
export const isReference = (schema: Node): boolean => '$ref' in schema.data && saysNothing(schema);

function fileNameOf({ data, source }: Node): string {
  return typeof data.title === 'string' && data.title.length <= 60
    ? data.title
    : basename(source.file).replace(/(\.schema)?\.\w+$/, '');
}

export class Names {
  /** Those of the document itself, which are written unless `--roots` chooses. */
  readonly listed = new Map<Node, Name>();
  private readonly byName = new Map<string, Node>();

  constructor(private readonly document: Document) {
    const { root } = document;
    const { openapi, swagger } = root.data;
    if (swagger !== undefined || (openapi !== undefined && !/^3(\.|$)/.test(`${openapi}`))) {
      const place = placeOf(root, swagger === undefined ? 'openapi' : 'swagger');
      throw new InputError(place, `this is version ${swagger ?? openapi}; convert it to OpenAPI 3.0 or 3.1`);
    }
    if (openapi === undefined && (!saysNothing(root) || '$ref' in root.data))
      this.listed.set(root, { name: fileNameOf(root), rank: 1 });
    const components = document.at(root, 'components');
    const definitions = [
      ...document.schemas(components, 'schemas', 'object'),
      ...['$defs', 'definitions'].flatMap((keyword) => document.schemas(root, keyword, 'object')),
    ];
    for (const [name, schema] of definitions) this.define(name, schema);
    this.addBodies(components);
    if (!this.listed.size)
      throw new InputError(
        { file: root.source.file, line: 1 },
        'it holds no schema; expected an OpenAPI 3 document or a JSON Schema',
      );
  }

  private define(name: string, schema: Node): void {
    // One that only points into another file lends its name to what is there.
    const target = isReference(schema) ? this.document.target(schema) : undefined;
    const named = target && target.source !== schema.source && !this.listed.has(target) ? target : schema;
    this.byName.set(name, named);
    // YAML's aliases can give one object two names.
    const own = this.listed.has(named) ? { ...named, id: -this.listed.size } : named;
    // A name that needs no change has the first claim.
    this.listed.set(own, { name, rank: className(name) === name ? 0 : 1 });
  }

  private childrenOf(node: Node | undefined): [string, Node][] {
    return Object.keys(node?.data ?? {}).flatMap((key) => {
      const child =
        key.startsWith('x-') || !isObject(node?.data[key]) ? undefined : this.document.at(node, key);
      return child ? [[key, this.document.target(child) ?? child]] : [];
    });
  }

  private addBody(name: string, body: Node | undefined): void {
    const content = this.document.at(body && (this.document.target(body) ?? body), 'content');
    const [, media] = this.childrenOf(content).find(([type]) => /json/i.test(type)) ?? [];
    const given = media && this.document.schema(media, 'schema');
    const schema = given && isReference(given) ? this.document.target(given) : given;
    if (!schema || this.of(schema)?.rank === 0 || this.listed.has(schema) || saysNothing(schema)) return;
    const isScalar = /^(string|number|integer|boolean)$/.test(`${schema.data.type}`);
    if (!isScalar && (schema === given || this.of(schema)))
      this.listed.set(schema, this.of(schema) ?? { name, rank: 2 });
  }

  private addBodies(components: Node | undefined): void {
    const { document } = this;
    for (const [name, body] of this.childrenOf(document.at(components, 'requestBodies')))
      this.addBody(`${name} request`, body);
    for (const [name, body] of this.childrenOf(document.at(components, 'responses')))
      this.addBody(`${name} response`, body);
    const items = ['paths', 'webhooks'].flatMap((key) => this.childrenOf(document.at(document.root, key)));
    for (const [path, item] of items)
      for (const method of METHODS) {
        const operation = document.at(item, method);
        const name = `${operation?.data.operationId ?? `${method} ${path}`}`;
        this.addBody(`${name} request`, document.at(operation, 'requestBody'));
        for (const [status, response] of this.childrenOf(document.at(operation, 'responses')))
          this.addBody(`${name} ${status === '200' ? '' : status} response`, response);
      }
  }

  schemaCalled(name: string): Node | undefined {
    return this.byName.get(name);
  }

  of(schema: Node): Name | undefined {
    const { parent } = schema;
    const isDefinition =
      /^(schemas|\$defs|definitions)$/.test(`${parent?.key}`) && parent?.parent?.key !== 'properties';
    const isOfOtherFile =
      schema.source !== this.document.root.source &&
      !parent?.parent &&
      !/^(items|not|additionalProperties)$/.test(schema.key);
    return (
      this.listed.get(schema) ??
      (isDefinition || isOfOtherFile
        ? { name: parent ? schema.key : fileNameOf(schema), rank: 2 }
        : undefined)
    );
  }
}
