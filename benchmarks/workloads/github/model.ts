// The classes are those of the example that `npm start` runs. The peers need their enums as lists.
import { AccountType, Visibility } from '../../../examples/github/common';
import { State } from '../../../examples/github/issues';

export * from '../../../examples/github/common';
export * from '../../../examples/github/issues';
export * from '../../../examples/github/push';

export const accountTypes = Object.values(AccountType);
export const visibilities = Object.values(Visibility);
export const states = Object.values(State);
export const associationNames = [
  'NONE',
  'MANNEQUIN',
  'FIRST_TIMER',
  'FIRST_TIME_CONTRIBUTOR',
  'CONTRIBUTOR',
  'COLLABORATOR',
  'MEMBER',
  'OWNER',
] as const;
