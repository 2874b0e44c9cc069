import assert from 'node:assert/strict';
import { before, test } from 'node:test';
import {
  Body,
  Controller,
  Get,
  NotFoundException,
  Param,
  Patch,
  Post,
  Query,
  SerializeOptions,
  StreamableFile,
} from '@nestjs/common';
import {
  ApiBody,
  ApiConsumes,
  ApiExtraModels,
  ApiNotFoundResponse,
  ApiOkResponse,
  ApiOperation,
  ApiProperty,
  ApiPropertyOptional,
  ApiQuery,
  ApiSchema,
  DocumentBuilder,
  getSchemaPath,
  SwaggerModule,
} from '@nestjs/swagger';
import { Exclude, Expose } from 'class-transformer';
import { IsArray, IsString, MaxLength } from 'class-validator';
import {
  DateFormat,
  Embedded,
  Enum,
  Field,
  JsonName,
  Nullable,
  Omit,
  Optional,
  ReadOnly,
  t,
  WriteOnly,
} from 'tagwire';
import { PartialType, Serialize, TagwirePipe } from 'tagwire/nestjs';
import { createOpenApiDocument } from 'tagwire/nestjs/swagger';
import { onBothPlatforms } from '../../support/nest.js';
import { assertValidDocument, bodySchema, fits, responseSchema } from '../../support/openapi.js';

enum Level {
  Low,
  High,
}

class Address {
  @Field() city!: string;
}
class Stamps {
  @ApiProperty({ description: 'When it was made.' }) @JsonName('made_at') @DateFormat('unix') made: Date =
    new Date(0);
}
class User {
  @ReadOnly() id: number = 1;
  @ApiProperty({ description: 'As on the passport.', example: 'Kit' })
  @JsonName('full_name')
  @MaxLength(20)
  name: string = 'Kit';
  @ApiProperty({ enum: ['low', 'high'], enumName: 'Level', default: Level.Low })
  @Enum(Level, { names: 'lower' })
  level = Level.Low;
  @Nullable(Address) home: Address | null = null;
  @Field([() => User]) friends: User[] = [];
  @Embedded() stamps: Stamps = new Stamps();
  @ApiProperty() @WriteOnly() password!: string;
  @ApiProperty() @Omit({ except: 'admin' }) email: string = 'kit@example.com';
}
class UserChanges extends PartialType(User) {}

class Filter {
  @ApiPropertyOptional({ description: 'Page size.' }) @JsonName('per_page') perPage: number = 20;
  @Enum(Level, { names: 'lower' }) level!: Level;
  @Optional() @Field() near?: Address;
}

@ApiSchema({ name: 'Label' })
class Tag {
  @ApiProperty() @IsString() text: string = 'a';
}
class Article {
  @ApiProperty({ type: [Tag] }) @IsArray() tags: Tag[] = [new Tag()];
  @ApiProperty({ enum: ['draft', 'live'] }) state: string = 'draft';
  @ApiProperty() @Exclude() token: string = 't';
  @ApiProperty() @Expose({ groups: ['staff'] }) views: number = 3;
}
class Problem {
  @ApiProperty() statusCode!: number;
}
class Upload {
  @Field() copies!: number;
  @ApiProperty({ type: 'string', format: 'binary' }) @Omit() file: unknown;
}
class Avatar {
  @ApiProperty({ type: 'string', format: 'binary' }) picture: unknown;
}
// As below ES2022, where a property leaves no trace, and as the Nest CLI's plugin describes a class.
class Traceless {
  @ApiProperty() declare title: string;
  declare state: string;
  static _OPENAPI_METADATA_FACTORY() {
    return {
      state: { required: true, enum: { Draft: 'draft' }, type: () => String, description: 'From a comment.' },
    };
  }
}
class Cat {
  @Field() lives: number = 9;
}
class Event {
  @JsonName('event_id') id: number = 1;
}

const rowOf = (type) => {
  class Row {
    @Field(type) value: unknown = type(1);
  }
  return Row;
};
const [TextRow, NumberRow] = [rowOf(String), rowOf(Number)];
const pets = t.union('kind', { cat: Cat });
const friendly = () =>
  Object.assign(new User(), { friends: [new User()], home: Object.assign(new Address(), { city: 'A' }) });
const profile = (context) => context.switchToHttp().getRequest().headers['x-role'];

