// What the core tells a check beyond its public types.
import type * as core from '../../index.js';

export interface Failure {
  readonly data: unknown;
  readonly issues: readonly core.Issue[];
}
export type CheckedField = core.CheckedField & { secret?: boolean; keys?: readonly string[] };
export type CheckInfo = core.CheckInfo & {
  secret?: boolean;
  unchecked?: boolean;
  data?: Record<string, unknown>;
  failures?: ReadonlyMap<string, Failure>;
};
export type Fault = core.Fault & { details?: object; ofFailedField?: boolean };
export type ClassDeclaration = core.ClassDeclaration & { leavesUnchecked?(property: string): boolean };
export type FieldFacts = core.FieldFacts;
export type View = core.View & { fields?: string };

export function trailOf({ path }: core.Issue): readonly { property: string | number; owner?: core.Class }[] {
  return path.map((property) => ({ property }));
}
