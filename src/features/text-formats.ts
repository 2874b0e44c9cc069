// `@AsString`, `@JsonString`, `@Trim`, `@Lowercase` and `@Uppercase`.

import { FAILED } from '../core/issues/run.js';
import { readText, type TextOptions } from '../core/json/read-text.js';
import { fitsLimit } from '../core/json/source.js';
import { type TextFormatsExtension } from '../core/resolve/extensions.js';
import { type FieldContext } from '../core/resolve/records.js';
import { type Kind, printWith } from '../types/kind.js';
import { fromText, insideText } from '../types/text.js';
import { defineKind, deriveKind, formOf, nodeOf } from '../types/type-node.js';

/** Any kind, as JSON text inside a string. */
function jsonStringKind(content: Kind, options: () => TextOptions): Kind {
  return defineKind({
    is: { form: 'json-string', inner: nodeOf(content) },
    label: `${content.label} as JSON text`,
    wire: 'string',
    nullable: content.nullable,
    decode(data, run) {
      if (typeof data !== 'string') return run.expected('a string of JSON text', data, 'type', 'string');
      return fitsLimit(data, run) ? readText(data, content, run, options()) : FAILED;
    },
    encode: (value, run) => insideText(run, () => printWith(content, value, run)),
    schema(context) {
      const { target } = context;
      const text = {
        type: 'string',
        ...(target === 'openapi-3.0'
          ? { description: 'JSON text' }
          : { contentMediaType: 'application/json' }),
        ...(target === 'draft-2020-12' && { contentSchema: content.schema(context) }),
      };
      return content.nullable ? context.orNull(text) : text;
    },
  });
}

/** A kind whose text is cleaned before it is read. */
function cleanedKind(kind: Kind, trim?: boolean, letterCase?: 'lower' | 'upper'): Kind {
  return deriveKind(kind, {
    decode(data, run) {
      if (typeof data !== 'string') return kind.decode(data, run);
      const text = trim ? data.trim() : data;
      if (!letterCase) return kind.decode(text, run);
      return kind.decode(letterCase === 'lower' ? text.toLowerCase() : text.toUpperCase(), run);
    },
    // What passes after cleaning cannot be listed.
    schema: (context) => (context.input ? { type: 'string' } : kind.schema(context)),
  });
}

function onScalar(given: Kind, { facts, applied }: FieldContext, reading: boolean): Kind {
  let kind = given;
  const isBare = ['number', 'boolean'].includes(kind.wire) || ['bigint', 'decimal'].includes(formOf(kind));
  if (facts.asString && isBare) {
    applied.add('asString');
    if (kind.wire !== 'string') kind = fromText(kind, true);
  }
  if ((facts.trim || facts.letterCase) && kind.wire === 'string' && formOf(kind) !== 'json-string') {
    applied.add('trim').add('letterCase');
    if (reading) kind = cleanedKind(kind, facts.trim, facts.letterCase);
  }
  return kind;
}

export const textFormats: TextFormatsExtension = { onScalar, jsonString: jsonStringKind };
