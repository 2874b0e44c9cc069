// Stock Nest is the oracle: one generated application answers the same requests with and without the module.
//   DIFFERENTIAL_RUNS=50 DIFFERENTIAL_SEED=1000 npm test -- --quick migrate/differential
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { ValidationPipe } from '@nestjs/common';
import { toValidationErrors } from 'tagwire/class-validator';
import type { Difference, TagwireOptions } from 'tagwire/nestjs';
import {
  type Answer,
  answersOf,
  compile,
  type Stage,
  startUpMistake,
  type Target,
} from '../../support/differential/application.js';
import {
  type Change,
  changesBetween,
  gainsInstance,
  newlySent,
  newlySet,
} from '../../support/differential/changes.js';
import type { Question } from '../../support/differential/handlers.js';
import { edited, makeScenario, type Scenario, SECRET } from '../../support/differential/scenario.js';
import { snapshot } from '../../support/differential/snapshot.js';
import { traded } from '../../support/differential/trade.js';
import type { Platform } from '../../support/nest.js';

const runs = Number(process.env.DIFFERENTIAL_RUNS ?? 2);
let nextSeed = Number(process.env.DIFFERENTIAL_SEED ?? 0);

interface Pair {
  question: Question;
  before: Answer;
  after: Answer;
}

/** Fails with all that it takes to write the case down as a small test. */
function fail(
  { dtos, pipe, interceptor }: Scenario,
  { question, before, after }: Pair,
  fault: string,
): never {
  const { about, path, body = '' } = question;
  const { uses = [] } = dtos.find(({ name }) => question.handler.endsWith(name)) ?? {};
  const classes = dtos.filter(({ name }) => uses.includes(name)).map(({ source }) => source);
  const facts = [{ pipe, interceptor }, { before }, { after }].map(snapshot);
  assert.fail([fault, ...classes, about, `${path} ${body}`, ...facts].join('\n'));
}

/** The module's options that stand for the old pipe's and interceptor's, as the manual gives them. */
function optionsFor({ pipe, interceptor, nested }: Scenario): TagwireOptions {
  const { transform, transformOptions, disableErrorMessages, errorHttpStatusCode, ...others } = pipe.options;
  const {
    exceptionFactory = new ValidationPipe(pipe.options).createExceptionFactory(),
    whitelist = false,
    ...validator
  } = others;
  return {
    transformOptions,
    serializeOptions: interceptor.options,
    exposeEverywhere: false,
    whitelist,
    untyped: 'pass',
    validator: { ...validator, nested },
    exceptionFactory: (error) => exceptionFactory(toValidationErrors(error)),
  };
}

const isAbout = (difference: Difference, { handler }: Question) => difference.handler === `Api.${handler}`;

const differs = ({ before, after, question }: Pair) =>
  changesBetween(before, after, question).length > 0 || gainsInstance(before, after);

function foretells({ direction, kind, path }: Difference, question: Question, change: Change): boolean {
  // A change on the way in comes out of a handler, or of a later pipe, as any kind of change.
  if (question.direction === 'both' || question.about.includes('DefaultValuePipe')) return true;
  // With no ClassSerializerInterceptor, a rehearsal sees the handler's result, and not what an interceptor makes of it.
  if (question.handler.startsWith('intercepted')) return true;
  // Once `gradual` is dropped, such a result is empty as a whole.
  if (question.about.includes('"excludeAll" }) result') && question.about.includes('return { data'))
    return true;
  const isThere = path.every((step, index) => step === '*' || `${step}` === change.path?.[index]);
  return direction === question.direction && kind === change.kind && (isThere || !change.path);
}

/** The scenario, once it has taken the remedy that start-up names for each nested class with no `@Type`. */
async function remedied(scenario: Scenario, target: Target): Promise<Scenario> {
  const stage = { module: { gradual: true }, moved: scenario.dtos.map(({ name }) => name) };
  const mistake = await startUpMistake(scenario, compile(scenario, target), stage);
  if (!mistake) return scenario;
  const changed = edited(scenario, ({ name, source, nested }) =>
    mistake.includes(`.${name}: it has @ValidateNested and no @Type`)
      ? `@c.Type(() => ${nested?.dto.name}) ${source}`
      : source,
  );
  assert.notEqual(changed.source, scenario.source, mistake);
  return remedied(changed, target);
}

