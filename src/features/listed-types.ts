// The classes that the option `types`, or a storage profile, says how to carry.
import { type Class } from '../core/json/values.js';
import { type ListedType } from '../core/resolve/extensions.js';
import { type Kind } from '../types/kind.js';
import { deriveKind } from '../types/type-node.js';

/** A class that the serializer's `types` option says how to carry. */
function foreignKind(type: Class, carrier: Kind): Kind {
  return deriveKind(carrier, {
    label: carrier.label.includes(type.name) ? carrier.label : type.name,
    decode: (data, run) => (data instanceof type ? data : carrier.decode(data, run)),
    encode: (value, run) =>
      Object(value) instanceof type ? carrier.encode(value, run) : run.expected(`a ${type.name}`, value),
  });
}

export const listedType: ListedType = (type, { types, storage }) => {
  const listed = types?.find(([each]) => each === type)?.[1];
  if (listed) return (site) => foreignKind(type, site.resolve(listed));
  const stored = storage?.typeFor?.(type);
  return stored && ((site) => site.resolve(stored));
};
