// What comes back in the place of a value that `@OmitEmpty` or `@OmitZero` has left out, and of `null`
// under `@Nullable({ empty: true })`.

import { DefinitionError } from '../core/issues/errors.js';
import { Run } from '../core/issues/run.js';
import { type FieldModel, type TypeNode } from '../core/model/model.js';
import { isBlank, isOmitted, omissionOf } from '../core/model/omission.js';
import { type OmissionExtension } from '../core/resolve/extensions.js';
import { type PlacedProperty, type Resolving } from '../core/resolve/records.js';
import { type Kind } from '../types/kind.js';
import { stepInfo } from '../types/step-info.js';
import { baseOf, type Form, formOf } from '../types/type-node.js';

/** Throws if a value that is left out would not come back. */
function auditInitial({ facts, initial }: PlacedProperty, kind: Kind, resolver: Resolving): void {
  // An absent key reads as `null` in a nullable field, unless that is optional.
  if (isOmitted(omissionOf(facts, facts.optional ? kind : undefined), initial)) return;
  const writer = resolver.with({ reading: false, medium: resolver.profile.storage ? 'storage' : 'json' });
  const run = new Run(resolver.configuration.limits, undefined);
  const omitsBlank = facts.omitEmpty && !(facts.optional && omissionOf(facts, kind) === 'null');
  if (omitsBlank && isBlank(writer.runtimeKind(false).encode(initial, run))) return;
  throw new DefinitionError(
    `what @${facts.omitEmpty ? 'OmitEmpty' : 'OmitZero'} leaves out would be read back as the initial value; start the field empty, or drop the decorator`,
  );
}

const ZEROS: Partial<Record<Form, unknown>> = {
  string: '',
  number: 0,
  integer: 0,
  bigint: 0n,
  boolean: false,
};

/** The one value of a type that `@OmitZero` leaves out, if it has just one. */
function zeroOf(type: TypeNode): unknown {
  const node = baseOf(type);
  if (node.form === 'json-string') return zeroOf(node.inner);
  if (node.form === 'literal') return node.value || node.value === null ? undefined : node.value;
  return node.form === 'enum' ? [0, ''].find((zero) => node.wires.has(zero)) : ZEROS[node.form];
}

/** The value that `@OmitZero` left out. A conversion that makes no zero of its type's zero leaves the field unset. */
function readZero({ type, steps: { convert, profiles } }: FieldModel, run: Run): unknown {
  if (!convert) return zeroOf(type);
  try {
    const value = convert.decode?.(zeroOf(type), stepInfo(profiles, run.context));
    return isOmitted('zero', value) ? value : undefined;
  } catch {
    return undefined;
  }
}

export const omission: OmissionExtension = { auditInitial, emptyDataOf, zeroOf, readZero };

function emptyDataOf(kind: Kind): unknown {
  const form = formOf(kind);
  if (form === 'bytes') return new Uint8Array();
  // A third party's kind goes by what it writes.
  const sort = form === 'opaque' ? kind.wire : form;
  if (['string', 'delimited', 'any'].includes(sort)) return '';
  if (['list', 'set', 'array'].includes(sort)) return [];
  if (['record', 'map', 'object'].includes(sort)) return {};
  throw new DefinitionError(
    `\`empty: true\` needs a string, an array or a map, or bytes, but its type is ${kind.label}; drop it`,
  );
}
