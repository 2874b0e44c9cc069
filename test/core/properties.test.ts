// Seeded and quick. `npm run fuzz` runs the same properties with fresh seeds, for as long as asked.
import { describe, it } from 'node:test';
import fc from 'fast-check';
import { groups } from '../properties';

for (const [group, properties] of Object.entries(groups)) {
  describe(`properties: ${group}`, () => {
    for (const [name, property] of Object.entries(properties)) {
      it(name, async () => {
        await fc.assert(property, { seed: 1, numRuns: group === 'classes' ? 50 : 100 });
      });
    }
  });
}
