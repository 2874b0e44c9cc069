// Values that are text in JSON and SQL, and have a type of their own in BSON.
import type { Decimal128 } from 'bson';
import { FAILED, type Failed, type Kind, type Run, type TypeOf } from '../../index.js';
import { plainDigits } from '../../internal.js';
import { bsonTypeOf, decimalText } from './values.js';

type TextClass<T = object> = new (text: string) => T;

/** A type for a string property. One that is declared as the driver's `ObjectId` or `Decimal128` gets that instead. */
export interface TextType extends TypeOf<string> {
  /**
   * The same type for instances of a class whose constructor takes the text and whose `toString()` gives it back.
   * The driver's classes need it where the compiler does not record them: in arrays, and in unions with `null`.
   */
  as<T extends object>(type: new (text: string) => T): TypeOf<T>;
}

interface Spelling {
  readonly name: string;
  readonly bsonType: string;
  readonly expected: string;
  readonly pattern: RegExp;
  readonly normal: (text: string) => string;
}

/** Classes of decimals print `1e-8`. An exponent of more digits is beyond what a `Decimal128` could spell out. */
const withoutExponent = (text: string): string => (/e[+-]\d\d?$/i.test(text) ? plainDigits(text) : text);

function textKind({ name, bsonType, expected, pattern, normal }: Spelling, holder?: TextClass): Kind {
  function toText(value: unknown, run: Run): string | Failed {
    let text = value;
    if (bsonTypeOf(value) === bsonType)
      text = bsonType === 'Decimal128' ? decimalText(value as Decimal128) : `${value}`;
    else if (holder && value instanceof holder) text = withoutExponent(`${value}`);
    if (typeof text !== 'string') return run.expected(`a string with ${expected}`, value, 'type', 'string');
    return pattern.test(text) ? normal(text) : run.expected(expected, text, 'format');
  }
  return {
    name,
    label: name,
    wire: 'string',
    decode(data, run) {
      const text = toText(data, run);
      return text === FAILED || !holder ? text : run.attempt(() => new holder(text));
    },
    encode: toText,
    schema: () => ({ type: 'string', pattern: pattern.source }),
  };
}

function textType(spelling: Spelling): TextType {
  return {
    kindAt({ designType }) {
      // Any other class may belong to a `t.custom` around this type.
      const holdsInstance = designType?.prototype?._bsontype === spelling.bsonType;
      return textKind(spelling, holdsInstance ? (designType as unknown as TextClass) : undefined);
    },
    as: (type) => ({ kindAt: () => textKind(spelling, type) }),
  };
}

/** An id that is 24 hexadecimal digits in JSON and SQL, and an `ObjectId` in BSON. */
export const objectId: TextType = textType({
  name: 'objectId',
  bsonType: 'ObjectId',
  expected: 'an id of 24 hexadecimal digits',
  pattern: /^[0-9a-fA-F]{24}$/,
  normal: (text) => text.toLowerCase(),
});

/** An exact decimal that is text in JSON and SQL, and a `Decimal128` in BSON. It is never a float. */
export const decimal128: TextType = textType({
  name: 'decimal128',
  bsonType: 'Decimal128',
  expected: 'a decimal such as "19.99"',
  pattern: /^-?\d+(\.\d+)?([eE][+-]?\d+)?$/,
  normal: (text) => text,
});
