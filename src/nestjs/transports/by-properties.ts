// GraphQL and gRPC have named and converted a handler's input already. What is left is to clean and check it.
import { deriveKind, type FieldFacts, type Kind, type Plugin, type Run, type Type, t } from '../../index.js';
import { designType, formOf, isPlain } from '../../internal.js';
import { isKnown, memoized } from '../classes.js';
import type { Transport } from '../route.js';

/** Whether a schema of the transport's own decides the keys, the scalars and what may be absent. */
export const goesByProperties = (transport: Transport | undefined): boolean =>
  transport === 'graphql' || transport === 'grpc';

/** The forms whose values are the same in JSON, by their `typeof`. */
const SORTS: Record<string, string | undefined> = { string: 'string', number: 'number', integer: 'number' };

function holdsClasses(kind: Kind): boolean {
  return ['class', 'union'].includes(formOf(kind)) || (!!kind.item && holdsClasses(kind.item));
}

function isAsInJson(kind: Kind, value: unknown): boolean {
  const { item } = kind;
  if (!item || formOf(kind) !== 'list') return typeof value === SORTS[formOf(kind)];
  return Array.isArray(value) && value.every((each) => isAsInJson(item, each));
}

/** A scalar as the transport made it. Strings and numbers are still cleaned and checked. */
function cleaned(kind: Kind, value: unknown, run: Run): unknown {
  const { item } = kind;
  if (isAsInJson(kind, value)) return kind.decode(value, run);
  // gRPC gives a 64-bit integer as a Long.
  if (formOf(kind) === 'bigint' && !isPlain(value) && 'high' in Object(value))
    return kind.decode(`${value}`, run);
  return item && Array.isArray(value) ? value.map((each) => cleaned(item, each, run)) : value;
}

/** A type whose scalars are the transport's. */
export const native: (type: Type) => Type = memoized((type) => ({
  kindAt(site) {
    const kind = site.resolve(type);
    return holdsClasses(kind)
      ? kind
      : deriveKind(kind, { decode: (value, run) => cleaned(kind, value, run) });
  },
}));

const OF_JSON = 'aliases paths required embedded rest asString jsonString date enum absent'.split(' ');

/** Has each field read by its property's name, with no format. */
export function byProperties(transport: Transport): Plugin {
  return {
    name: transport,
    revise(facts, property, owner) {
      const kept: FieldFacts = Object.fromEntries(
        Object.entries(facts).filter(([name]) => !OF_JSON.includes(name)),
      );
      const recorded = designType(owner, property);
      const declared = facts.type ?? (isKnown(recorded) ? recorded : t.json);
      const type = facts.ownsType ? declared : native(declared);
      // gRPC leaves out a repeated field that is empty.
      const isRepeated = transport === 'grpc' && (recorded === Array || Array.isArray(declared));
      const step = facts.transform;
      const transform: typeof step = (value = [], info) => (step ? step(value, info) : value);
      const whenAbsent = isRepeated && { transform, transformsAbsent: true, ownsType: true };
      return { ...kept, name: property, optional: true, nullable: true, type, ...whenAbsent };
    },
  };
}
