// Every way in which a value leaves tagwire, and every place in which an entity may stand.
import assert from 'node:assert/strict';
import { text } from 'node:stream/consumers';
import { it } from 'node:test';
import { Controller, Get } from '@nestjs/common';
import fc from 'fast-check';
import { Field, Optional, Serializer, t } from 'tagwire';
import { classTransformer } from 'tagwire/class-transformer';
import { writeArray, writeLines } from 'tagwire/stream';
import { onBothPlatforms } from '../support/nest.js';

export interface Seed {
  /** Goes in every column that is hidden. */
  secret: string;
  /** The names of a team's members. */
  names: string[];
}

/** A loaded team of some ORM. */
export interface Loaded {
  team: object;
  /** Its members, in the ORM's own container. */
  members: unknown;
  /** Other values that hold the team or its members. */
  others?: unknown[];
}

export interface Fixture {
  Team: new (...parameters: never[]) => object;
  Member: new (...parameters: never[]) => object;
  plant(seed: Seed): Promise<Loaded>;
}

export const api = new Serializer({ plugins: [classTransformer()] });

/** What `stringify` gives, as data. The other engine and `toJSON` must agree with it. */
export function written(value: unknown, options = {}, serializer = api) {
  const data = JSON.parse(serializer.stringify(value, options));
  assert.deepEqual(serializer.toJSON(value as object, options), data);
  return data;
}

const INTERNALS =
  /dataValues|_previous|isNewRecord|_options|uniqno|"__\w+__"|\$__|_doc|\$isNew|__helper|snapshot/;

class MemberView {
  @Field(String) name!: string;
  @Field(String) hash!: string;
}

class TeamView {
  @Field(String) name!: string;
  @Optional() @Field(String) vault?: string;
  @Field([MemberView]) members!: MemberView[];
}

function holding(type, value: unknown): object {
  class Holder {
    @Field(type) value = value;
  }
  return new Holder();
}

class Envelope {
  constructor(readonly content: unknown) {}
  toJSON() {
    return { data: this.content };
  }
}

function placesOf({ Team, Member }: Fixture, { team, members, others = [] }: Loaded): unknown[] {
  return [
    team,
    members,
    ...others,
    holding(Team, team),
    holding([Team], [team]),
    holding(TeamView, team),
    holding([Member], members),
    holding([MemberView], members),
    holding(t.json, { members }),
  ];
}

const WRAPPERS: ((value: unknown) => unknown)[] = [
  (value) => [value],
  (value) => ({ value }),
  (value) => new Map([['value', value]]),
  (value) => new Envelope(value),
  (value) => Object.assign(new (class Page {})(), { value }),
];

const SERIALIZERS = [
  api,
  new Serializer({ plugins: [classTransformer()], compile: false }),
  new Serializer({ plugins: [classTransformer()], naming: 'snake' }),
];

async function outputsOf(value: unknown, serializer: Serializer): Promise<string[]> {
  const later = { value: Promise.resolve(value) };
  return [
    serializer.stringify(value),
    JSON.stringify(serializer.toJSON(value as object)),
    await serializer.stringifyAsync(later),
    JSON.stringify(await serializer.toJSONAsync(later)),
    await text(writeLines(serializer, [value])),
    await text(writeArray(serializer, [value])),
  ];
}

const word = fc.stringMatching(/^[a-z]{6,12}$/);
const seeds = fc.record({
  secret: word.map((each) => `secret${each}`),
  names: fc.array(word, { minLength: 1, maxLength: 3 }),
});

export function itNeverLeaks(fixture: Fixture): void {
  let result: unknown;

  @Controller()
  class Results {
    @Get() get() {
      return result;
    }
  }

  function holds(outputs: (value: unknown, serializer: Serializer) => Promise<string[]>, numRuns: number) {
    const wrappers = fc.array(fc.constantFrom(...WRAPPERS), { maxLength: 2 });
    const property = fc.asyncProperty(
      seeds,
      wrappers,
      fc.nat(SERIALIZERS.length - 1),
      async (seed, wraps, choice) => {
        for (const place of placesOf(fixture, await fixture.plant(seed))) {
          const value = wraps.reduce((inner, wrap) => wrap(inner), place);
          for (const output of await outputs(value, SERIALIZERS[choice])) {
            assert.ok(!output.includes(seed.secret), output);
            assert.doesNotMatch(output, INTERNALS);
            for (const name of seed.names) assert.ok(output.includes(`"${name}"`), output);
          }
        }
      },
    );
    return fc.assert(property, { seed: 14, numRuns, endOnFailure: true });
  }

  it('shows its members and no planted secret, wherever it stands', () => holds(outputsOf, 12));

  onBothPlatforms('as the result of a handler', { controllers: [Results] }, (client) => {
    it('shows its members and no planted secret', () =>
      holds(async (value) => {
        result = value;
        const response = await client.get('/');
        assert.equal(response.status, 200, client.logged.join('\n'));
        return [response.text];
      }, 3));
  });
}
