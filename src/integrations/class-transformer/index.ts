import type { Class, ClassDeclaration, Plugin, View } from '../../index.js';
import { declarationFor } from './declaration.js';
import { liveStorage } from './storage.js';

export { callOptionsFor } from './options.js';
export { type TransformerPackage, type TransformerPackageOptions, transformerPackage } from './package.js';
export { liveStorage } from './storage.js';

/** A plugin that honours class-transformer's `@Expose`, `@Exclude`, `@Type` and `@Transform`. */
export function classTransformer(): Plugin {
  // Fails now, rather than in the first request, if the decorators cannot be seen.
  liveStorage();
  const declarations = new WeakMap<View, WeakMap<Class, ClassDeclaration | undefined>>();
  return {
    name: 'class-transformer',
    declare(type, view, known) {
      const byClass = declarations.get(view) ?? new WeakMap();
      declarations.set(view, byClass);
      if (!byClass.has(type)) byClass.set(type, declarationFor(type, view, known));
      return byClass.get(type);
    },
  };
}
