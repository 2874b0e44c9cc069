// Integers of a fixed size.
import { deriveKind, FAILED, type TypeOf, t } from 'tagwire';
import { isStored } from './stored.js';

function ranged(minimum: number, maximum: number): TypeOf<number> {
  return {
    kindAt(site) {
      const kind = site.resolve(t.int);
      const check = (value: unknown): boolean =>
        typeof value !== 'number' || (value >= minimum && value <= maximum);
      const expected = `an integer from ${minimum} to ${maximum}`;
      return deriveKind(kind, {
        decode(data, run) {
          const value = kind.decode(data, run);
          return value === FAILED || check(value) ? value : run.expected(expected, value, 'range');
        },
        encode: (value, run) =>
          check(value) ? kind.encode(value, run) : run.expected(expected, value, 'range'),
        schema: (context) => ({
          ...kind.schema(context),
          ...(kind.wire === 'number' && { minimum, maximum }),
        }),
      });
    },
  };
}

/** Refuses digits in a string, except those that `toJSON` puts there since no number holds them. */
function unquoted(type: TypeOf<bigint>): TypeOf<bigint> {
  return {
    kindAt(site) {
      const kind = site.resolve(type);
      if (!site.reading || kind.wire !== 'number' || isStored(site)) return kind;
      return deriveKind(kind, {
        decode(data, run) {
          const isQuoted =
            typeof data === 'string' && (run.medium !== 'data' || Number.isSafeInteger(Number(data)));
          return isQuoted ? run.expected('an integer', data) : kind.decode(data, run);
        },
      });
    },
  };
}

export const int8 = ranged(-128, 127);
export const int16 = ranged(-32_768, 32_767);
export const int32 = ranged(-2_147_483_648, 2_147_483_647);
export const int64 = unquoted(t.int64);
export const uint = ranged(0, Number.MAX_SAFE_INTEGER);
export const uint8 = ranged(0, 255);
export const uint16 = ranged(0, 65_535);
export const uint32 = ranged(0, 4_294_967_295);
export const uint64 = unquoted(t.uint64);

/** An integer of any size, as a bare number. */
export const bigInteger = t.custom(t.decimal(), {
  encode: (value: bigint) => `${value}`,
  decode(digits) {
    if (!/^-?\d+$/.test(digits)) throw new Error('expected an integer');
    return BigInt(digits);
  },
});
