import { DefinitionError } from '../core/issues/errors.js';
import { FAILED } from '../core/issues/run.js';
import { isThenable } from '../core/json/values.js';
import { type Kind } from './kind.js';
import { encodeOrDefer } from './pending.js';
import { type StepInfo, stepInfo } from './step-info.js';
import { type Site, type Type } from './type.js';
import { defineKind } from './type-node.js';

/** The two directions of a `t.custom` type. */
export interface Codec<Value, Wire> {
  /** Turns a value into what the wire type writes. */
  encode(value: Value, info: StepInfo): Wire;
  /** Turns what the wire type has read into a value. What it throws becomes an issue. */
  decode(wire: Wire, info: StepInfo): Value;
}

/** A user's own type, carried by `wire`. */
export function customKind(site: Site, wireType: Type, codec: Codec<unknown, unknown>): Kind {
  const wire = site.resolve(wireType);
  const { profiles } = site;
  if (typeof codec?.encode !== 'function' || typeof codec.decode !== 'function') {
    throw new DefinitionError('t.custom needs an encode and a decode function');
  }
  return defineKind({
    is: { form: 'opaque', base: undefined, isCustom: true },
    name: 'custom',
    label: `custom (${wire.label})`,
    wire: wire.wire,
    alsoReads: wire.alsoReads,
    takesNull: wire.takesNull,
    decode(data, run) {
      const read = wire.decode(data, run);
      if (read === FAILED || read === undefined) return read;
      return run.attemptNow(() => codec.decode(read, stepInfo(profiles, run.context)));
    },
    encode(value, run) {
      if (value === undefined || isThenable(value) || (value === null && !wire.takesNull)) {
        return run.expected('a value', value);
      }
      const carried = run.attempt(() => codec.encode(value, stepInfo(profiles, run.context)));
      return carried === FAILED ? FAILED : encodeOrDefer(wire, carried, run);
    },
    schema: (context) => wire.schema(context),
  });
}