async function compareWithStock(t, seed: number, target: Target, platform: Platform): Promise<void> {
  const scenario = await remedied(makeScenario(seed), target);
  const { dtos, questions } = scenario;
  const make = compile(scenario, target);
  const stock = await answersOf(scenario, make, platform, {});
  const differences: Difference[] = [];
  const gradual = { gradual: true, validator: { nested: scenario.nested } };

  async function pairsAt(stage: Stage, code = make): Promise<Pair[]> {
    const answers = await answersOf(scenario, code, platform, stage);
    return questions.map((question, index) => ({ question, before: stock[index], after: answers[index] }));
  }
  function assertHidden(pairs: Pair[]): void {
    for (const pair of pairs) if (pair.after.body.includes(SECRET)) fail(scenario, pair, 'the hash is sent');
  }
  function assertSame(pairs: Pair[]): void {
    for (const pair of pairs)
      if (snapshot(pair.after) !== snapshot(pair.before)) fail(scenario, pair, 'it differs');
  }
  function assertForetold(pairs: Pair[]): void {
    for (const pair of pairs) {
      const told = differences.filter((difference) => isAbout(difference, pair.question));
      for (const change of changesBetween(pair.before, pair.after, pair.question)) {
        if (!told.some((difference) => foretells(difference, pair.question, change)))
          fail(scenario, pair, `${snapshot(change)} is not among ${snapshot(told)}`);
      }
    }
  }

  await t.test('with gradual, every answer is the same', async () => {
    assertSame(await pairsAt({ module: { gradual: true } }));
  });

  await t.test('a rehearsal changes no answer', async () => {
    assertSame(await pairsAt({ module: { ...gradual, onDifference: (it) => differences.push(it) } }));
  });

  await t.test('a class that moves leaves the others alone, and what it hides is never sent', async () => {
    const { name } = dtos[seed % dtos.length];
    const pairs = await pairsAt({ module: gradual, moved: [name, 'Account'] });
    assertHidden(pairs);
    const touched = dtos.filter(({ uses }) => uses.includes(name));
    const others = pairs.filter(
      ({ question }) => !touched.some((dto) => question.handler.endsWith(dto.name)),
    );
    assertSame(others.filter(({ question }) => !/Account|Session/.test(question.about)));
    for (const pair of others.filter(({ question }) => question.handler.startsWith('owned'))) {
      if (pair.after.body !== pair.before.body.replace(`,"hash":"${SECRET}"`, ''))
        fail(scenario, pair, 'the holder is not written as it was');
    }
  });

  const moved = await pairsAt({ module: gradual, moved: dtos.map(({ name }) => name) });
  await t.test('it foretells what moving every class changes', () => assertForetold(moved));

  const dropped = await pairsAt({ module: optionsFor(scenario), moved: ['Account'] });
  await t.test('it foretells what dropping gradual changes', () => {
    // `Account` has traded its decorator for another, which no rehearsal can know.
    const comparable = dropped.filter(({ before }) => !before.body.includes(SECRET));
    // The module's own factory gets paths that begin with the name of a body's member.
    assertForetold(
      comparable.filter(({ question, after }) => !question.handler.startsWith('member') || after.got),
    );
  });
  await t.test('without gradual, what is hidden is never sent', () => assertHidden(dropped));

  const all = ['Account', ...dtos.map(({ name }) => name)];
  const ours = traded(scenario);
  const steps: Record<string, [Scenario, Stage]> = {
    'moving every class': [scenario, { module: gradual, moved: dtos.map(({ name }) => name) }],
    'dropping gradual': [scenario, { module: optionsFor(scenario), moved: ['Account'] }],
    'trading the decorators': [ours, { module: gradual, moved: all }],
    'trading them and dropping gradual': [ours, { module: optionsFor(scenario), moved: all }],
  };
  for (const [step, [stepped, stage]] of Object.entries(steps)) {
    await t.test(`${step} widens no route`, async () => {
      for (const pair of await pairsAt(stage, compile(stepped, target))) {
        const { before, after, question } = pair;
        const sent = question.direction === 'output' ? newlySent(before, after) : [];
        const wider = [...sent, ...newlySet(before, after)];
        if (wider.length) fail(stepped, pair, `it widens by ${wider}`);
      }
    });
  }

  await t.test('it reports no handler that stays the same', () => {
    for (const difference of differences) {
      const pairs = [...moved, ...dropped].filter(({ question }) => isAbout(difference, question));
      // What an echo gets may differ in a way that its result does not show.
      if (
        pairs[0].question.direction === 'both' ||
        difference.handler.includes('intercepted') ||
        pairs.some(differs)
      )
        continue;
      fail(scenario, pairs[0], `${snapshot(difference)} is false`);
    }
  });
}

for (const target of ['ES2021', 'ES2023'] as const) {
  for (const platform of ['express', 'fastify'] as const) {
    describe(`generated applications for ${target}, on ${platform}`, () => {
      for (let run = 0; run < runs; run++) {
        const seed = nextSeed++;
        test(`seed ${seed}`, (t) => compareWithStock(t, seed, target, platform));
      }
    });
  }
}
