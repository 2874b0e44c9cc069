// How a handler's result is written, from its decorators and interceptors.
import {
  type ClassSerializerContextOptions,
  ClassSerializerInterceptor,
  type ExecutionContext,
} from '@nestjs/common';
import {
  type CallOptions,
  type Class,
  DefinitionError,
  type ProfileName,
  type Serializer,
  type Type,
} from '../../index.js';
import { decoratedProperties } from '../../internal.js';
import { declaredResponses, typeIn } from '../api-properties.js';
import { type ClassTest, isA, isModel, mayHide, reachesRenamed } from '../classes.js';
import { bindingOf } from '../models.js';
import type { ProfileChoice } from '../options.js';
import { transformerEntry } from '../peers.cjs';
import type { Route } from '../route.js';
import type { Setup } from '../setup.js';
import { goesByProperties } from '../transports/by-properties.js';
import { unserializedFlags } from './unserialized.js';

export const SERIALIZE = 'tagwire:serialize';
/** What `@Serialize` on a class leaves on each of its methods. */
export const SERIALIZE_OF_OWNER = 'tagwire:serialize-of-owner';
const NEST_OPTIONS = 'class_serializer:options';

/** Stands on the prototype of `TagwireInterceptor`. */
export const OWN_INTERCEPTOR: unique symbol = Symbol('TagwireInterceptor');

/** The serializer that each `TagwireInterceptor` was given. */
export const serializers: WeakMap<object, Serializer> = new WeakMap();

/** The options of `@Serialize`. A handler's override its controller's, one at a time. */
export interface SerializeOptions {
  /** The type to write the result as. Only its fields are sent. With a class, an array is a list of that class. */
  type?: Type;
  /** The profile to write under, or a function that picks one for each request. */
  profile?: ProfileChoice;
  /** The profiles that such a function picks from, for the check at start-up and the OpenAPI document. */
  profiles?: readonly ProfileName[];
  /** The wire keys to send, or a function that gives them for each request. An unknown or hidden one is bad input. */
  pick?:
    | readonly string[]
    | ((
        context: ExecutionContext,
      ) => string | readonly string[] | undefined | Promise<string | readonly string[] | undefined>);
}

/** What `@SerializeOptions` takes. */
export type NestOptions = ClassSerializerContextOptions & { schema?: unknown; validateOptions?: unknown };

export interface Writing {
  readonly type: Type | undefined;
  readonly serializer: Serializer;
  readonly profile: ProfileChoice | undefined;
  /** The profiles that it is known to use. */
  readonly profiles: readonly CallOptions['profile'][];
  readonly pick: SerializeOptions['pick'];
  readonly options: CallOptions;
  /** Whether the handler asks for tagwire itself. */
  readonly isRequested: boolean;
  /** The classes that the result is said to be of, by its return type or `@ApiResponse`. */
  readonly recorded: readonly Class[];
  /** Set if only the instances of these classes are tagwire's to write. */
  readonly only?: ClassTest;
  /** The interceptors whose work tagwire does in their place. */
  readonly replaces?: (interceptor: unknown) => boolean;
  /** Keys that start with one of these are dropped, at any depth. */
  readonly excludePrefixes: readonly string[];
  /** The options that class-transformer would get. */
  readonly nestOptions: NestOptions;
  /** Whether `type` is a class that is written for class-transformer, and needs the result as its instance. */
  readonly instantiates: boolean;
}

function isOwnInterceptor(interceptor: unknown): boolean {
  return OWN_INTERCEPTOR in Object(typeof interceptor === 'function' ? interceptor.prototype : interceptor);
}

/** Whether it is a `TagwireInterceptor` with no code of its own. */
export function isBareInterceptor(interceptor: object): boolean {
  return Object.hasOwn(Object.getPrototypeOf(interceptor) ?? {}, OWN_INTERCEPTOR);
}

export function isClassSerializer(interceptor: unknown): interceptor is ClassSerializerInterceptor {
  return interceptor instanceof ClassSerializerInterceptor;
}

