import { DefinitionError } from '../issues/errors.js';
import type { TextOptions } from '../json/read-text.js';
import type { Dependencies, ResolvedClassKind, Resolving } from './records.js';

/** Runs a step of resolving, and notes its mistake in place of throwing it. */
export function noting<T>(mistakes: string[], where: string, step: () => T): T | undefined {
  try {
    return step();
  } catch (error) {
    if (!(error instanceof DefinitionError)) throw error;
    mistakes.push(where + error.message);
    return undefined;
  }
}

/** Resolves every class that `root` reaches, and throws all of their mistakes at once. */
export function verify(root: Dependencies): void {
  const reached = new Set([root]);
  const mistakes: string[] = [];
  for (const { classes, mistakes: own } of reached) {
    for (const kind of classes) if (!kind.dependencies().verified) reached.add(kind.dependencies());
    mistakes.push(...own);
  }
  for (const { audits } of reached) for (const [where, check] of audits) noting(mistakes, where, check);
  if (mistakes.length) throw new DefinitionError([...new Set(mistakes)].join('\n'));
  for (const dependencies of reached) dependencies.verified = true;
}

/** Every class that `root` reaches. */
export function classesBehind(root: Dependencies): ResolvedClassKind[] {
  const reached = new Set(root.classes);
  for (const kind of reached) for (const inner of kind.dependencies().classes) reached.add(inner);
  return [...reached];
}

/** How the text of a type is read. It is worked out at the first text, when all of the type is resolved. */
export function textOptionsOf(root: Dependencies, { profile }: Resolving): () => TextOptions {
  let options: TextOptions | undefined;
  return () => {
    options ??= {
      rejectsDuplicates: profile.duplicateKeys === 'reject',
      needsSpellings:
        !!root.needsSpellings || classesBehind(root).some((kind) => kind.dependencies().needsSpellings),
    };
    return options;
  };
}
