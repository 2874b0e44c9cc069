// The module's options for classes that only other libraries decorate.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Body, Controller, Post, ValidationPipe } from '@nestjs/common';
import { ApiProperty, PartialType } from '@nestjs/swagger';
import { Exclude, Expose, Type } from 'class-transformer';
import { IsString, ValidateNested } from 'class-validator';
import { Field, Serializable } from 'tagwire';
import { onBothPlatforms, startUpMistake } from '../../support/nest.js';

// With `declare`, a property leaves no trace on an instance, as below ES2022.
class Owner {
  @ApiProperty() declare name: string;
}
class Article {
  @IsString() declare id: string;
  @ApiProperty() declare title: string;
  @ApiProperty() declare tags: string[];
  @ApiProperty() declare owner: Owner;
  declare state: string;
  static _OPENAPI_METADATA_FACTORY = () => ({ state: { required: true, type: () => String } });
}
class Changes extends PartialType(Article) {}

@Controller()
class Posts {
  @Post() add(@Body() post: Article) {
    return { ...post };
  }
  @Post('changes') change(@Body() changes: Changes) {
    return { ...changes };
  }
}

onBothPlatforms('whitelist: false', { controllers: [Posts], options: { whitelist: false } }, (client) => {
  test('properties that only swagger knows of arrive', async () => {
    const post = { id: 'p', title: 'T', tags: ['a'], owner: { name: 'Kit' }, state: 'draft' };
    assert.deepEqual((await client.post('/', post)).json, post);
    assert.deepEqual((await client.post('/changes', post)).json, post);
    assert.deepEqual((await client.post('/', { id: 'p' })).json, { id: 'p' });
  });
});

const forbidding = { validator: { forbidNonWhitelisted: true } };

onBothPlatforms('forbidNonWhitelisted', { controllers: [Posts], options: forbidding }, (client) => {
  test("the module's own whitelist is enough for it", async () => {
    assert.equal((await client.post('/', { id: 'p' })).status, 201);
    assert.deepEqual((await client.post('/', { id: 'p', extra: 1 })).faults, ['unknown_key at extra']);
  });
});

class Profile {
  @Expose() id!: number;
  @Type(() => Number) rank!: number;
  @Expose() @IsString() name!: string;
}
class Order {
  @ValidateNested() buyer!: Profile | null;
}
class Unseen {
  @IsString() declare name: string;
  declare note: string;
  @Exclude() declare role: string;
}
class Declared {
  @Field() declare name: string;
  declare note: string;
}
class Whole {
  @Field() name!: string;
}

@Controller()
class Profiles {
  @Post('profile') profile(@Body() body: Profile) {
    return { ...body };
  }
  @Post('order') order(@Body() _body: Order) {}
  @Post('unseen') unseen(@Body() body: Unseen) {
    return { ...body };
  }
  @Post('declared') declared(@Body() _body: Declared) {}
  @Post('whole') whole(@Body() body: Whole) {
    return body;
  }
}

onBothPlatforms('the whitelist', { controllers: [Profiles] }, (client) => {
  test("class-transformer's decorators alone let input set nothing", async () => {
    assert.deepEqual((await client.post('/profile', { id: 1, rank: 2, name: 'a' })).json, { name: 'a' });
  });

  test('an object whose class is erased cannot pass it', async () => {
    assert.deepEqual((await client.post('/order', { buyer: { id: 1 } })).faults, ['custom at buyer']);
    assert.equal((await client.post('/order', { buyer: {} })).status, 201);
  });

  test('it is no option of class-validator', async () => {
    assert.match(
      await startUpMistake({ options: { validator: { whitelist: true } as never } }),
      /move it out of `validator`/,
    );
  });
});

const askingForAll = {
  'whitelist: false': { options: { whitelist: false } },
  'a ValidationPipe with no whitelist': {
    options: { gradual: true },
    prepare(app) {
      Serializable()(Unseen);
      app.useGlobalPipes(new ValidationPipe({ transform: true }));
    },
  },
};

for (const [title, recipe] of Object.entries(askingForAll)) {
  onBothPlatforms(
    `a property that leaves no trace, under ${title}`,
    { controllers: [Profiles], ...recipe },
    (client) => {
      test("its key is kept, or refused where tagwire's decorators declare the fields", async () => {
        const body = { name: 'a', note: 'b' };
        assert.deepEqual((await client.post('/unseen', { ...body, role: 'admin', toString: 1 })).json, body);
        const { status, text } = await client.post('/declared', body);
        assert.deepEqual([status, /note/.test(text)], [400, true]);
      });

      test('a class that shows all its properties drops an unknown key', async () => {
        assert.deepEqual((await client.post('/whole', { name: 'a', note: 'b' })).json, { name: 'a' });
      });
    },
  );
}