/** Nest 12's `StandardSchemaSerializerInterceptor`, which earlier versions do not export. */
export function isSchemaInterceptor(interceptor: unknown): boolean {
  return 'serializeItems' in Object(interceptor);
}

export function callOptionsOf({ groups, version, ...others }: ClassSerializerContextOptions): CallOptions {
  const names = Object.keys(others).join(', ');
  if (!names) return { groups, version };
  if (transformerEntry) return transformerEntry.callOptionsFor({ groups, version, ...others });
  throw new DefinitionError(`@SerializeOptions({ ${names} }) needs class-transformer; install it`);
}

function nestOptionsOf({ controller, handler, interceptors }: Route, setup: Setup): NestOptions {
  const defaults = interceptors
    .filter((each) => isClassSerializer(each) || isSchemaInterceptor(each))
    .map((each) => Reflect.get(each as object, 'defaultOptions'));
  const inherited: NestOptions | undefined = Reflect.getMetadata(NEST_OPTIONS, controller);
  const own: NestOptions | undefined = Reflect.getMetadata(NEST_OPTIONS, handler) ?? inherited;
  const { transformerPackage, ...options } = Object.assign(
    {},
    ...defaults,
    setup.options.serializeOptions,
    own,
  );
  return { ...options, schema: own?.schema ?? inherited?.schema ?? options.schema };
}

/** How a handler's results are written, if tagwire has a part in that. */
export function writingOf(
  route: Route,
  setup: Setup,
  toCallOptions: typeof callOptionsOf = callOptionsOf,
): Writing | undefined {
  const { controller, handler, interceptors, context } = route;
  const own = interceptors.filter(isOwnInterceptor) as object[];
  const nestOptions = nestOptionsOf(route, setup);
  const { type, excludePrefixes = [], schema, validateOptions, ...others } = nestOptions;
  const bound = bindingOf(schema, 'output');
  // Nest gives a field resolver no interceptors.
  const marks = [
    Reflect.getMetadata(SERIALIZE, controller) ?? Reflect.getMetadata(SERIALIZE_OF_OWNER, handler),
    Reflect.getMetadata(SERIALIZE, handler),
  ];
  const isRequested = own.length > 0 || !!bound || marks.some(Boolean);
  if ((route.result === 'other' && context !== 'http') || !(isRequested || setup.covers(context)))
    return undefined;

  const ours: SerializeOptions = Object.assign({}, ...marks);
  const { profile: boundProfile, ...boundOptions } = bound?.options ?? {};
  const { profile = boundProfile } = ours;
  const declared = ours.type ?? bound?.type;
  const successes = Object.entries(declaredResponses(route)).filter(([status]) => !/^[3-5]/.test(status));
  const recorded = [route.returnType, ...successes.map(([, each]) => typeIn(each ?? {}))].flat();
  const given = own.map((each) => serializers.get(each)).findLast(Boolean) ?? bound?.serializer;
  const options = { ...toCallOptions(others), ...boundOptions };
  const isSerialized =
    isRequested ||
    setup.exposesEverywhere ||
    goesByProperties(context) ||
    interceptors.some((each) => isA(each, ClassSerializerInterceptor));
  return {
    type: declared ?? type,
    serializer: given ?? setup.variant({ validator: setup.options.validator, transport: context }),
    profile,
    profiles: typeof profile === 'function' ? (ours.profiles ?? [undefined]) : [profile],
    options: isSerialized ? options : { ...options, flags: unserializedFlags(options) },
    pick: ours.pick,
    isRequested,
    recorded: (declared ?? type) ? [] : recorded.filter(isModel).filter(mayHide),
    excludePrefixes,
    nestOptions,
    // Nest reads a row by the names of `@Expose`, and the key of the property's own name may hold something else.
    instantiates:
      isSerialized &&
      !declared &&
      isModel(type) &&
      (!decoratedProperties(type).length || reachesRenamed(type)),
  };
}
