// Mongoose's documents, and the classes that their schemas were made from.
import { hasDecorators } from '../declare/registry.js';
import { DefinitionError } from '../errors/errors.js';
import { type Class, isPlain } from '../json/values.js';
import { deriveKind, type Kind } from '../kinds/kind.js';
import type { ClassKind, Site } from '../kinds/type.js';
import { formOf } from '../kinds/type-node.js';
import { holdsDocumentsOf } from '../orms/documents.js';
import { decoratedClasses, modelNameOf, schemaClassesOf } from '../orms/schemas.js';
import type { Resolving } from './records.js';

/** A document's relation holds an id or a document, whichever is declared, and a subdocument has more than its class declares. */
export function relationKind(declared: Kind, classes: readonly ClassKind[], site: Site): Kind {
  if ((declared.item ?? declared).name === 'custom' || formOf(declared) === 'json-string') return declared;
  // `Schema.Types.ObjectId` often stands as a property's type, and says nothing of a document.
  const types = classes.map(({ type }) => type).filter((type) => !('schemaName' in type));
  return deriveKind(declared, {
    encode: (value, run) => (holdsDocumentsOf(value, types) ? site.runtimeKind : declared).encode(value, run),
  });
}

/** For a model that no class is linked to: the check that its data has nothing which a class of its name hides. */
export function namesakeCheck(type: Class, resolver: Resolving): ((data: unknown) => void) | undefined {
  const name = modelNameOf(type);
  if (!name || schemaClassesOf(type).length || hasDecorators(type)) return undefined;
  const hidden = decoratedClasses()
    .filter((each) => each.name === name)
    .flatMap((namesake) => resolver.properties(namesake).list)
    .filter(({ facts, hidden, unwritten }) => (facts.omit && hidden) || (facts.writeOnly && unwritten));
  return (data) => {
    const key = hidden.find(({ property }) => isPlain(data) && data[property] !== undefined)?.property;
    if (!key) return;
    throw new DefinitionError(
      `${name}.${key} is hidden, but the Mongoose model "${name}" has no link to that class and would write it; call decorate(model, { ${key}: Omit() }), or with Field() to write it`,
    );
  };
}
