// What a call's options cost, on a class so small that nothing else hides it.
import { Serializer, type WriteOptions } from 'tagwire';
import { type Duel, runDuels } from '../support/duel';
import { flatData } from '../workloads/flat/data';
import { writeProfile } from '../workloads/flat/hand-written';
import { Profile } from '../workloads/flat/model';
import { series } from '../workloads/workload';

const serializer = new Serializer({ naming: 'snake', profiles: { v1: {}, admin: {} } });
const against = 'the call without';

// `options` makes a new object for each call, as a literal in a program does.
function reading(options: () => WriteOptions): Duel {
  const inputs = series(32, flatData);
  return {
    against,
    limit: 2,
    sides: () => ({
      ours: { inputs, run: (data) => serializer.fromJSON(Profile, data, options()) },
      theirs: { inputs, run: (data) => serializer.fromJSON(Profile, data) },
    }),
  };
}

function writing(options: () => WriteOptions, differs = false): Duel {
  return {
    against,
    limit: 2,
    differs,
    sides() {
      const inputs = series(32, (index) => serializer.fromJSON(Profile, flatData(index)));
      return {
        ours: { inputs, run: (value) => serializer.toJSON(value, options()) },
        theirs: { inputs, run: (value) => serializer.toJSON(value) },
      };
    },
  };
}

runDuels(__filename, {
  'fromJSON with partial': reading(() => ({ partial: true })),
  'fromJSON with groups': reading(() => ({ groups: ['admin'] })),
  'fromJSON with unknownKeys': reading(() => ({ unknownKeys: 'reject' })),
  'toJSON with partial': writing(() => ({ partial: true })),
  'toJSON with groups': writing(() => ({ groups: ['admin'] })),
  'toJSON with two profiles': writing(() => ({ profile: ['v1', 'admin'] })),
  'stringify with indent': {
    against: 'a mapper and `JSON.stringify`',
    limit: 1.5,
    sides() {
      const inputs = series(32, (index) => serializer.fromJSON(Profile, flatData(index)));
      return {
        ours: { inputs, run: (value) => serializer.stringify(value, { indent: 2 }) },
        theirs: { inputs, run: (value) => JSON.stringify(writeProfile(value), undefined, 2) },
      };
    },
  },
  'toJSON with pick': writing(() => ({ pick: ['id', 'user_name', 'email'] }), true),
});
