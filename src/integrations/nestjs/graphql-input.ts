import type { CallOptions, Serializer, Type } from '../../index.js';
export async function readArguments(
  serializer: Serializer,
  type: Type,
  value: unknown,
  options: CallOptions,
): Promise<unknown> {
  return value === undefined || value === null ? value : serializer.fromJSONAsync(type, value, options);
}