@Controller()
@ApiExtraModels(Event)
class Api {
  @Post('users') @ApiOperation({ operationId: 'own' }) create(@Body() user: User): User {
    return user;
  }
  @Patch('users/:id') change(@Param('id') _id: number, @Body() _changes: UserChanges) {}
  @Get('users') @ApiOkResponse({ type: [User], description: 'All.' }) async list(@Query() _filter: Filter) {
    return [friendly()];
  }
  @Get('role') @Serialize({ type: User, profile, profiles: ['default', 'admin'] }) role() {
    return friendly();
  }
  @Get('page')
  @ApiOkResponse({ schema: { type: 'object', properties: { data: { $ref: getSchemaPath(User) } } } })
  @ApiNotFoundResponse({ type: Problem })
  @ApiQuery({ name: 'cursor', description: 'Where to go on.', required: false })
  page(@Query('size') size?: number, @Query('cursor') _cursor?: bigint) {
    if (size === 0) throw new NotFoundException();
    return { data: friendly() };
  }
  @Post('addresses') addresses(@Body(new TagwirePipe([Address])) _list: Address[]) {}
  @Post('members') members(@Body('home') _home: Address, @Body('note') _note: string) {}
  @Post('by-hand') @ApiBody({ schema: { type: 'object', description: 'Mine.' } }) byHand(
    @Body() _home: Address,
  ) {}
  @Post('upload') @ApiConsumes('multipart/form-data') upload(@Body() _upload: Upload) {}
  @Post('avatar') @ApiBody({ type: Avatar }) avatar(@Body() _home: Address) {}
  @Get('traceless')
  @ApiQuery({ name: 'level', enum: ['low', 'high'], enumName: 'Level' })
  traceless(): Traceless {
    return Object.assign(new Traceless(), { title: 'a', state: 'draft' });
  }
  @Get('article') @ApiOkResponse({ type: Article }) article() {
    return new Article();
  }
  @Get('staff') @SerializeOptions({ type: Article, groups: ['staff'] }) staff() {
    return new Article();
  }
  @Get('text-row') @Serialize({ type: TextRow }) textRow() {
    return new TextRow();
  }
  @Get('number-row') @Serialize({ type: NumberRow }) numberRow() {
    return new NumberRow();
  }
  @Get('pets') @Serialize({ type: [pets] }) pets() {
    return [new Cat()];
  }
  @Get('file') file(): StreamableFile {
    return new StreamableFile(Buffer.from('a'));
  }
}

class Base {
  @Get() one(): User {
    return friendly();
  }
}
@Controller('admin')
@Serialize({ profile: 'admin' })
class Admin extends Base {}
@Controller('public')
class Public extends Base {}

const config = () => new DocumentBuilder().setTitle('Test');
const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
let early: unknown;
function prepare(app) {
  early = createOpenApiDocument(app, config().build());
}

