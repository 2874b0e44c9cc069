import type { CallOptions, Serializer, Type } from '../index.js';
import * as core from '../internal.js';

interface Binding {
  readonly serializer: Serializer;
  readonly type: Type;
  readonly options: CallOptions | undefined;
}

/** What a Standard Schema stands for, if `serializer.for` made it. */
export function bindingOf(schema: unknown): Binding | undefined {
  return core.bindingOf(schema) as Binding | undefined;
}
