// Values that come near to fitting a schema. Whether one does is for Ajv to say.
import type { Random } from './random';

// biome-ignore lint/suspicious/noExplicitAny: a schema is free-form JSON
export type Schema = any;

export const FORMATTED: Readonly<Record<string, readonly string[]>> = {
  'date-time': [
    '2024-06-09T07:45:00Z',
    '2024-06-09T07:45:00.123456789+05:30',
    '2024-06-09',
    '2024-06-09T07:45:00',
    '2024-02-30T00:00:00Z',
  ],
  date: ['2024-06-09', '2024-02-29', '2023-02-29', '2024-06-09T07:45:00Z'],
  time: ['07:45:00Z', '23:59:60Z', '12:00:60Z', '07:45:00', '24:00:00Z'],
  duration: ['PT1H30M', 'P2W', 'P', 'PT', 'P1W2D'],
  email: ['ada@example.com', 'a.b+c@x.y.org', 'ada@', 'a..b@example.com', 'ada@example'],
  hostname: ['example.com', 'a-b.c.', '-a.com', 'a_b.com'],
  ipv4: ['10.0.0.1', '255.255.255.255', '256.0.0.1', '01.2.3.4', '1.2.3'],
  ipv6: ['::1', '1:2:3:4:5:6:7:8', '::ffff:10.0.0.1', '1::2::3', '12345::', ':1'],
  uri: [
    'https://example.com/a?b=c#d',
    'urn:isbn:0451450523',
    'http://[::1]:80/',
    '/relative',
    'https://a b',
    'a:%zz',
  ],
  'uri-reference': ['/relative', '#top', '', 'a b', '\\\\host'],
  'uri-template': ['https://example.com/{id}{?a,b}', '/plain', '/{id', 'a b'],
  uuid: ['123e4567-e89b-12d3-a456-426614174000', '123E4567-E89B-12D3-A456-426614174000', '123e4567'],
  'json-pointer': ['/a/b~0', '', 'a', '/~2'],
  regex: ['^a+$', '[a-z]', '('],
  byte: ['AAEC', 'AA==', 'AA=', '!!!!'],
};

const NUMBERS = [0, 1, 2, 3, 4, 6, 10, -1, 0.5, 2.5, 2 ** 31];
const STRINGS = ['', 'a', 'ab', 'abc', 'b1', '12', 'cat', '😀😀'];
const STRAYS = [null, true, 1, 2.5, 'a', '12', [], [1], {}, { a: 1 }];

export class Instances {
  /** One part in `noise` is replaced by something unrelated. */
  constructor(
    private readonly root: Schema,
    private readonly random: Random,
    private readonly noise = 12,
  ) {}

  /** The schemas that hold at one place, with one branch of each union. */
  private partsOf(schema: Schema, seen = new Set<Schema>()): Schema[] {
    if (typeof schema !== 'object' || seen.has(schema)) return [];
    seen.add(schema);
    const target = schema.$ref
      ?.split('/')
      .slice(1)
      .reduce((node, key) => node?.[key], this.root);
    const branches = [schema.oneOf, schema.anyOf].filter(Boolean).map((each) => this.random.pick(each));
    return [
      schema,
      ...[target, ...(schema.allOf ?? []), ...branches].flatMap((each) => this.partsOf(each, seen)),
    ];
  }

  of(schemas: Schema[], depth = 0): unknown {
    const { random } = this;
    if (random.oneIn(this.noise) || depth > 12) return random.pick(STRAYS);
    const parts = schemas.flatMap((schema) => this.partsOf(schema));
    const all = Object.assign({}, ...parts);
    if ('const' in all) return all.const;
    if (all.enum) return random.pick(all.enum) ?? null;
    if (all.nullable && random.oneIn(4)) return null;
    switch (random.pick([all.type ?? (all.properties ? 'object' : 'any')].flat())) {
      case 'null':
        return null;
      case 'boolean':
        return random.oneIn(2);
      case 'integer':
      case 'number':
        return random.oneIn(this.noise / 4) ? random.pick(NUMBERS) : (all.minimum ?? all.maximum ?? 2);
      case 'string':
        return random.oneIn(this.noise / 6)
          ? random.pick(FORMATTED[all.format] ?? STRINGS)
          : (FORMATTED[all.format]?.[0] ?? all.example ?? 'ab');
      case 'array':
        return random.times(all.prefixItems?.length ?? (depth > 3 ? 0 : random.below(3)), (index) =>
          this.of(
            parts.map((part) => part.prefixItems?.[index] ?? part.items),
            depth + 1,
          ),
        );
      case 'object':
        return this.object(parts, depth);
      default:
        return random.pick(STRAYS);
    }
  }

  private object(parts: Schema[], depth: number): unknown {
    const { random } = this;
    const required = parts.flatMap((part) => part.required ?? []).filter(() => !random.oneIn(this.noise * 2));
    const optional =
      depth > 3 ? [] : random.some(parts.flatMap((part) => Object.keys(part.properties ?? {})));
    const extra = random.oneIn(4) ? [random.pick(['extra', 'x-a', 'Extra'])] : [];
    const schemasOf = (key: string): Schema[] =>
      parts.map(({ properties = {}, additionalProperties }) =>
        Object.hasOwn(properties, key) ? properties[key] : additionalProperties,
      );
    return Object.fromEntries(
      [...required, ...optional, ...extra].map((key) => [key, this.of(schemasOf(key), depth + 1)]),
    );
  }
}
