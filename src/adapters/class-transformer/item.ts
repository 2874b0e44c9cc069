// One value under `@Type`, apart from any collection around it.
import { type Class, deriveKind, type Kind, type Site, t, type View } from '../../index.js';
import { formOf, isThenable, tagOf } from '../../internal.js';
import { CONVERSIONS } from './conversions.js';

/** Whether a value is an object that is written by its properties. */
export function isWalked(value: unknown): value is Record<string, unknown> {
  return tagOf(value) === 'Object' && !isThenable(value);
}

/** An instance of the class is written by its own class. Any other object loses what the class hides. */
export function writingKind(type: Class, declared: Kind, site: Site): Kind {
  const { runtimeKind } = site;
  if (formOf(declared) !== 'class') return deriveKind(declared, { encode: runtimeKind.encode });
  const open = site.classKind(type, { open: true });
  const kindOf = (value: unknown): Kind => {
    if (value instanceof type) return value.constructor === type ? declared : runtimeKind;
    return isWalked(value) ? open : runtimeKind;
  };
  return deriveKind(declared, { encode: (value, run) => kindOf(value).encode(value, run) });
}

/** The kind of a value of the given class, or of a scalar, which is converted. */
export function itemKind(type: Class, view: View, site: Site): Kind {
  const declared = site.resolve((type as unknown) === Object ? t.json : type);
  const convert = CONVERSIONS.get(type);
  if (!convert) return site.reading ? declared : writingKind(type, declared, site);
  if (!site.reading) {
    return deriveKind(declared, {
      encode(value, run) {
        const converted = convert(value);
        const fits = converted !== null && converted !== undefined && Object(converted) instanceof type;
        return (fits ? declared : site.runtimeKind).encode(fits ? converted : value, run);
      },
    });
  }
  // A query has its own spellings, in which `false` is false and an empty value is absent.
  if (view.medium === 'query') return declared;
  // What tagwire's decorators spell in another way, such as a date in seconds, is theirs to read.
  const isDate = (type as unknown) === Date;
  if (isDate ? declared.wire === 'number' : declared.wire !== type.name.toLowerCase()) return declared;
  return deriveKind(declared, {
    decode(data, run) {
      // Such a number may have been rounded on its way here.
      const rounded = typeof data === 'number' && Math.abs(data) > Number.MAX_SAFE_INTEGER;
      return declared.decode(rounded || (isDate && typeof data === 'string') ? data : convert(data), run);
    },
  });
}
