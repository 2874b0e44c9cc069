// Seeded and quick. `npm run fuzz` runs the same properties with fresh seeds, for as long as asked.
import { describe, it } from 'node:test';
import fc from 'fast-check';
import { groups } from './index';

const RUNS = { classes: 50, 'generated text': 25 };

for (const [group, properties] of Object.entries(groups)) {
  // These make a serializer for each engine themselves.
  if (group === 'classes' && process.env.TAGWIRE_TEST_ENGINE === 'loop') continue;
  describe(`properties: ${group}`, () => {
    for (const [name, property] of Object.entries(properties)) {
      it(name, async () => {
        await fc.assert(property, { seed: 1, numRuns: RUNS[group] ?? 100 });
      });
    }
  });
}
