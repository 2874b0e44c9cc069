import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import {
  Body,
  ClassSerializerInterceptor,
  Controller,
  Get,
  Injectable,
  Module,
  ParseArrayPipe,
  Patch,
  Post,
  Query,
  Scope,
  SerializeOptions,
  UseInterceptors,
  UsePipes,
  ValidationPipe,
} from '@nestjs/common';
import { APP_INTERCEPTOR, APP_PIPE } from '@nestjs/core';
import { IsString } from 'class-validator';
import { map } from 'rxjs';
import { DateFormat, Field, Omit, Serializer, t } from 'tagwire';
import { Serialize, TagwireInterceptor, TagwireModule, TagwirePipe, toHttpException } from 'tagwire/nestjs';
import { create, onBothPlatforms, startUpMistake } from '../../support/nest.js';

class Note {
  @Field() noteText: string = 'a';
  @Omit() secret = 's';
}

@Controller({ scope: Scope.REQUEST })
class Notes {
  constructor(private readonly serializer: Serializer) {}

  @Post('plain') plain(@Body() note: Note) {
    return note;
  }
  @Post('chosen') @UseInterceptors(TagwireInterceptor) @UsePipes(TagwirePipe) chosen(@Body() note: Note) {
    return note;
  }
  @Post('list') @Serialize() list(@Body(new TagwirePipe([Note])) notes: Note[]) {
    return notes;
  }
  @Patch('patch') patch(@Body(new TagwirePipe(t.json)) changes: unknown) {
    try {
      return this.serializer.patch(new Note(), changes);
    } catch (error) {
      throw toHttpException(error);
    }
  }
}

@Injectable()
class Settings {
  createTagwireOptions() {
    return { naming: 'snake' as const };
  }
}
@Module({ providers: [Settings], exports: [Settings] })
class SettingsModule {}
@Module({ controllers: [Notes] })
class NotesModule {}

const useFactory = async (settings: Settings) => settings.createTagwireOptions();
const imports = [
  NotesModule,
  TagwireModule.forRootAsync({ imports: [SettingsModule], inject: [Settings], useFactory }),
];

onBothPlatforms('forRootAsync', { imports }, (client) => {
  test('its options reach the pipe, the interceptor and the injected serializer', async () => {
    assert.equal((await client.post('/plain', { note_text: 'b' })).text, '{"note_text":"b"}');
    assert.equal((await client.post('/chosen', { note_text: 'b' })).text, '{"note_text":"b"}');
    assert.equal((await client.send('PATCH', '/patch', { note_text: 'c' })).text, '{"note_text":"c"}');
    assert.deepEqual((await client.send('PATCH', '/patch', { note_text: 1 })).faults, ['type at note_text']);
  });
});

test('forRootAsync takes a class, or a provider that exists', async () => {
  for (const options of [{ useClass: Settings }, { imports: [SettingsModule], useExisting: Settings }]) {
    const app = await create({ imports: [TagwireModule.forRootAsync(options)] });
    assert.deepEqual(app.get(Serializer).toJSON(new Note()), { note_text: 'a' });
    await app.close();
  }
});

const envelope = { intercept: (_context, next) => next.handle().pipe(map((data) => ({ data }))) };

onBothPlatforms(
  'global: false',
  {
    controllers: [Notes],
    options: { global: false, naming: 'snake' },
    prepare: (app) => app.useGlobalInterceptors(envelope),
  },
  (client) => {
    test('only the handlers that ask are read and written, under the options of the module', async () => {
      assert.deepEqual((await client.post('/plain', { note_text: 1, secret: 2 })).json.data, {
        note_text: 1,
        secret: 2,
      });
      assert.deepEqual((await client.post('/chosen', { note_text: 'b' })).json, { data: { note_text: 'b' } });
      assert.deepEqual((await client.post('/list', [{ note_text: 1 }])).faults, ['type at 0.note_text']);
      assert.deepEqual((await client.post('/list', [{}])).json, { data: [{ note_text: 'a' }] });
    });
  },
);

@Controller()
class Bare {
  @Post() @Serialize({ type: Note }) echo(@Body() note: Note, @Query('n') n: number) {
    return { noteText: note.noteText.repeat(n) };
  }
}
const kebab = new Serializer({ naming: 'kebab' });

