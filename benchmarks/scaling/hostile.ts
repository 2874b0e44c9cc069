// Small inputs that ask for much work, and large ones past a limit. Each is built at a scale of 1 or 10.
import assert from 'node:assert/strict';
import { Check, Field, Omit, Optional, Serializable, Serializer, serializer, type Type, t } from 'tagwire';
import { series } from '../workloads/workload';
import type { Workload } from './workloads';

@Serializable({ beforeRead() {} })
class Thread {
  @Field([String]) tags!: string[];
  @Optional() @Field(() => Thread) reply?: object;
}

class Contact {
  @Field(String) @Check({ maxLength: 254, pattern: '^\\S+@\\S+\\.\\S+$' }) email!: string;
}

class Sized {
  @Field() size!: number;
  @Omit({ profile: ['public', 'partner'] }) note = '';
}

class Amount {
  @Field(t.decimal()) @Check({ minimum: 0 }) value!: string;
}

const anyCase = new Serializer({ keyCase: 'ignore' });

/** `outcome` is the code of the first issue, or `ok`. */
function parsing(type: Type, text: string, outcome: string, using = serializer): () => unknown {
  return () => {
    const result = using.safeParse(type, text);
    assert.equal(result.ok ? 'ok' : result.error.issues[0]?.code, outcome);
    return result;
  };
}

const thread = (tags: number): string =>
  `${`{"tags":[${series(tags, () => '"a"')}],"reply":`.repeat(450)}{"tags":[]}${'}'.repeat(450)}`;
const brackets = (depth: number): string => '['.repeat(depth) + ']'.repeat(depth);
const email = (length: number): string => `{"email":"${'@'.repeat(length)}"}`;

function printedFaults(length: number): () => unknown {
  const read = parsing(t.record([Number]), `{"${'k'.repeat(length)}":[${series(100, () => '"x"')}]}`, 'type');
  return () =>
    assert.ok(JSON.stringify((read() as { error: { issues: unknown } }).error.issues).length < 100_000);
}

function settledHeap(): number {
  (globalThis.gc as () => void)();
  return process.memoryUsage().heapUsed;
}

/** It also checks that nothing keeps the text once the call has returned. */
function longTextWithLongInteger(length: number): () => unknown {
  const text = (): string => `{"size":1,"id":9007199254740993,"padding":"${'x'.repeat(length)}"}`;
  const before = settledHeap();
  // In a function of its own, since this one's frame would keep the text.
  (() => void parsing(Sized, text(), 'ok')())();
  assert.ok(settledHeap() - before < length / 2, 'the text is still in memory');
  return parsing(Sized, text(), 'ok');
}

export const hostileWorkloads: Record<string, Workload> = {
  'nested-hooks': (scale) => parsing(Thread, thread(6 * scale), 'limit'),
  'pattern-past-length': (scale) => parsing(Contact, email(9900 * scale), 'validation'),
  'pattern-far-past-length': (scale) => parsing(Contact, email(1e6 * scale), 'validation'),
  brackets: (scale) => parsing(t.json, brackets(500_000 * scale), 'limit'),
  'brackets-under-unknown-key': (scale) => parsing(Sized, `{"size":1,"x":${brackets(600 * scale)}}`, 'limit'),
  'colliding-bigints': (scale) =>
    parsing(t.set(BigInt), `[${series(3600 * scale, (index) => `"${BigInt(index + 1) << 64n}"`)}]`, 'limit'),
  'huge-exponents': (scale) => parsing([Amount], `[${series(6000 * scale, () => '{"value":1e4096}')}]`, 'ok'),
  'long-key-in-any-case': (scale) =>
    parsing(Sized, `{"${'é'.repeat(50_000 * scale)}":1,"SIZE":1}`, 'ok', anyCase),
  'repeated-profiles': (scale) => {
    const value = Object.assign(new Sized(), { size: 1 });
    const profile = series(2000 * scale, (index) => (index % 2 ? 'public' : 'partner'));
    return () => assert.equal(serializer.stringify(value, { profile }), '{"size":1}');
  },
  'long-key-above-faults': (scale) => printedFaults(100_000 * scale),
  'long-text-with-long-integer': (scale) => longTextWithLongInteger(3e6 * scale),
};
