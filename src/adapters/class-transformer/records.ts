// The compiler records `Object` for both `Entry | null` and `Record<string, Entry>`. Read as one instance, a record
// would lose every entry.
import { type ClassKind, deriveKind, type Kind, type Run } from '../../index.js';
import { baseOf, isPlain, mergeWith, nodeOf, type Properties } from '../../internal.js';

/** Whether reading or writing an object as this kind would look at any of its keys. */
function knowsKeyOf(kind: Kind, data: Properties): boolean {
  const node = baseOf(nodeOf<{ beforeRead: readonly unknown[] }>(kind));
  if (node.form === 'json-string') return knowsKeyOf(node.inner.kind, data);
  if (node.form === 'union')
    return node.tagKey in data || node.members.some((member) => knowsKeyOf(member.kind, data));
  if (node.form !== 'class' || node.model().beforeRead.length) return true;
  const { keys, properties, leaves, restField } = (node.kind as ClassKind).plan();
  return (
    !!restField ||
    Object.keys(data).some((key) => keys.has(key) || properties.has(key)) ||
    leaves.some(({ wireKey }) => wireKey?.valueIn(data) !== undefined)
  );
}

/** `kind`, refusing an object that has keys, none of which the class `one` knows. */
export function refusingRecords(kind: Kind, one: Kind, alsoOnWriting = false): Kind {
  const isRecord = (data: unknown): boolean =>
    isPlain(data) && Object.keys(data).length > 0 && !knowsKeyOf(one, data);
  const refuse = (run: Run): unknown =>
    run.fail(
      'type',
      `has no key of ${one.label}; if it is a record of them, declare it with @Field(t.record(${one.label}))`,
    );
  return deriveKind(kind, {
    decode: (data, run) => (isRecord(data) ? refuse(run) : kind.decode(data, run)),
    merge: (current, data, run, undo) =>
      isRecord(data) ? refuse(run) : mergeWith(kind, current, data, run, undo),
    ...(alsoOnWriting && {
      encode: (value, run) => (isRecord(value) ? refuse(run) : kind.encode(value, run)),
    }),
  });
}
