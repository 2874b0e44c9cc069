// The classes of random schemas, against Ajv.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Ajv2020 } from 'ajv/dist/2020';
import addFormats from 'ajv-formats';
import { Instances, type Schema } from './support/instances';
import { Project } from './support/project';
import { Random, SEED } from './support/random';
import { randomSchemas } from './support/schemas';

const COUNT = 300;

const $defs = randomSchemas(new Random(SEED), COUNT);
// Each schema has a line of its own, so that the summary says which have something unchecked.
const lines = Object.entries($defs).map(([name, schema]) => `"${name}": ${JSON.stringify(schema)}`);
const project = new Project({ 'random.json': `{ "$defs": {\n${lines.join(',\n')}\n} }` });
const summary = project.generate('from-openapi', 'random.json');
const listed = new Set(
  Array.from(summary.matchAll(/^random\.json:(\d+):/gm), ([, line]) => `S${Number(line) - 2}`),
);

function reachesListed(name: string): boolean {
  const reached = new Set([name]);
  for (const each of reached)
    for (const [, other] of JSON.stringify($defs[each]).matchAll(/\$defs\/(\w+)/g)) reached.add(other);
  return [...reached].some((each) => listed.has(each));
}

const ajv = new Ajv2020({ strict: false, ownProperties: true });
addFormats(ajv);
ajv.addSchema({ $defs }, 'random');

for (const convention of ['legacy', 'standard'] as const)
  test(`what Ajv takes comes back equal, and the rest is refused unless it is listed (${convention} decorators)`, async () => {
    const api = await project.load(convention);
    const instances = new Instances({ $defs }, new Random(SEED));
    const counts = { read: 0, refused: 0 };
    const faults = new Map<string, { fault: string; text: string; schema: string }>();
    for (const [name, schema] of Object.entries<Schema>($defs)) {
      const validate = ajv.compile({ $ref: `random#/$defs/${name}` });
      for (let round = 0; round < 60; round++) {
        const value = instances.of([schema]);
        const text = JSON.stringify(value);
        const result =
          round % 2
            ? api.serializer.safeParse(api[name], text)
            : api.serializer.safeFromJSON(api[name], value);
        const report = (fault: string) => faults.set(name, { fault, text, schema: JSON.stringify(schema) });
        if (!validate(value)) {
          if (!result.ok) counts.refused++;
          else if (!reachesListed(name)) report('accepted');
        } else if (!result.ok) report(result.error.message);
        else {
          counts.read++;
          assert.deepEqual(
            JSON.parse(api.serializer.stringify(result.value, { type: api[name] })),
            value,
            name,
          );
        }
      }
    }
    assert.deepEqual([...faults].slice(0, 8), []);
    assert.ok(counts.read > COUNT * 10 && counts.refused > COUNT * 10, JSON.stringify(counts));
  });
