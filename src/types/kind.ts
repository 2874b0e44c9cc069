import { FAILED, type Failed, Run } from '../core/issues/run.js';
import { printData } from '../core/json/print.js';

/** A JSON Schema, or an OpenAPI schema object. */
export type JsonSchema = Record<string, unknown>;

/** The sorts of JSON value, and `any` for all of them. */
export type WireType = 'string' | 'number' | 'boolean' | 'array' | 'object' | 'any';

/** A test, cheap enough to put inline in generated code, for values that a kind passes through unchanged. */
export type Guard = 'string' | 'boolean' | 'number' | 'integer' | 'scalar';

/** The steps that take back what a patch has done so far. */
export type Undo = (() => void)[];

/** What a kind may ask while it describes itself. */
export interface SchemaContext {
  /** Whether what is read is being described, or what is written. */
  readonly input: boolean;
  /** The dialect. */
  readonly target: 'draft-2020-12' | 'draft-07' | 'openapi-3.0';
  /** A reference to the one definition of `identity`, which `describe` gives when first needed. */
  define(identity: object, name: string, describe: () => JsonSchema): JsonSchema;
  /** OpenAPI's keyword for a choice among `references` by the tags under `key`, where the dialect has it. @internal */
  discriminator(key: string, tags: readonly unknown[], references: readonly JsonSchema[]): JsonSchema;
  /** `schema`, also allowing `null`. */
  orNull(schema: JsonSchema): JsonSchema;
}

/**
 * One kind of value: how it is read, written and described. `decode` and `encode` never throw for bad data;
 * they record issues on the run and return `FAILED`.
 */
export interface Kind {
  /** What a storage profile recognises it by: `string`, `date`, `int64`, `array`, `class` and so on. */
  readonly name: string;
  /** Its name for people, in `explain`: `Date (iso)`. */
  readonly label: string;
  /** The sort of JSON value that it writes. */
  readonly wire: WireType;
  /** Other sorts of JSON value that it reads. */
  readonly alsoReads?: readonly WireType[];
  /** The values that it passes through unchanged, in both directions. */
  readonly guard?: Guard;
  /** Whether `null` is one of its values, in a field with no `@Nullable`. */
  readonly takesNull?: boolean;
  /** The kind of its items or values, if it is an array, a set or a record. */
  readonly item?: Kind;
  /** Set by `t.nullable`, which makes its field nullable. */
  readonly nullable?: boolean;
  /** The value for a piece of data. It must not use `this`. */
  decode(data: unknown, run: Run): unknown;
  /**
   * What `decode` would give, or `undefined` to leave that to it. It runs none of the user's code, never throws, goes
   * into no container, and gives the same under any limits. @internal
   */
  quick?(data: unknown): unknown;
  /** The data for a value. It must not use `this`. */
  encode(value: unknown, run: Run): unknown;
  /** `encode` straight to JSON text, where that is faster than printing what `encode` gives. */
  print?(value: unknown, run: Run): string | Failed;
  /** Applies a merge patch to `current`. A kind without it is replaced by what `decode` gives. */
  merge?(current: unknown, data: unknown, run: Run, undo: Undo): unknown;
  /** Describes what it writes, or what it reads. */
  schema(context: SchemaContext): JsonSchema;
}

/** Whether a value passes a guard. Generated code has the same tests inline. */
export function passes(guard: Guard | undefined, value: unknown): boolean {
  if (typeof value === 'string') return guard === 'string' || guard === 'scalar';
  if (typeof value === 'boolean') return guard === 'boolean' || guard === 'scalar';
  if (typeof value !== 'number') return false;
  if (guard === 'integer') return Number.isSafeInteger(value);
  return (guard === 'number' || guard === 'scalar') && Math.abs(value) <= Number.MAX_SAFE_INTEGER;
}

/** Writes a value as JSON text. */
export function printWith(kind: Kind, value: unknown, run: Run): string | Failed {
  if (kind.print && !run.needsPrecheck) return kind.print(value, run);
  const data = kind.encode(value, run);
  return data === FAILED ? FAILED : printData(data, run);
}

/** Whether a kind reads this sort of JSON value. */
export function reads(kind: Kind, wire: WireType): boolean {
  return kind.wire === wire || !!kind.alsoReads?.includes(wire);
}

/** The dialect of a schema. */
export type SchemaTarget = SchemaContext['target'];
