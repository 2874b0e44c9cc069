// What a field's type and its tag's options mean for absent keys, for `null` and for what is left out.
import { type Field, nullable, partsOf, type Scalar, type Type } from '../description.js';
import { leaf } from '../leaves.js';
import { tagOf } from './keys.js';
import type { Site, Translator } from './translator.js';
import { type GoType, pointee, type StructField } from './types.js';
import { ZERO_TIME } from './well-known.js';

type Behaviour = Pick<Field, 'type' | 'whenAbsent' | 'absent' | 'marks'>;

const QUOTED_NUMBER = leaf('quotedNumber', 'string', "'0'");
const QUOTED_STRING = leaf('quotedString', 'string', "''");

const unaliased = (type: Type): Type =>
  type.kind === 'named' && type.declaration.kind === 'alias' ? unaliased(type.declaration.type) : type;

/** It is not known for a type that writes itself. */
function hasKnownZero(given: Type): boolean {
  const type = unaliased(given);
  if (type.kind === 'leaf') return type.zero !== undefined;
  if (type.kind === 'checked') return partsOf(type.inner).every(hasKnownZero);
  return type.kind === 'tuple' ? type.members.every(hasKnownZero) : type.kind !== 'parameter';
}

function takesNull(given: Type): boolean {
  const type = unaliased(given);
  if (type.kind === 'leaf') return /\bt\.(json|raw|nullable|literal\(null)\b/.test(type.value);
  return type.kind === 'nullable' || type.kind === 'parameter';
}

/** The key is there only if it was sent. `null` counts as absent, unless Go may have written it. */
function optional(type: Type, keepsNull: boolean, ...absent: Scalar[]): Behaviour {
  if (keepsNull) return { type, whenAbsent: 'unset' };
  return {
    type: type.kind === 'nullable' ? type.inner : type,
    whenAbsent: 'unset',
    absent: [null, ...absent],
  };
}

function zeroed(type: Type, ...marks: NonNullable<Field['marks']>): Behaviour {
  return { type, whenAbsent: 'zero', absent: takesNull(type) ? undefined : [null], marks };
}

function mayWriteNull(goType: GoType, site: Site, translator: Translator): boolean {
  const writer = translator.methods.find(goType, 'MarshalJSON')?.owner;
  return (
    takesNull(translator.typeOf(goType, site)) && !(writer && translator.fullNameOf(writer) === 'time.Time')
  );
}

function behaviourOf(field: StructField, type: Type, site: Site, translator: Translator): Behaviour {
  const goType = field.type;
  const { options } = tagOf(field);
  const { types, methods } = translator;
  const underlying = types.underlying(goType);
  const omitsEmpty = options.includes('omitempty');
  const omitsZero = options.includes('omitzero');

  if (!hasKnownZero(type)) return optional(type, takesNull(type));
  if (translator.writesItself(goType)) {
    const isLeftOut = omitsZero || (omitsEmpty && !/^(struct|array)$/.test(underlying.kind));
    if (!isLeftOut) return zeroed(type);
    const name = translator.fullNameOf(goType);
    if (name === 'time.Time') return optional(type, false, ZERO_TIME);
    return optional(type, name === 'encoding/json.RawMessage');
  }
  if (!omitsEmpty && !omitsZero) return zeroed(type);
  // Only the method knows which values it leaves out.
  const hasIsZero = omitsZero && !!methods.find(goType, 'IsZero');
  if (hasIsZero) return optional(type, takesNull(type) && !omitsEmpty);

  switch (underlying.kind) {
    case 'pointer':
      return optional(type, mayWriteNull(underlying.inner, site, translator));
    case 'slice':
    case 'map':
      return omitsEmpty && type.kind === 'nullable' ? zeroed(type.inner, 'OmitEmpty') : optional(type, false);
    case 'basic':
      return zeroed(type, 'OmitZero');
    case 'array':
      if (underlying.length === 0) return zeroed(type, 'OmitEmpty');
      return omitsZero ? optional(type, false) : zeroed(type);
    case 'struct':
      return omitsZero ? optional(type, false) : zeroed(type);
    default:
      return optional(type, false);
  }
}

/** `hint` names an anonymous struct in its type. */
export function keyedField(field: StructField, hint: string, translator: Translator): Behaviour {
  const site = { hint, field };
  const base = pointee(field.type);
  const underlying = translator.types.underlying(base);
  const isNumber = translator.fullNameOf(base) === 'encoding/json.Number';
  const isQuoted =
    tagOf(field).options.includes('string') &&
    underlying.kind === 'basic' &&
    (isNumber || !translator.writesItself(base));

  if (isQuoted && underlying.name === 'string') {
    const quoted = isNumber ? QUOTED_NUMBER : QUOTED_STRING;
    return behaviourOf(field, base === field.type ? quoted : nullable(quoted), site, translator);
  }
  const behaviour = behaviourOf(field, translator.typeOf(field.type, site), site, translator);
  return isQuoted ? { ...behaviour, marks: [...(behaviour.marks ?? []), 'AsString'] } : behaviour;
}
