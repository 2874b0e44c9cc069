// A user's `toJSON()` may move a relation to a key of its own making, where only its values tell what it was.
import type { Properties } from '../json/values.js';
import { type Orm, ormOf, unwrapRelation } from './shapes.js';

/** How well an object's keys and scalars agree with an entity's. Above 0, it may have been made from that. */
function likeness(shown: Properties, entity: Properties, orm: Orm): number {
  const columns = orm.columns(entity);
  let score = 0;
  for (const [key, value] of Object.entries(shown)) {
    const isColumn = Object.hasOwn(columns, key);
    if (!isColumn && !(key in entity)) score -= 0.5;
    if (!isColumn || typeof value === 'object') continue;
    const own = orm.read(entity, key);
    if (typeof own !== typeof value) continue;
    if (own !== value && key === orm.primaryKey(entity)) return 0;
    score += own === value ? 1 : -1;
  }
  return score;
}

/** What an entity's relations hold: an entity, or a list of them. */
function relationsOf(entity: Properties, orm: Orm): unknown[] {
  return Object.keys(orm.columns(entity)).map((property) => unwrapRelation(orm.read(entity, property)));
}

/** The relation that `shown`, a plain object or a list of them, was most likely made from. */
export function findRelation(shown: unknown, entity: Properties, orm: Orm): unknown {
  const sample = [shown].flat()[0];
  if (typeof sample !== 'object' || sample === null) return undefined;
  let best: unknown;
  // It may as well be the entity's own data, in a wrapper.
  let bestScore = Math.max(0, likeness(sample as Properties, entity, orm));
  for (const relation of relationsOf(entity, orm)) {
    for (const candidate of [relation].flat()) {
      const score = ormOf(candidate) ? likeness(sample as Properties, candidate as Properties, orm) : 0;
      if (score <= bestScore) continue;
      bestScore = score;
      best = Array.isArray(shown) ? [relation].flat() : candidate;
    }
  }
  return best;
}
