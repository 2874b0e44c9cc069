// Applying the rules that `@Check` cannot say, or cannot reach.
import { deriveKind, FAILED, type Infer, type Type, type TypeOf } from 'tagwire';
import { breachOf, type Rules } from './rules.js';
import { isStored } from './stored.js';

/** A type whose input must also keep some rules. Like those of `@Check`, they do not run on stored rows. */
export function checked<const T extends Type>(type: T, rules: Rules): TypeOf<Infer<T>> {
  return {
    kindAt(site) {
      const kind = site.resolve(type);
      if (isStored(site)) return kind;
      return deriveKind(kind, {
        decode(data, run) {
          const value = kind.decode(data, run);
          if (value === FAILED || value === undefined) return value;
          // A scalar may have come as the text of a query. Anything else is judged as it was sent.
          const breach = breachOf(rules, typeof value === 'object' ? data : value);
          return breach ? run.fail('validation', breach.message, { constraint: breach.keyword }) : value;
        },
        schema: (context) => ({ ...kind.schema(context), ...rules }),
      });
    },
  };
}

/** A `beforeRead` hook, for the rules on a whole object. */
export function keeping(rules: Rules): <Data>(data: Data) => Data {
  return (data) => {
    const breach = breachOf(rules, data);
    if (breach) throw new Error(breach.message);
    return data;
  };
}
