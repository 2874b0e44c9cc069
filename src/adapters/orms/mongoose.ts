// Mongoose's documents, also those of @nestjs/mongoose and Typegoose, under the decorators of their schema's classes.
import { DefinitionError } from '../../core/issues/errors.js';
import { type Class, classOf, isWithin, type Properties } from '../../core/json/values.js';
import { type Orm, schemaClassesOf } from '../../core/orms/hook.js';
import { entityOrm, mappingOf } from './entity.js';
import { isToJsonReplaced, linkOf, propsOf, type Schema } from './mongoose-classes.js';

interface Document extends Properties {
  readonly _doc: Properties;
  readonly $$populatedVirtuals?: Properties;
  $toObject(options: unknown, json: true): Properties;
}

/** What a `toJSON()` shows of a map. As Mongoose's own maps do, it serves for a map and for a record. */
class ShownMap extends Map<string, unknown> {}

export const isMongooseMap = (value: object): value is Map<string, unknown> =>
  value instanceof Map && ('$isMongooseMap' in value || value instanceof ShownMap);

export const isDocumentInternal = (property: string, instance: object): boolean =>
  /^[_$]/.test(property) && '$toObject' in instance;

export const hasMongooseInspect = (prototype: Properties): boolean =>
  '$toObject' in prototype &&
  Reflect.get(prototype, Symbol.for('nodejs.util.inspect.custom')) === prototype.inspect;

function isRelation(value: unknown, declared: readonly Class[]): boolean {
  // `Schema.Types.ObjectId` often stands as a property's type, and says nothing of a document.
  const types = declared.filter((type) => !('schemaName' in type));
  const isWhole = (item: object): boolean =>
    types.length
      ? schemaClassesOf(classOf(item)).some((own) => types.some((type) => isWithin(own, type)))
      : !!mappingOf(item);
  return (value instanceof Map ? [...value.values()] : [value].flat()).every(
    (item) => item && (item._bsontype === 'ObjectId' || isWhole(item)),
  );
}

/** The paths that a virtual's getter reads. */
function pathsReadBy(document: Document, virtual: string): string[] {
  const paths: string[] = [];
  const get = (data: Properties, path: string): unknown => {
    paths.push(path);
    return data[path];
  };
  Reflect.get(Object.create(document, { _doc: { value: new Proxy(document._doc, { get }) } }), virtual);
  return paths;
}

function documentOrm(type: Class & { modelName?: string }, schema: Schema | undefined): Orm {
  const { classes = [], plainProperties = [], unlinkedFor } = schema ? linkOf(type, schema) : {};
  const hasLostToJson = !!schema && isToJsonReplaced(schema);
  const orm = entityOrm<Document>({
    columns: (document) => document._doc,
    read(document, property) {
      // A document has no getter of a class that was not loaded.
      const owner = property in document ? undefined : classes.findLast((each) => property in each.prototype);
      return Reflect.get(owner?.prototype ?? document, property, document);
    },
    toJSON(document, options) {
      if (!hasLostToJson) return document.$toObject(options, true);
      throw new DefinitionError(
        `loadClass has replaced the toJSON method of the schema of ${type.modelName ? `"${type.modelName}"` : 'a subdocument'}, so what that dropped would be written; set schema.methods.toJSON after loadClass`,
      );
    },
    primaryKey: () => '_id',
    isHidden: (property) => property === '_id' && classes.length > 0,
    isProperty: (key) => key === 'id' || classes.some((each) => key in each.prototype),
    // A nested path only looks like a document.
    isEntity: (document) => !document.$__isNested,
    declared(document, property, shown, _, traced) {
      const value = document._doc[property];
      if (typeof shown !== 'object') return undefined;
      if (value instanceof Uint8Array) return value;
      return value instanceof Map ? new ShownMap(Object.entries(traced() as object)) : undefined;
    },
    shows(document, key, hides) {
      const owner = unlinkedFor?.(key).find((each) => hides(each, key));
      if (owner) {
        throw new DefinitionError(
          `${owner.name}.${key} is hidden, but the Mongoose schema of ${type.modelName ? `"${type.modelName}"` : 'a subdocument'} has no link to that class and would write it; call schema.loadClass(${owner.name}) or decorate(model, { ${key}: Omit() }), or with Field() to write it`,
        );
      }
      if (key === 'id' || !schema?.virtuals[key] || !hides(type)) return true;
      if (schema.aliases[key]) return !hides(type, schema.aliases[key]);
      const source = pathsReadBy(document, key).find((path) => hides(type, path));
      if (!source) return true;
      throw new DefinitionError(
        `the virtual ${key} is made from the hidden ${source}; give it @ReadOnly() to send it, or @Omit()`,
      );
    },
  });
  return {
    ...orm,
    fills: () => true,
    whyUnpatched:
      'a Mongoose document does not say what input may set; declare that in a class, and name it: patch(document, data, { type: Changes })',
    values: (document: Document) => ({ ...orm.values?.(document), ...document.$$populatedVirtuals }),
    standsFor: (_, other) => classes.some((own) => isWithin(own, other)),
    schema: classes.length ? { classes, plainProperties, isRelation } : undefined,
  };
}

export function mongoose(type: Class): Orm | undefined {
  const { prototype } = type;
  if ('$toObject' in prototype && !('$isMongooseMap' in prototype))
    return documentOrm(type, prototype.$__schema);
  const props = propsOf(type);
  const typegooseProps: Map<string, unknown> | undefined = Reflect.getMetadata(
    'typegoose:properties',
    prototype,
  );
  if (!props.size && !typegooseProps) return undefined;
  return { fills: (property) => props.has(property) || !!typegooseProps?.has(property) };
}
