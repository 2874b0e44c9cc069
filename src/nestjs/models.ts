// What a serializer makes of a type.
import {
  type CallOptions,
  type Class,
  DefinitionError,
  type Kind,
  type Serializer,
  type StandardUse,
  type Type,
} from '../index.js';
import * as core from '../internal.js';
import { baseOf, type ClassModel, formOf, nodeOf } from '../internal.js';

/** The options of a call, and whether it reads or writes. */
export type Directed = CallOptions & { direction: 'input' | 'output' };

function resolverOf(serializer: Serializer, options: Directed): ReturnType<Serializer['resolvers']['find']> {
  return serializer.resolvers.find(options.direction === 'input', 'json', options);
}

/** Throws the mistakes of the type's declarations. */
export function kindOf(serializer: Serializer, type: Type, options: Directed): Kind {
  return resolverOf(serializer, options).root(type);
}

export function modelIn(kind: Kind): ClassModel | undefined {
  const node = baseOf(nodeOf<ClassModel>(kind));
  return node.form === 'class' ? node.model() : undefined;
}

/** The fields of a class itself, though it may stand for its subtypes. A value such as a date has none. */
export function modelOf(serializer: Serializer, type: Class, options: Directed): ClassModel | undefined {
  const resolver = resolverOf(serializer, options);
  const kind = resolver.root(type);
  return modelIn(formOf(kind) === 'union' ? resolver.classKind(type) : kind);
}

/** A kind and those within it. `entersClasses` takes in the kinds of fields too. */
export function kindsIn(root: Kind, entersClasses: boolean): Kind[] {
  const reached = new Set([root]);
  for (const kind of reached) {
    const node = baseOf(nodeOf<ClassModel>(kind));
    const fields = node.form === 'class' && entersClasses ? node.model().fields.map(({ type }) => type) : [];
    const inner = 'members' in node ? node.members : 'inner' in node ? [node.inner] : fields;
    for (const each of node.form === 'recursive' ? [node.whole()] : inner) reached.add(each.kind);
  }
  return [...reached];
}

/** Whether a serializer made a schema, by `standard` or by mistake with `for`. */
export const isOwnSchema = (schema: unknown): boolean =>
  !!core.bindingOf(schema) || 'safeFromJSON' in Object(schema);

/** What a `schema` option stands for, if a serializer made it. It must be made for one of `uses`. */
export function bindingOf(
  schema: unknown,
  ...uses: StandardUse[]
): { serializer: Serializer; type: Type; options: CallOptions } | undefined {
  if (!isOwnSchema(schema)) return undefined;
  const binding = core.bindingOf(schema);
  if (binding && uses.includes(binding.use))
    return { serializer: binding.serializer as Serializer, type: binding.type, options: binding.options };
  const given = binding ? `one for '${binding.use}'` : 'a result of serializer.for';
  throw new DefinitionError(
    `the option schema takes serializer.standard(type, '${uses.join("' or '")}') here, not ${given}`,
  );
}
