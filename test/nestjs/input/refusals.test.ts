import assert from 'node:assert/strict';
import { test } from 'node:test';
import { BadRequestException, Body, Controller, Post } from '@nestjs/common';
import { IsEmail, IsString } from 'class-validator';
import { Check, Field, serializer, t } from 'tagwire';
import { toValidationErrors } from 'tagwire/class-validator';
import { toHttpException } from 'tagwire/nestjs';
import { decodeError } from '../../support/issues';
import { onBothPlatforms } from '../../support/nest.js';

test("the answer to a broken @Check names the field, which the rule's own words do not", () => {
  class Search {
    @Field(t.int) @Check({ minimum: 1 }) page = 1;
  }
  const answer: any = toHttpException(
    decodeError(() => serializer.fromJSON([Search], [{ page: 0 }])),
  ).getResponse();
  assert.deepEqual(answer.message, ['[0].page: must be at least 1']);
});

class Signup {
  @Field(String)
  @Check({ format: 'email' })
  @Check(async (email) => email !== 'a@b.co' || 'is taken')
  email!: string;
}

@Controller()
class Signups {
  @Post() add(@Body() _signup: Signup) {}
}

onBothPlatforms('a function in @Check', { controllers: [Signups] }, (client) => {
  test('it is awaited, and the answer names its field', async () => {
    assert.equal((await client.post('/', { email: 'c@b.co' })).status, 201);
    assert.deepEqual((await client.post('/', { email: 'a@b.co' })).json.message, ['email: is taken']);
    assert.deepEqual((await client.post('/', { email: 'a' })).json.message, [
      'email: must be an e-mail address',
    ]);
  });
});

class Login {
  @IsEmail() email!: string;
  @IsString() password!: string;
}

@Controller()
class Logins {
  @Post() add(@Body() _login: Login) {}
}

const exceptionFactory = (error) => new BadRequestException({ errors: toValidationErrors(error) });

for (const value of [undefined, false]) {
  const options = { exceptionFactory, validator: { validationError: { value } } };
  onBothPlatforms(
    `a factory that sends the errors, with value: ${value}`,
    { controllers: [Logins], options },
    (client) => {
      test("they hold what those of Nest's pipe would", async () => {
        const { json } = await client.post('/', { email: 'kit', password: 'secret' });
        const constraints = { isEmail: 'email must be an email' };
        assert.deepEqual(json.errors, [
          { ...(value === undefined && { value: 'kit' }), property: 'email', children: [], constraints },
        ]);
      });
    },
  );
}
