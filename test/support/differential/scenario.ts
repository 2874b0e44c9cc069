// One generated application: its classes, its handlers, where its pipe and interceptor stand, and what it is asked.
import { ConflictException, type ValidationError, type ValidationPipeOptions } from '@nestjs/common';
import type { ClassTransformOptions } from 'class-transformer';
import { type Dto, makeDtos, type Property } from './classes.js';
import { Dice } from './dice.js';
import { Handlers, type Question } from './handlers.js';
import { PREAMBLE } from './properties.js';

export const SECRET = 'a hash';

const PIPE_PLACES = ['global', 'provider', 'controller', 'handler', 'parameter', 'subclass'] as const;
const INTERCEPTOR_PLACES = ['global', 'provider', 'controller', 'handler', 'nowhere'] as const;

const treeOf = (errors: ValidationError[] = []) =>
  errors.map(({ property, constraints, children }) => ({
    property,
    constraints,
    children: treeOf(children),
  }));
const exceptionFactory = (errors: ValidationError[]) => new ConflictException({ errors: treeOf(errors) });

const PIPE_OPTIONS: ValidationPipeOptions[] = [
  { transform: true, whitelist: true },
  {},
  { transform: true },
  { transform: true, whitelist: true, forbidNonWhitelisted: true },
  { whitelist: true },
  { transform: true, whitelist: true, transformOptions: { enableImplicitConversion: true } },
  { transform: true, transformOptions: { excludeExtraneousValues: true, exposeDefaultValues: true } },
];
const RARER_PIPE_OPTIONS: ValidationPipeOptions[] = [
  { stopAtFirstError: true },
  { skipMissingProperties: true },
  { groups: ['create'], always: true },
  { errorHttpStatusCode: 422 },
  { disableErrorMessages: true },
  { forbidUnknownValues: true },
  { transformOptions: { groups: ['admin'], version: 1 } },
];
const DEFAULTS: ClassTransformOptions[] = [
  { groups: ['me'] },
  { strategy: 'excludeAll' },
  { excludePrefixes: ['_'] },
];

export interface Scenario {
  seed: number;
  pipe: { place: (typeof PIPE_PLACES)[number]; options: ValidationPipeOptions };
  interceptor: { place: (typeof INTERCEPTOR_PLACES)[number]; options?: ClassTransformOptions };
  nested: 'always' | 'declared';
  dtos: Dto[];
  /** A module whose `make(kit)` declares the classes afresh, and gives the controller. */
  source: string;
  questions: Question[];
}

/** The scenario, with other source for some properties. */
export function edited(scenario: Scenario, edit: (property: Property, dto: Dto) => string): Scenario {
  let { source } = scenario;
  const dtos = scenario.dtos.map((dto) => {
    let text = dto.source;
    const own = dto.own.map((property) => {
      const changed = edit(property, dto).trim();
      text = text.replace(property.source.trim(), () => changed);
      return { ...property, source: changed };
    });
    source = source.replace(dto.source, () => text);
    return { ...dto, own, source: text };
  });
  return { ...scenario, dtos, source };
}

/** Places and the usual options go round with the seed, so that a few seeds in a row meet them all. */
export function makeScenario(seed: number): Scenario {
  const dice = new Dice(seed);
  const dtos = makeDtos(dice, 7);
  const place = INTERCEPTOR_PLACES[seed % INTERCEPTOR_PLACES.length];
  const interceptor = {
    place,
    options: place !== 'nowhere' && dice.oneIn(4) ? dice.pick(DEFAULTS) : undefined,
  };
  const handlers = new Handlers(dice);
  for (const dto of dtos) {
    // Reading a class whose properties have no decorator stops start-up.
    const isReadable = dtos
      .filter(({ name }) => dto.uses.includes(name))
      .every(
        ({ properties }) => !properties.length || properties.some(({ source }) => /@[cv]\./.test(source)),
      );
    if (isReadable) handlers.addInputs(dto);
    handlers.addOutputs(dto);
    if (isReadable) handlers.addEcho(dto);
    // Under 'excludeAll', stock Nest empties all that an interceptor makes.
    if (interceptor.options?.strategy !== 'excludeAll') handlers.addIntercepted(dto);
  }
  handlers.addLoneParameters();

  const source = `${PREAMBLE}
import * as n from '@nestjs/common';
import { map, of } from 'rxjs';
import * as w from 'tagwire';
export function make(kit) {
class Account { @v.Allow() id = 1; @kit.hide hash = '${SECRET}'; }
class Envelope { constructor(public data) {} }
class Session { by = new Account(); toJSON() { return c.instanceToPlain(this); } }
${dtos.map((dto) => `@kit.onClass ${dto.source}`).join('\n')}
@n.Controller({ scope: n.Scope.${dice.oneIn(5) ? 'REQUEST' : 'DEFAULT'} }) @kit.onController class Api {
${handlers.sources.join('\n')}
}
return Api;
}`;
  const options = Object.assign(
    {},
    PIPE_OPTIONS[seed % PIPE_OPTIONS.length],
    ...dice.some(RARER_PIPE_OPTIONS, 8),
    dice.oneIn(3) && { exceptionFactory, disableErrorMessages: false },
  );
  return {
    seed,
    pipe: { place: PIPE_PLACES[seed % PIPE_PLACES.length], options },
    interceptor,
    nested: dice.pick(['always', 'declared'] as const),
    dtos,
    source,
    questions: handlers.questions,
  };
}
