import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Body, Controller, Get, Post, SerializeOptions } from '@nestjs/common';
import { Expose } from 'class-transformer';
import { Field, JsonName, Omit, Serializable, Subtype, t } from 'tagwire';
import { Serialize } from 'tagwire/nestjs';
import { onBothPlatforms } from '../../support/nest.js';

class Author {
  @JsonName('full_name') name: string = 'Kit';
  @Omit({ except: 'admin' }) email: string = 'kit@example.com';
  @Omit({ except: 'payroll' }) salary: number = 5;
}
class Book {
  @Field() title: string = 'Emma';
  @Field() author: Author = new Author();
}
class Link {
  @Field() name: string = 'a';
  @Field(() => Link) next?: Link = this;
}
class Exposed {
  @Expose() name = 'Kit';
  hash = 'secret';
}

@Serializable({ tag: 'kind' })
abstract class Payment {
  @Field(t.decimal()) amount!: string;
}
@Subtype('card')
class Card extends Payment {
  @Field() last4!: string;
}

const query = (name) => (context) => context.switchToHttp().getRequest().query[name];

@Controller()
class Models {
  @Get('books') @Serialize({ profile: query('role'), pick: query('fields') }) books() {
    return [new Book()];
  }
  @Get('link') link() {
    return new Link();
  }
  @Get('checked') @SerializeOptions({ enableCircularCheck: true }) checked() {
    return new Link();
  }
  @Get('exposed') exposed() {
    return new Exposed();
  }
  @Post('pay') pay(@Body() payment: Payment) {
    return { isCard: payment instanceof Card, payment };
  }
}
const controllers = [Models];

for (const gradual of [false, true]) {
  onBothPlatforms(
    `domain models${gradual ? ', under gradual' : ''}`,
    { controllers, options: { gradual } },
    (client) => {
      test('the profiles that a function picks add up', async () => {
        const [{ author }] = (await client.get('/books?role=admin&role=payroll')).json;
        assert.deepEqual(author, { full_name: 'Kit', email: 'kit@example.com', salary: 5 });
      });

      test('a client picks keys, and an unknown or hidden one is its fault', async () => {
        assert.equal((await client.get('/books?fields=title')).text, '[{"title":"Emma"}]');
        for (const fields of ['title,author.full_name', 'title&fields=author.full_name'])
          assert.equal(
            (await client.get(`/books?fields=${fields}`)).text,
            '[{"title":"Emma","author":{"full_name":"Kit"}}]',
          );
        for (const key of ['author.email', 'author.age'])
          assert.deepEqual((await client.get(`/books?fields=${key}`)).faults, [`unknown_key at ${key}`]);
      });

      test('enableCircularCheck leaves a cycle out', async () => {
        assert.equal((await client.get('/link')).status, 500);
        assert.equal((await client.get('/checked')).text, '{"name":"a"}');
      });

      test('a body is read as its subtype, with a decimal as it was spelled', async () => {
        const text = '{"kind":"card","amount":1.10,"last4":"1234"}';
        assert.equal((await client.post('/pay', text)).text, `{"isCard":true,"payment":${text}}`);
        assert.deepEqual((await client.post('/pay', { kind: 'cash' })).faults, ['enum at kind']);
      });
    },
  );
}

onBothPlatforms(
  "the module's defaults for results",
  { controllers, options: { cycles: 'omit', serializeOptions: { strategy: 'excludeAll' } } },
  (client) => {
    test('they hold in every handler', async () => {
      assert.equal((await client.get('/link')).text, '{"name":"a"}');
      assert.equal((await client.get('/exposed')).text, '{"name":"Kit"}');
    });
  },
);
