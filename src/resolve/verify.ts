import { DefinitionError } from '../errors/errors.js';
import type { ClassKind } from '../kinds/type.js';

/** What a class or a root type stands on, and what is wrong with it. */
export interface Needs {
  readonly classes: ClassKind[];
  readonly audits: [where: string, check: () => void][];
  readonly mistakes: string[];
  /** Why it can only be written. That is no mistake until somebody reads it. */
  readonly unreadable: string[];
  /** Set once it and all that it stands on are known to be right. */
  verified?: boolean;
}

export function newNeeds(): Needs {
  return { classes: [], audits: [], mistakes: [], unreadable: [] };
}

/** Runs a step of planning, and notes its mistake in place of throwing it. */
export function noting<T>(mistakes: string[], where: string, step: () => T): T | undefined {
  try {
    return step();
  } catch (error) {
    if (!(error instanceof DefinitionError)) throw error;
    mistakes.push(where + error.message);
    return undefined;
  }
}

/** Plans every class that `root` reaches, and throws all of their mistakes at once. */
export function verify(root: Needs, mayBeUnreadable = false): void {
  const reached = new Set([root]);
  const mistakes: string[] = [];
  for (const needs of reached) {
    for (const kind of needs.classes) {
      const plan = kind.plan() as unknown as { needs: Needs };
      if (!plan.needs.verified) reached.add(plan.needs);
    }
    mistakes.push(...needs.mistakes, ...(mayBeUnreadable ? [] : needs.unreadable));
  }
  for (const { audits } of reached) for (const [where, check] of audits) noting(mistakes, where, check);
  if (mistakes.length) throw new DefinitionError([...new Set(mistakes)].join('\n'));
  for (const needs of reached) needs.verified = !mayBeUnreadable;
}
