import { type Contender, withNativeText } from './contender';

/** `JSON.parse` and `JSON.stringify` alone, on plain data. */
export const bare: Contender = {
  jobs: ['stringify', 'parse', 'parseBytes'],
  isFloor: true,
  callsFor: () => withNativeText({ read: (data) => data, write: (value) => value }),
};
