import { type Contender, jobs } from './contender';

// Each is loaded only in its own process.
const loaders = {
  'hand-written': () => require('./hand-written').handWritten,
  tagwire: () => ({ ...require('./tagwire').tagwire({}), jobs }),
  'tagwire-bound': () => ({ ...require('./tagwire').tagwire({}, true), jobs: ['toJSON', 'fromJSON'] }),
  'tagwire-loop': () => require('./tagwire').tagwire({ compile: false }),
  'class-transformer': () => require('./class-transformer').classTransformer,
  'class-transformer-only': () => require('./class-transformer').classTransformerOnly,
  zod: () => require('./zod').zod,
  'zod-compiled': () => require('./zod').zodCompiled,
  typia: () => require('./typia').typia(),
  sury: () => require('./sury').sury(),
  'fast-json-stringify': () => require('./fast-json-stringify').fastJsonStringify,
  bare: () => require('./bare').bare,
} satisfies Record<string, () => Contender>;

export const contenderNames = Object.keys(loaders);

export function loadContender(name: string | undefined): Contender {
  return loaders[name as keyof typeof loaders]();
}
