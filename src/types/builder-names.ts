// A stand-in for builder-table.ts, which calls the serializer's copy of it. With it, a module that only declares
// classes holds no code of a type, even if its bundler keeps all of `t`, as esbuild does. The production builds of
// other bundlers take builder-table.ts itself, by `imports` in package.json, and so hold only the types that they use.

import type * as kinds from './builder-kinds.js';
import { type BuilderHost } from './type.js';

export const builderKinds = new Proxy({} as typeof kinds, {
  get:
    (_, name) =>
    (host: BuilderHost, ...parameters: unknown[]) =>
      Reflect.get(host.builderKinds, name)(host, ...parameters),
});
