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
import { bindingOf } from '../binding.js';
import { isModel } from '../classes.js';
import { fieldsChosenBy } from '../input/validation-pipes.js';
import { isMoved } from '../moved.js';
import type { ProfileChoice } from '../options.js';
import { transformerEntry } from '../peers.cjs';
import { boundTo, type Route } from '../route.js';
import type { Setup } from '../setup.js';

export const SERIALIZE = 'tagwire:serialize';
const NESTS_OPTIONS = 'class_serializer:options';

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
export type NestsOptions = ClassSerializerContextOptions & { schema?: unknown; validateOptions?: unknown };

export interface Writing {
  readonly type: Type | undefined;
  readonly serializer: Serializer;
  readonly profile: ProfileChoice | undefined;
  /** The profiles that it is known to use. */
  readonly profiles: readonly CallOptions['profile'][];
  readonly pick: SerializeOptions['pick'];
  readonly options: CallOptions;
  /** Whether only the instances of moved classes are tagwire's to write. */
  readonly onlyMoved: boolean;
  /** Keys that start with one of these are dropped, at any depth. */
  readonly excludePrefixes: readonly string[];
  /** The options that class-transformer would get. */
  readonly nests: NestsOptions;
  /** A class that is written for class-transformer, whose getters and transforms expect the result as its instance. */
  readonly instantiates?: Class;
}

export function isOwnInterceptor(interceptor: unknown): boolean {
  return OWN_INTERCEPTOR in Object(typeof interceptor === 'function' ? interceptor.prototype : interceptor);
}

export function isOldInterceptor(interceptor: unknown): interceptor is ClassSerializerInterceptor {
  return interceptor instanceof ClassSerializerInterceptor;
}

/** Nest 12's `StandardSchemaSerializerInterceptor`, which Nest 11 does not export. */
export function isSchemaInterceptor(interceptor: unknown): boolean {
  return 'serializeItems' in Object(interceptor);
}

function callOptionsOf({ groups, version, ...others }: ClassSerializerContextOptions): CallOptions {
  const names = Object.keys(others).join(', ');
  if (!names) return { groups, version };
  if (transformerEntry) return transformerEntry.callOptionsFor({ groups, version, ...others });
  throw new DefinitionError(`@SerializeOptions({ ${names} }) needs class-transformer; install it`);
}

function nestsOptionsOf({ controller, handler, interceptors }: Route, setup: Setup): NestsOptions {
  const defaults = interceptors
    .filter((each) => isOldInterceptor(each) || isSchemaInterceptor(each))
    .map((each) => Reflect.get(each as object, 'defaultOptions'));
  const inherited: NestsOptions | undefined = Reflect.getMetadata(NESTS_OPTIONS, controller);
  const own: NestsOptions | undefined = Reflect.getMetadata(NESTS_OPTIONS, handler) ?? inherited;
  const { transformerPackage, ...options } = Object.assign(
    {},
    ...defaults,
    setup.options.serializeOptions,
    own,
  );
  return { ...options, schema: own?.schema ?? inherited?.schema ?? options.schema };
}

/** How a handler's results are written, if tagwire has a part in that. */
export function writingOf(route: Route, setup: Setup): Writing | undefined {
  const { controller, handler, interceptors, context } = route;
  const own = interceptors.filter(isOwnInterceptor) as object[];
  const nests = nestsOptionsOf(route, setup);
  const { type, excludePrefixes, schema, validateOptions, ...others } = nests;
  const bound = bindingOf(schema);
  // Nest gives a field resolver no interceptors.
  const isAsked = own.length > 0 || !!bound || boundTo(route, SERIALIZE).length > 0;
  if (route.result === 'other' || !(isAsked || setup.covers(context))) return undefined;

  const ours: SerializeOptions = {
    ...Reflect.getMetadata(SERIALIZE, controller),
    ...Reflect.getMetadata(SERIALIZE, handler),
  };
  const { profile: boundProfile, ...boundOptions } = bound?.options ?? {};
  const { profile = boundProfile } = ours;
  const onlyMoved = setup.gradual && !isAsked && !isMoved(type);
  const declared = ours.type ?? bound?.type;
  const isPeers = !declared && isModel(type) && !decoratedProperties(type).length;
  return {
    type: declared ?? (onlyMoved ? undefined : type),
    serializer:
      own.map((each) => serializers.get(each)).findLast(Boolean) ?? bound?.serializer ?? setup.serializer,
    profile,
    profiles: typeof profile === 'function' ? (ours.profiles ?? [undefined]) : [profile],
    options: { ...(setup.gradual ? fieldsChosenBy(others) : callOptionsOf(others)), ...boundOptions },
    pick: ours.pick,
    onlyMoved,
    excludePrefixes: excludePrefixes ?? [],
    nests,
    instantiates: isPeers && !onlyMoved ? type : undefined,
  };
}

/** How the results would be written without `gradual`. `used` are the options with which class-transformer ran. */
export function asIfMoved(writing: Writing, used?: NestsOptions): Writing {
  const { type, excludePrefixes, schema, validateOptions, ...others } = writing.nests;
  const chosen = used ? { ...others, groups: used.groups, version: used.version } : others;
  return {
    ...writing,
    type,
    options: callOptionsOf(chosen),
    onlyMoved: false,
    instantiates: isModel(type) ? type : undefined,
  };
}
