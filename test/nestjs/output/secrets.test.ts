// A secret is planted in every sort of hidden field, and looked for in every way out of an HTTP application.
// The folder transports does the same for the other contexts.
import assert from 'node:assert/strict';
import { Readable } from 'node:stream';
import { test } from 'node:test';
import {
  BadRequestException,
  Body,
  Catch,
  ClassSerializerInterceptor,
  Controller,
  ForbiddenException,
  Get,
  Param,
  Post,
  Res,
  Sse,
  UseFilters,
  UseGuards,
  UseInterceptors,
  ValidationPipe,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { Exclude, instanceToPlain, Transform } from 'class-transformer';
import { Length } from 'class-validator';
import { map, of } from 'rxjs';
import { Field, Omit, WriteOnly } from 'tagwire';
import { OmitType, Serialize } from 'tagwire/nestjs';
import { nestVersion, onBothPlatforms } from '../../support/nest.js';

const SECRET = 'hunter2';

class User {
  @Field() @Length(2) name: string = 'shown';
  @Omit() hash = SECRET;
  @WriteOnly() password: string = SECRET;
  @Omit({ except: 'admin' }) email = SECRET;
  @Exclude() pin = SECRET;
}
class Piped extends User {
  pipe() {}
}
class Mapped extends OmitType(User, ['pin']) {}
class Holder {
  constructor(readonly held: unknown) {}
}
class Custom {
  #held = new User();
  toJSON() {
    return { held: this.#held };
  }
  held = [new User()];
}
class Entity {
  held = new User();
  toJSON() {
    return instanceToPlain(this);
  }
}
class Transforming {
  @Transform(({ value }) => instanceToPlain(value)) held: unknown = new User();
}
class Page {
  name = 'shown';
  hash = SECRET;
  async *[Symbol.asyncIterator]() {
    yield { name: 'shown', hash: SECRET };
  }
}

const shapes: Record<string, () => unknown> = {
  instance: () => new User(),
  piped: () => new Piped(),
  mapped: () => new Mapped(),
  list: () => [[new User()]],
  object: () => ({ a: { b: new User() } }),
  holder: () => new Holder(new Holder([new User()])),
  frozen: () => Object.freeze(new Holder(Object.freeze(new User()))),
  custom: () => new Custom(),
  entity: () => new Entity(),
  transforming: () => new Transforming(),
  twice: () => Array(2).fill(new Holder(new User())),
};
const make = (shape) => shapes[shape]!();
const shapeOf = (context) => make(context.switchToHttp().getRequest().params.shape);

const copyDeeply = (value) =>
  typeof value === 'object'
    ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, copyDeeply(item)]))
    : value;
const after = (change) =>
  UseInterceptors({
    intercept: (context, next) => next.handle().pipe(map((value) => change(value, context))),
  });
const refusing = {
  canActivate(context): boolean {
    throw new ForbiddenException({ by: shapeOf(context) });
  },
};

@Catch()
class Sending {
  catch(exception, host) {
    host.switchToHttp().getResponse().status(400).send(exception.getResponse());
  }
}

@Controller()
class Exits {
  @Get('result/:shape') async result(@Param('shape') shape: string) {
    return make(shape);
  }
  @Get('observable/:shape') observable(@Param('shape') shape: string) {
    return of(make(shape));
  }
  @Get('copied/:shape') @after(copyDeeply) copied(@Param('shape') shape: string) {
    return make(shape);
  }
  @Get('added/:shape') @after((data, context) => ({ data, more: shapeOf(context) })) added() {}
  @Get('thrown/:shape') thrown(@Param('shape') shape: string) {
    throw new BadRequestException({ about: make(shape) });
  }
  @Get('filtered/:shape') @UseFilters(Sending) filtered(@Param('shape') shape: string) {
    throw new BadRequestException(make(shape));
  }
  @Get('guarded/:shape') @UseFilters(Sending) @UseGuards(refusing) guarded() {}
  @Sse('events/:shape') events(@Param('shape') shape: string) {
    return of({ data: make(shape) });
  }
  @Get('generator/:shape') async *generator(@Param('shape') shape: string) {
    yield make(shape);
  }
  @Get('stream/:shape') stream(@Param('shape') shape: string) {
    return Readable.from([make(shape)]);
  }
  @Get('own/:shape') own(@Param('shape') shape: string, @Res() response) {
    response.send(make(shape));
  }
  @Get('page') @Serialize({ type: User }) page() {
    return new Page();
  }
  @Get('invalid') invalid() {
    throw new BadRequestException({ user: Object.assign(new User(), { name: ['shown'] }) });
  }
  @Post('refused') refused(@Body() _user: User) {}
}

const exits = [
  'result',
  'observable',
  'copied',
  'added',
  'thrown',
  'filtered',
  'guarded',
  'events',
  'middleware',
  'own',
];

function withMiddleware(app) {
  app.use((request, _response, next) => {
    const [, shape] = /^\/middleware\/(\w+)/.exec(request.url) ?? [];
    next(shape && new ForbiddenException({ by: make(shape) }));
  });
}

function withNestsOwn(app) {
  withMiddleware(app);
  const exceptionFactory = (errors) => new BadRequestException(errors);
  app.useGlobalPipes(
    new ValidationPipe({ transform: true, validationError: { target: true }, exceptionFactory }),
  );
  app.useGlobalInterceptors(new ClassSerializerInterceptor(app.get(Reflector)));
}

const applications = {
  'the module': { prepare: withMiddleware },
  gradual: { options: { gradual: true }, prepare: withMiddleware },
  "gradual, with Nest's own": { options: { gradual: true, onDifference() {} }, prepare: withNestsOwn },
};

for (const [title, recipe] of Object.entries(applications)) {
  onBothPlatforms(`hidden fields under ${title}`, { controllers: [Exits], ...recipe }, (client) => {
    async function assertHidden(path) {
      const { text } = await client.get(path);
      assert.ok(text.includes('shown') && !text.includes(SECRET), `${path}: ${text}`);
    }

    for (const exit of exits) {
      test(`none is in the answer: ${exit}`, async () => {
        for (const shape of Object.keys(shapes)) await assertHidden(`/${exit}/${shape}`);
      });
    }

    test('nor in a stream', async () => {
      for (const path of Object.keys(shapes).flatMap((shape) => [
        `/generator/${shape}`,
        `/stream/${shape}`,
      ])) {
        // Under gradual, a Nest that streams no objects may still send `{}` or fail, as it does without the module.
        if (nestVersion >= 12 || !('options' in recipe)) await assertHidden(path);
        else assert.doesNotMatch((await client.get(path)).text, new RegExp(SECRET), path);
      }
    });

    test('nor in an iterable that has a type, an instance that is not valid, or a refusal', async () => {
      await assertHidden('/page');
      await assertHidden('/invalid');
      const { status, text } = await client.post('/refused', { name: 'a', password: SECRET });
      assert.deepEqual([status, text.includes(SECRET)], [400, false]);
    });
  });
}
