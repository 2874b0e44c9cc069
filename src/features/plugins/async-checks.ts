// The checks that an asynchronous read has yet to await. Reading goes on as if each will pass.
import { DefinitionError } from '../../core/issues/errors.js';
import { type Issue } from '../../core/issues/issue.js';
import { atPlace, type Place, placeOf } from '../../core/issues/place.js';
import { Run } from '../../core/issues/run.js';

interface Awaited<Result = unknown> {
  readonly ask: () => Result | Promise<Result>;
  readonly report: (result: Result) => void;
  readonly place: Place;
  /** How many issues came before it. */
  readonly position: number;
  answer?: Result | Promise<Result>;
}

/** Each may be a query, and the input decides how many there are. */
const MOST_AT_ONCE = 64;

/** For a synchronous call that meets a rule which answers with a promise. */
export function asyncRuleError(where: string): DefinitionError {
  return new DefinitionError(
    `${where} has an asynchronous rule; read it with fromJSONAsync or parseAsync. patch cannot await, so keep the rule to a profile or group that patches do not use`,
  );
}

const awaitedIn = (run: Run): Awaited[] => (run.awaited ?? []) as Awaited[];

/** Whether so many checks are under way that the next must wait for its turn. */
export function isBusy(run: Run): boolean {
  return awaitedIn(run).length >= MOST_AT_ONCE;
}

export function awaitLater<Result>(
  ask: Awaited<Result>['ask'],
  report: Awaited<Result>['report'],
  run: Run,
): void {
  run.awaited?.push({ ask, report, place: placeOf(run), position: run.count });
}

/** Whether an issue was thrown by the hook of an object that had already broken a rule. */
function isConsequence({ code, path }: Issue, fault: Issue): boolean {
  return code === 'custom' && path.every((key, index) => key === fault.path[index]);
}

/** Awaits the checks, and puts their faults among the others in the order of the input. */
export async function awaitAsyncChecks(run: Run): Promise<void> {
  const awaited = awaitedIn(run);
  const ranks = new Map(run.issues.map((issue, index) => [issue, index]));
  const early = [...ranks.keys()];
  for (let index = 0; index < awaited.length && !run.stopped; index++) {
    for (const next of awaited.slice(index ? index + MOST_AT_ONCE - 1 : 0, index + MOST_AT_ONCE))
      next.answer = next.ask();
    const { answer, report, place, position } = awaited[index] as Awaited;
    const result = await answer;
    const mark = run.count;
    atPlace(place, run, () => report(result));
    for (const fault of run.issues.slice(mark)) {
      ranks.set(fault, fault.code === 'limit' ? Number.MAX_VALUE : position - 0.5);
      for (const issue of early.slice(position)) if (isConsequence(issue, fault)) ranks.delete(issue);
    }
  }
  run.issues = [...ranks].sort(([, a], [, b]) => a - b).map(([issue]) => issue);
}
