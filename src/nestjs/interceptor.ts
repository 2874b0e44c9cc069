import {
  applyDecorators,
  type CallHandler,
  type ExecutionContext,
  type NestInterceptor,
  SetMetadata,
  UseInterceptors,
} from '@nestjs/common';
import { from, mergeAll, type Observable } from 'rxjs';
import { type Class, DefinitionError, type Serializer } from '../index.js';
import { isPlain } from '../internal.js';
import { calls } from './host/handler.js';
import { patchNest } from './host/patches.js';
import {
  OWN_INTERCEPTOR,
  SERIALIZE,
  SERIALIZE_OF_OWNER,
  type SerializeOptions,
  serializers,
} from './output/writing.js';
import { defaultPolicy } from './policy.js';
import { describeRoute } from './route.js';

/** The options of a `TagwireInterceptor`. */
export interface TagwireInterceptorOptions {
  /** The serializer to write with, in place of `TagwireModule`'s. */
  serializer?: Serializer;
}

/** Has the results of a handler written. `TagwireModule` does so everywhere, unless `global` is `false`. */
export class TagwireInterceptor implements NestInterceptor {
  /** With no options, it writes as `TagwireModule` is configured. */
  constructor({ serializer }: TagwireInterceptorOptions = {}) {
    patchNest();
    if (serializer) serializers.set(this, serializer);
  }

  /** Nest never calls this, since the patches do the work. An interceptor that holds or extends this one does. */
  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    // A call is unknown only if the handler was made before any part of tagwire, and so has no module.
    const call = calls.get(Reflect.get(context, 'args'));
    if (call ? call.writing && !call.writing.only : context.getType() !== 'http') return next.handle();
    const policy = call?.policy ?? defaultPolicy();
    const described = call?.route ?? describeRoute('http', context.getClass() as Class, context.getHandler());
    const route = { ...described, interceptors: [this] };
    const writing = policy.writingOf(route);
    const answer =
      writing && policy.answerTo({ context, setup: policy.setup, route, config: undefined }, writing);
    if (!answer || route.result === 'other') return next.handle();
    const results = answer.run([], async () => next.handle());
    return from(results as Promise<Observable<unknown>>).pipe(mergeAll());
  }
}

Reflect.defineProperty(TagwireInterceptor.prototype, OWN_INTERCEPTOR, { value: true });

const OPTIONS = ['type', 'profile', 'profiles', 'pick'];

/** Says how the results of a handler, or of a controller's handlers, are written. */
export function Serialize(options: SerializeOptions = {}): ClassDecorator & MethodDecorator {
  // Each of these mistakes would send more than was meant.
  if (!isPlain(options) || Object.keys(options).some((key) => !OPTIONS.includes(key)))
    throw new DefinitionError(
      "@Serialize takes `type`, `profile`, `profiles` and `pick`, as in @Serialize({ type: User, profile: 'admin' })",
    );
  if ('type' in options && options.type === undefined)
    throw new DefinitionError(
      '@Serialize got undefined for a type; in an import cycle, write () => TheClass',
    );
  // A mixin copies the methods of a class, and nothing else of it.
  const markMethods: ClassDecorator = ({ prototype = {} }) => {
    for (const { value } of Object.values(Object.getOwnPropertyDescriptors(prototype)))
      if (typeof value === 'function') Reflect.defineMetadata(SERIALIZE_OF_OWNER, options, value);
  };
  return applyDecorators(
    SetMetadata(SERIALIZE, options),
    UseInterceptors(new TagwireInterceptor()),
    markMethods,
  );
}