onBothPlatforms(
  'no module',
  {
    imports: [],
    controllers: [Bare],
    prepare(app) {
      app.useGlobalPipes(new TagwirePipe({ serializer: kebab }));
      app.useGlobalInterceptors(new TagwireInterceptor({ serializer: kebab }));
    },
  },
  (client) => {
    test('the pipe and the interceptor work by themselves', async () => {
      assert.deepEqual((await client.post('/?n=2', { 'note-text': 'b' })).json, { 'note-text': 'bb' });
      assert.deepEqual((await client.post('/?n=x', {})).json.issues[0].path, ['n']);
    });
  },
);

class Grouped {
  @IsString({ groups: ['strict'] }) name: any;
}
@Controller()
class Groups {
  @Post() take(@Body() body: Grouped) {
    return body;
  }
}

onBothPlatforms(
  "class-validator's options",
  {
    controllers: [Groups],
    options: { validator: { groups: ['strict'], forbidNonWhitelisted: true } },
  },
  (client) => {
    test('they apply', async () => {
      assert.deepEqual((await client.post('/', { name: 1 })).faults, ['validation at name']);
      assert.deepEqual((await client.post('/', { name: 'a', more: 1 })).faults, ['unknown_key at more']);
    });
  },
);

describe('at start-up', () => {
  test('every wrong declaration is listed, with its handler', async () => {
    class Vague {
      @Field() tags!: string[];
    }
    class Dated {
      @DateFormat('YYYY-MM-DD') day!: Date;
    }
    @Controller()
    class Wrong {
      @Post('a') read(@Body() _body: Vague) {}
      @Get('b') @Serialize({ type: [Dated] }) write() {}
      @Get('c') @Serialize({ profile: 'admn' }) profile() {}
      @Get('d') returned(): Dated {
        return new Dated();
      }
      @Get('e') @SerializeOptions({ ignoreDecorators: true }) options() {}
      @Post('f') list(@Body(new ParseArrayPipe({ items: Note })) _notes: Note[]) {}
    }
    const message = await startUpMistake({ controllers: [Wrong] });
    assert.match(message, /Vague\.tags: .*@Field\(\[Item\]\).*\(in Wrong\.read\)/);
    assert.match(message, /Dated\.day: .*yyyy-MM-dd.*\(in Wrong\.write, Wrong\.returned\)/);
    assert.match(message, /unknown profile "admn".*\(in Wrong\.profile\)/);
    assert.match(message, /ignoreDecorators.*\(in Wrong\.options\)/);
    assert.match(message, /use new TagwirePipe\(\[Note\]\) \(in Wrong\.list\)/);
  });

  test('what would convert twice is refused', async () => {
    const pipe = new ValidationPipe({ transform: true });
    @Controller()
    @UseInterceptors(ClassSerializerInterceptor)
    class Twice {
      @Post() take(@Body(pipe) _note: Note) {}
    }
    const reads = /ValidationPipe with `transform`.*remove it/;
    const writes = /ClassSerializerInterceptor.*remove it/;
    assert.match(await startUpMistake({ prepare: (app) => app.useGlobalPipes(pipe) }), reads);
    assert.match(await startUpMistake({ providers: [{ provide: APP_PIPE, useValue: pipe }] }), reads);
    assert.match(
      await startUpMistake({
        providers: [{ provide: APP_INTERCEPTOR, useClass: ClassSerializerInterceptor }],
      }),
      writes,
    );
    const local = await startUpMistake({ controllers: [Twice] });
    assert.match(local, reads);
    assert.match(local, writes);
  });

  test('a second module, a mistyped option and a misused @Serialize are refused', async () => {
    assert.match(
      await startUpMistake({ imports: [TagwireModule.forRoot(), TagwireModule.forRoot()] }),
      /imported twice/,
    );
    assert.match(await startUpMistake({ options: { nameing: 'snake' } as any }), /nameing/);
    assert.throws(() => Serialize(Note as any), /@Serialize takes/);
    assert.throws(() => Serialize({ profil: 'a' } as any), /@Serialize takes/);
    assert.throws(() => Serialize({ type: undefined }), /import cycle/);
  });
});
