// The source of a Go package of random structs. Few names are used, so that embedded fields often clash.
import type { Random } from '../../cli/test/support/random';

export const FIELDS = ['Alpha', 'Beta', 'Gamma', 'Delta', 'UserID'];
export const KEYS = ['Alpha', 'Beta', 'one', 'two', 'kebab-key', '$x', 'constructor', 'ünï', '-'];

const PRELUDE = `package shapes

import (
	"database/sql"
	"encoding/json"
	"fmt"
	"reflect"
	"sync"
	"time"
)

var _ = []any{sql.NullString{}, json.Number(""), time.Time{}, &sync.Mutex{}}

type Phase string
const Pending, Done Phase = "pending", "done"
type Level int8
type Big uint64
type Names []string
type Counts map[Phase]int
type Blob []byte
type Tree map[string]Tree
type Pair [2]Level
type Same = Names
type Stamp time.Time
type Page[T any] struct {
	Items []T \`json:"items"\`
	First T \`json:"first,omitempty"\`
	Next *Page[T] \`json:"next,omitempty"\`
}
type Entry[K comparable, V any] struct { All map[K]V; Page[V] }
type List[T any] []T

type Code struct{ N uint8 }
func (c Code) MarshalText() ([]byte, error) { return fmt.Appendf(nil, "#%d", c.N), nil }
func (c *Code) UnmarshalText(text []byte) error { _, err := fmt.Sscanf(string(text), "#%d", &c.N); return err }
type Both struct{ N uint8 }
func (b *Both) MarshalJSON() ([]byte, error) { return json.Marshal([]int{int(b.N)}) }
func (b *Both) UnmarshalJSON(text []byte) error { return json.Unmarshal(text, &[]*uint8{&b.N}) }
type Promoted struct{ time.Time; Lost int }
`;

const SCALARS =
  `string bool int int8 int16 int32 int64 uint uint8 uint16 uint32 uint64 float32 float64 byte rune Phase
  Level Big time.Duration json.Number`.split(/\s+/);
const OTHERS =
  `[]byte Names Counts Blob Tree Pair Same Stamp any time.Time json.RawMessage struct{} sql.NullString
  sql.NullTime [0]int [5]byte`.split(/\s+/);
const SELF_WRITING = ['Code', 'Both', 'Promoted'];

export interface RandomStructs {
  readonly source: string;
  /** The exported structs. */
  readonly names: readonly string[];
  /** Those that use nothing that a class passes on as it came, where Go would fill it in or leave it out. */
  readonly exact: ReadonlySet<string>;
}

export function randomStructs(random: Random, count: number): RandomStructs {
  const nameOf = (index: number): string => (index % 7 === 3 ? `s${index}` : `S${index}`);
  // The first half refers only to itself.
  const half = count / 2;
  const earlier = (index: number): number => index - 1 - random.below(Math.min(index, 5));
  const near = (index: number): number =>
    Math.min((index < half ? half : count) - 1, Math.max(0, index - 3 + random.below(6)));

  function type(index: number, depth: number): string {
    const inner = (): string => type(index, depth + 1);
    if (depth > 1 || random.oneIn(2)) return random.pick(random.oneIn(3) ? OTHERS : SCALARS);
    const pointer = (to: string): string =>
      index < half && !SCALARS.includes(to) ? `*${nameOf(near(index))}` : `*${to}`;
    return random.pick([
      () => pointer(inner()),
      () => pointer(random.pick(SCALARS)),
      () => `*${nameOf(near(index))}`,
      () => `[]${inner()}`,
      () => `[]${nameOf(near(index))}`,
      () => `[2]${inner()}`,
      () => `map[${random.pick(['string', 'Phase', 'int', 'Level', 'int64', 'uint64', 'Code'])}]${inner()}`,
      () => `struct {\n${fields(index, depth + 1)}\n}`,
      () => random.pick([`Page[${inner()}]`, `Entry[int, ${inner()}]`, `List[${inner()}]`]),
      () => (index ? nameOf(earlier(index)) : 'int'),
      () => (index < half ? 'int' : random.pick(SELF_WRITING)),
    ])();
  }

  function tag(index: number, type: string): string {
    const keepsZero = index < half && !SCALARS.includes(type) && !/^(\*|\[\]|map)/.test(type);
    const options = random
      .some(['omitempty', ...(keepsZero ? [] : ['omitzero']), 'string'])
      .filter(() => !random.oneIn(3));
    const name = random.pick([...KEYS, '', '', '', "in'valid"]);
    return random.oneIn(4) ? '' : ` \`db:"x" json:"${[name, ...options].join()}"\``;
  }

  function fields(index: number, depth: number): string {
    const own = random.some([...FIELDS, 'hidden']).map((name) => [name, type(index, depth)]);
    const embedded = new Map<string, string>();
    for (let left = depth ? 0 : random.below(4); left > 0; left--) {
      const target = index && random.oneIn(2) ? earlier(index) : near(index);
      // Go cannot read into a pointer to a struct that is not exported.
      const isPointer = target >= index || random.oneIn(3);
      if (!isPointer || nameOf(target).startsWith('S')) embedded.set(nameOf(target), isPointer ? '*' : '');
    }
    if (random.oneIn(8)) embedded.set(random.pick(['Phase', 'Names', 'sync.Mutex', 'Page[int]']), '');
    const lines = [
      ...own.map(([name, each]) => `${name} ${each}${tag(index, each)}`),
      ...[...embedded].map(([name, star]) => star + name + (random.oneIn(8) ? tag(index, star + name) : '')),
    ];
    return lines
      .map((line) => [random.below(100), line] as const)
      .sort(([a], [b]) => a - b)
      .map(([, line]) => line)
      .join('\n');
  }

  const declarations = random.times(
    count,
    (index) => `type ${nameOf(index)} struct {\n${fields(index, 0)}\n}`,
  );
  const exported = (limit: number): string[] =>
    random.times(limit, nameOf).filter((name) => name.startsWith('S'));
  const table = exported(count).map((name) => `"${name}": reflect.TypeFor[${name}](),`);
  return {
    source: `${PRELUDE}\n${declarations.join('\n\n')}\n\nvar All = map[string]reflect.Type{\n${table.join('\n')}\n}\n`,
    names: exported(count),
    exact: new Set(exported(half)),
  };
}