onBothPlatforms('the OpenAPI document', { controllers: [Api, Admin, Public], prepare }, (client) => {
  let document: any;
  let schemas: any;
  before(() => {
    document = createOpenApiDocument(client.app, config().build());
    schemas = document.components.schemas;
  });

  test('it is valid in 3.0 and 3.1, the same before start-up, and leaves no trace', async () => {
    await assertValidDocument(document);
    await assertValidDocument(createOpenApiDocument(client.app, config().setOpenAPIVersion('3.1.0').build()));
    assert.deepEqual(early, document);
    assert.doesNotMatch(
      JSON.stringify([document, SwaggerModule.createDocument(client.app, config().build())]),
      /tagwire/,
    );
  });

  test('uses of a class that differ are named apart, and identical ones are shared', () => {
    assert.deepEqual(Object.keys(schemas).sort(), [
      'Address',
      'Article',
      'ArticleStaff',
      'Avatar',
      'Cat',
      'Event',
      'InvalidInput',
      'Label',
      'Level',
      'Problem',
      'Row',
      'Row2',
      'Traceless',
      'Upload',
      'User',
      'UserAdmin',
      'UserChanges',
      'UserInput',
    ]);
    assert.deepEqual(
      [responseSchema(document, '/admin'), responseSchema(document, '/public')],
      [ref('UserAdmin'), ref('User')],
    );
    assert.deepEqual(responseSchema(document, '/role'), { anyOf: [ref('User'), ref('UserAdmin')] });
    assert.deepEqual(bodySchema(document, '/users'), ref('UserInput'));
    assert.deepEqual(schemas.UserAdmin.properties.friends.items, ref('UserAdmin'));
  });

  test('it shows wire names, flattened fields and enum names, input apart from output', () => {
    assert.deepEqual(Object.keys(schemas.User.properties), [
      'id',
      'full_name',
      'level',
      'home',
      'friends',
      'made_at',
    ]);
    assert.deepEqual(Object.keys(schemas.UserInput.properties), [
      'full_name',
      'level',
      'home',
      'friends',
      'made_at',
      'password',
    ]);
    assert.deepEqual([schemas.UserInput.required, schemas.UserChanges.required], [['password'], undefined]);
    assert.deepEqual(schemas.Level.enum, ['low', 'high']);
    assert.deepEqual(Object.keys(schemas.Event.properties), ['event_id']);
  });

  test("what swagger's decorators say is kept, unless it would mislead", () => {
    const name = {
      type: 'string',
      maxLength: 20,
      default: 'Kit',
      description: 'As on the passport.',
      example: 'Kit',
    };
    assert.deepEqual(schemas.UserInput.properties.full_name, name);
    assert.deepEqual(schemas.UserChanges.properties.full_name.description, name.description);
    assert.match(schemas.User.properties.made_at.description, /^When it was made\./);
    assert.deepEqual(schemas.User.properties.level, ref('Level'));
    assert.deepEqual(schemas.Article, {
      type: 'object',
      properties: {
        tags: { type: 'array', items: ref('Label') },
        state: { type: 'string', enum: ['draft', 'live'] },
      },
      required: ['tags', 'state'],
    });
    assert.deepEqual(schemas.Traceless.properties.state, {
      type: 'string',
      enum: ['draft'],
      description: 'From a comment.',
    });
    assert.deepEqual(bodySchema(document, '/avatar'), ref('Avatar'));
    assert.equal(document.paths['/users'].post.operationId, 'own');
    assert.equal(document.paths['/users'].get.responses[200].description, 'All.');
    assert.deepEqual(responseSchema(document, '/page').properties.data, ref('User'));
    assert.deepEqual(responseSchema(document, '/page', 'get', 404), ref('Problem'));
    assert.equal(bodySchema(document, '/by-hand').description, 'Mine.');
    assert.equal(document.paths['/file'].get.responses[200].content, undefined);
  });

  test('bodies of every shape are described', () => {
    assert.deepEqual(bodySchema(document, '/addresses'), { type: 'array', items: ref('Address') });
    assert.deepEqual(bodySchema(document, '/members'), {
      type: 'object',
      properties: { home: ref('Address'), note: { type: 'string' } },
      required: ['home'],
    });
    assert.deepEqual(bodySchema(document, '/upload', 'post', 'multipart/form-data'), ref('Upload'));
    assert.deepEqual(schemas.Upload.properties.file, { type: 'string', format: 'binary' });
  });

  test('parameters have their wire names', () => {
    assert.deepEqual(document.paths['/users'].get.parameters, [
      {
        name: 'per_page',
        in: 'query',
        required: false,
        description: 'Page size.',
        schema: { type: 'number', default: 20 },
      },
      { name: 'level', in: 'query', required: true, schema: { type: 'string', enum: ['low', 'high'] } },
      {
        name: 'near',
        in: 'query',
        required: false,
        style: 'deepObject',
        explode: true,
        schema: ref('Address'),
      },
    ]);
    const [size, cursor] = document.paths['/page'].get.parameters;
    assert.deepEqual([size.name, size.required, cursor.description], ['size', false, 'Where to go on.']);
    assert.deepEqual(document.paths['/users/{id}'].patch.parameters, [
      { name: 'id', in: 'path', required: true, schema: { type: 'number' } },
    ]);
  });

  test('real responses fit it', async () => {
    for (const path of [
      '/users?level=low',
      '/role',
      '/page',
      '/article',
      '/staff',
      '/traceless',
      '/text-row',
      '/number-row',
      '/pets',
      '/admin',
      '/public',
    ]) {
      const { json } = await client.get(path);
      assert.ok(fits(document, responseSchema(document, path.split('?')[0]), json), path);
    }
    assert.equal(fits(document, ref('User'), (await client.get('/admin')).json), false);
    assert.ok(
      fits(
        document,
        responseSchema(document, '/users', 'post', 400),
        (await client.post('/users', { friends: [{}] })).json,
      ),
    );
  });

  test('it accepts the bodies that the server accepts', async () => {
    const password = 'p';
    for (const body of [
      { password },
      {},
      { password, home: null },
      { password, home: {} },
      { password, level: 0 },
      { password, level: 'high' },
      { password, full_name: 'x'.repeat(21) },
    ]) {
      const { status } = await client.post('/users', body);
      assert.equal(
        fits(document, bodySchema(document, '/users'), body),
        status === 201,
        JSON.stringify(body),
      );
    }
  });
});
