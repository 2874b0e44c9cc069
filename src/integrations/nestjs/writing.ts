// How a handler's result is written, from its decorators.
import type { ClassSerializerContextOptions } from '@nestjs/common';
import {
  type CallOptions,
  DefinitionError,
  type ProfileName,
  type Serializer,
  type Type,
} from '../../index.js';
import { decoratedProperties, isModel } from './classes.js';
import type { ProfileChoice } from './options.js';
import { transformer, transformerEntry } from './peers.cjs';
import type { Route } from './route.js';
import type { Setup } from './setup.js';

export const SERIALIZE = 'tagwire:serialize';

/** The options of `@Serialize`. A handler's override its controller's, one at a time. */
export interface SerializeOptions {
  /** The type to write the result as. Only its fields are sent. With a class, an array is a list of that class. */
  type?: Type;
  /** The profile to write under, or a function that picks one for each request. */
  profile?: ProfileChoice;
  /** The profiles that such a function picks from, for the check at start-up and the OpenAPI document. */
  profiles?: readonly ProfileName[];
}

export interface Writing {
  readonly type: Type | undefined;
  readonly serializer: Serializer;
  readonly profile: ProfileChoice | undefined;
  /** The profiles that it is known to use. */
  readonly profiles: readonly (ProfileName | undefined)[];
  readonly options: CallOptions;
  /** Keys that start with one of these are dropped, at any depth. */
  readonly excludePrefixes: readonly string[];
  /** Makes instances of a class that is written for class-transformer, whose getters and transforms expect them. */
  readonly instantiate?: (value: unknown) => unknown;
}

function callOptionsOf({ groups, version, ...others }: ClassSerializerContextOptions): CallOptions {
  const names = Object.keys(others).join(', ');
  if (!names) return { groups, version };
  if (transformerEntry) return transformerEntry.callOptionsFor({ groups, version, ...others });
  throw new DefinitionError(`@SerializeOptions({ ${names} }) needs class-transformer; install it`);
}

export function writingOf({ controller, handler }: Route, setup: Setup, own?: Serializer): Writing {
  const ours: SerializeOptions = {
    ...Reflect.getMetadata(SERIALIZE, controller),
    ...Reflect.getMetadata(SERIALIZE, handler),
  };
  const {
    type,
    excludePrefixes = [],
    ...others
  }: ClassSerializerContextOptions = Reflect.getMetadata('class_serializer:options', handler) ??
  Reflect.getMetadata('class_serializer:options', controller) ??
  {};
  const { profile } = ours;
  const isPeers = !ours.type && isModel(type) && !decoratedProperties(type).length;
  const instanceOf = (value: unknown): unknown =>
    typeof value !== 'object' || value === null || !type || value instanceof type
      ? value
      : transformer?.plainToInstance(type, value, others);
  return {
    type: ours.type ?? type,
    serializer: own ?? setup.serializer,
    profile,
    profiles: typeof profile === 'function' ? (ours.profiles ?? [undefined]) : [profile],
    options: callOptionsOf(others),
    excludePrefixes,
    instantiate:
      isPeers && transformer
        ? (value) => (Array.isArray(value) ? value.map(instanceOf) : instanceOf(value))
        : undefined,
  };
}
