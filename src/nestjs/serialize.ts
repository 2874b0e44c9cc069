import { applyDecorators, SetMetadata, UseInterceptors } from '@nestjs/common';
import { DefinitionError } from '../index.js';
import { TagwireInterceptor } from './interceptor.js';
import { SERIALIZE, type SerializeOptions } from './output/writing.js';

const interceptor = new TagwireInterceptor();

/** Says how the results of a handler, or of a controller's handlers, are written. */
export function Serialize(options: SerializeOptions = {}): ClassDecorator & MethodDecorator {
  // Each of these mistakes would send more than was meant.
  const isPlain = typeof options === 'object' && !Array.isArray(options);
  if (
    !isPlain ||
    Object.keys(options).some((key) => !['type', 'profile', 'profiles', 'pick'].includes(key))
  ) {
    throw new DefinitionError(
      "@Serialize takes `type`, `profile`, `profiles` and `pick`, as in @Serialize({ type: User, profile: 'admin' })",
    );
  }
  if ('type' in options && options.type === undefined) {
    throw new DefinitionError(
      '@Serialize got undefined for a type; in an import cycle, write () => TheClass',
    );
  }
  return applyDecorators(SetMetadata(SERIALIZE, options), UseInterceptors(interceptor));
}
