// One application with nestjs-i18n's own pipe, and again with the module in its place. The answers must be the same.
import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { Body, Controller, Post } from '@nestjs/common';
import { Type } from 'class-transformer';
import { IsEmail, IsInt, IsNotEmpty, Length, Min, ValidateNested } from 'class-validator';
import {
  HeaderResolver,
  I18nLoader,
  I18nModule,
  I18nValidationExceptionFilter,
  I18nValidationPipe,
  i18nValidationErrorFactory,
  i18nValidationMessage,
} from 'nestjs-i18n';
import { JsonName, WriteOnly } from 'tagwire';
import { toValidationErrors } from 'tagwire/class-validator';
import { TagwireModule } from 'tagwire/nestjs';
import { Client, create } from '../../support/nest.js';

const TRANSLATIONS = {
  en: { rules: { min: '{property} is {value}, under {constraints.0}', int: '{property} is no integer' } },
  de: {
    rules: {
      min: '{property} ist {value}, unter {constraints.0}',
      int: '{property} ist keine ganze Zahl',
      email: 'Fehler {contexts.isEmail.code}',
      empty: '{property} fehlt',
      pin: '{value} ist keine PIN',
    },
  },
};

class Translations extends I18nLoader {
  languages = async () => Object.keys(TRANSLATIONS);
  load = async () => TRANSLATIONS;
}

class Line {
  @IsInt({ message: 'rules.int' }) @Min(1, { message: i18nValidationMessage('rules.min') }) qty!: number;
}
class Order {
  @IsEmail({}, { message: 'rules.email', context: { code: 17 } }) email!: string;
  @IsNotEmpty({ message: i18nValidationMessage('rules.empty') }) name!: string;
  @ValidateNested({ each: true }) @Type(() => Line) lines!: Line[];
}
class Login {
  @JsonName('user_name') @IsNotEmpty({ message: 'rules.empty' }) name!: string;
  @WriteOnly() @Length(4, 4, { message: i18nValidationMessage('rules.pin') }) pin!: string;
}

@Controller()
class Shop {
  @Post('orders') order(@Body() order: Order) {
    return order;
  }
  @Post('logins') login(@Body() _login: Login) {}
}

const [stock, ours] = [new Client('express'), new Client('express')];
const validationError = { target: false };

async function start(client: Client, imports, pipes) {
  const i18n = I18nModule.forRoot({
    fallbackLanguage: 'en',
    loader: Translations,
    loaderOptions: {},
    resolvers: [new HeaderResolver(['x-lang'])],
  });
  client.app = await create({ imports: [i18n, ...imports], controllers: [Shop] });
  client.app.useGlobalPipes(...pipes).useGlobalFilters(new I18nValidationExceptionFilter());
  await client.app.listen(0, '127.0.0.1');
  client.url = await client.app.getUrl();
}

before(async () => {
  const exceptionFactory = (error) => i18nValidationErrorFactory(toValidationErrors(error, validationError));
  await start(stock, [], [new I18nValidationPipe({ transform: true, validationError })]);
  await start(ours, [TagwireModule.forRoot({ exceptionFactory })], []);
});
after(() => Promise.all([stock.app.close(), ours.app.close()]));

/** A node that only leads to a fault has no value of ours, since its instance may never have been made. */
const leavesOnly = (errors) =>
  errors.map(({ value, children, ...node }) =>
    children.length ? { ...node, children: leavesOnly(children) } : { ...node, value },
  );

const good = { email: 'kit@example.com', name: 'Kit', lines: [{ qty: 1 }] };

test("every refusal is translated as with nestjs-i18n's own pipe", async () => {
  for (const changes of [
    { email: 'kit' },
    { email: 7, name: undefined },
    { lines: [{ qty: 1 }, { qty: 0 }] },
    { name: '', lines: [{ qty: 'x' }, { qty: 0.5 }] },
  ]) {
    for (const lang of ['de', 'en']) {
      const [expected, actual] = await Promise.all(
        [stock, ours].map((client) => client.post('/orders', { ...good, ...changes }, { 'x-lang': lang })),
      );
      assert.deepEqual(
        [actual.status, leavesOnly(actual.json.message)],
        [400, leavesOnly(expected.json.message)],
      );
    }
  }
  const { text } = await ours.post(
    '/orders',
    { ...good, email: 'kit', lines: [{ qty: 0 }] },
    { 'x-lang': 'de' },
  );
  assert.match(text, /Fehler 17.*qty ist 0, unter 1/);
  assert.deepEqual((await ours.post('/orders', good)).json, good);
});

test('a translation names the property, and cannot quote a write-only value', async () => {
  const { json } = await ours.post('/logins', { user_name: '', pin: '737' }, { 'x-lang': 'de' });
  assert.deepEqual(json.message, [
    { property: 'name', value: '', children: [], constraints: { isNotEmpty: 'name fehlt' } },
    { property: 'pin', children: [], constraints: { isLength: '… ist keine PIN' } },
  ]);
});
