// Stand-ins for builder-kinds.ts, which call the serializer's copy of it. With these, a module that only declares
// classes holds no code of a type, even if its bundler keeps all of `t`, as esbuild does. The production builds of
// other bundlers take builder-kinds.ts itself, by `imports` in package.json, and so hold only the types that they use.

import type * as kinds from './builder-kinds.js';
import { type BuilderHost } from './type.js';

type Kinds = typeof kinds;

const named = <Name extends keyof Kinds>(name: Name): Kinds[Name] =>
  ((host: BuilderHost, ...parameters: unknown[]) =>
    Reflect.get(host.builderKinds, name)(host, ...parameters)) as Kinds[Name];

export const int = named('int');
export const int64 = named('int64');
export const uint64 = named('uint64');
export const decimal = named('decimal');
export const json = named('json');
export const raw = named('raw');
export const bytes = named('bytes');
export const dateTime = named('dateTime');
export const duration = named('duration');
export const literal = named('literal');
export const nullable = named('nullable');
export const array = named('array');
export const set = named('set');
export const tuple = named('tuple');
export const record = named('record');
export const map = named('map');
export const union = named('union');
export const oneOf = named('oneOf');
export const delimited = named('delimited');
export const custom = named('custom');
