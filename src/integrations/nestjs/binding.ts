import type { CallOptions, Serializer, Type } from '../../index.js';
export function bindingOf(
  _schema: unknown,
): { serializer: Serializer; type: Type; options: CallOptions } | undefined {
  return undefined;
}
