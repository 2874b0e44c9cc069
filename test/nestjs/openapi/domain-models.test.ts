// Hierarchies, paths, checks, decimals and lists of profiles in the OpenAPI document. The server is the oracle.
import assert from 'node:assert/strict';
import { before, test } from 'node:test';
import { Body, Controller, Get, Post, Query } from '@nestjs/common';
import { ApiHideProperty, ApiOkResponse, ApiProperty, DocumentBuilder } from '@nestjs/swagger';
import { IsOptional, IsString, Max, Min } from 'class-validator';
import {
  Check,
  Embedded,
  Field,
  JsonName,
  Omit,
  Optional,
  Required,
  Serializable,
  Subtype,
  t,
} from 'tagwire';
import { PartialType, Serialize } from 'tagwire/nestjs';
import { createOpenApiDocument } from 'tagwire/nestjs/swagger';
import { nestVersion, onBothPlatforms } from '../../support/nest.js';
import { assertValidDocument, bodySchema, fits, responseSchema } from '../../support/openapi.js';

@Serializable({ tag: 'kind' })
abstract class Payment {
  @ApiProperty({ description: 'In euros.' }) @Field(t.decimal({ wire: 'string' })) amount!: string;
}
@Subtype('card')
class Card extends Payment {
  @Check({ pattern: /^\d{4}$/ }) last4!: string;
}
@Subtype('cash')
class Cash extends Payment {
  @Omit({ except: 'audit' }) till: number = 3;
  @Omit({ except: 'admin' }) clerk: string = 'Kit';
}

class Draft {
  @IsOptional() @IsString() author?: string;
}
class Article extends Draft {
  @Required() declare author: string;
  @Field(t.literal('article')) type!: 'article';
  @ApiProperty({ description: 'The headline.' }) @JsonName(['attributes', 'title']) title!: string;
  @ApiHideProperty() @JsonName(['attributes', 'trace']) @Optional() trace?: string;
  @JsonName(['attributes', 'price']) @Check({ minimum: 5 }) @Min(1) @Max(9) price!: number;
}
class Changes extends PartialType(Article) {}
class Receipt {
  @Field() id!: number;
  @Embedded(Payment) payment!: Payment;
}

const cash = () => Object.assign(new Cash(), { amount: '1.50' });
const roles = ['audit', 'admin'];

@Controller()
class Api {
  @Post('payments') pay(@Body() payment: Payment): Payment {
    return payment;
  }
  @Get('payments') @ApiOkResponse({ type: Payment as never, isArray: true }) list(@Query() _like: Payment) {
    return [cash(), Object.assign(new Card(), { amount: '2', last4: '1234' })];
  }
  @Get('audit') @Serialize({ type: Cash, profile: roles }) audit() {
    return cash();
  }
  @Post('articles') add(@Body() article: Article): Article {
    return article;
  }
  @Post('changes') change(@Body() _changes: Changes) {}
  @Post('receipts') file(@Body() receipt: Receipt): Receipt {
    return receipt;
  }
}

onBothPlatforms('the OpenAPI document of domain models', { controllers: [Api] }, (client) => {
  let document: any;
  const schemaAt = ({ $ref }) => document.components.schemas[$ref.split('/').at(-1)];
  before(() => {
    document = createOpenApiDocument(client.app, new DocumentBuilder().build());
  });

  test('it is valid in 3.0 and 3.1', async () => {
    await assertValidDocument(document);
    await assertValidDocument(
      createOpenApiDocument(client.app, new DocumentBuilder().setOpenAPIVersion('3.1.0').build()),
    );
  });

  test('a hierarchy is a oneOf, whose discriminator maps each tag to a component with its notes', () => {
    for (const given of [bodySchema(document, '/payments'), responseSchema(document, '/payments').items]) {
      const { oneOf, discriminator } = given.$ref ? schemaAt(given) : given;
      assert.deepEqual(discriminator, {
        propertyName: 'kind',
        mapping: { card: oneOf[0].$ref, cash: oneOf[1].$ref },
      });
      assert.deepEqual(schemaAt(oneOf[0]).properties.kind.enum, ['card']);
      assert.match(schemaAt(oneOf[1]).properties.amount.description, /^In euros\./);
    }
  });

  test("a hierarchy in a query has its subtypes' keys, and requires those that all of them do", () => {
    const listed = document.paths['/payments'].get.parameters.map(
      ({ name, required }) => `${name} ${required}`,
    );
    assert.deepEqual(listed.sort(), ['amount true', 'kind true', 'last4 false']);
  });

  test('a note stands at the end of its path', () => {
    const { attributes } = schemaAt(bodySchema(document, '/articles')).properties;
    assert.deepEqual(
      [attributes.description, attributes.properties.title.description],
      [undefined, 'The headline.'],
    );
    // In Nest 11, @ApiHideProperty speaks only to the CLI's plugin.
    assert.equal('trace' in attributes.properties, nestVersion < 12);
  });

  test('a list of profiles shows what each of them does', async () => {
    const schema = responseSchema(document, '/audit');
    assert.match(schema.$ref, /CashAuditAdmin$/);
    assert.deepEqual(Object.keys(schemaAt(schema).properties).sort(), ['amount', 'clerk', 'kind', 'till']);
    assert.ok(fits(document, schema, (await client.get('/audit')).json));
  });

  test('it accepts the bodies that the server accepts, and the answers fit it', async () => {
    const card = { kind: 'card', amount: '1.50', last4: '1234' };
    const payments = [
      card,
      { ...card, last4: '1' },
      { ...card, amount: 'x' },
      { kind: 'cash', amount: 2 },
      { kind: 'iou', amount: '1' },
    ];
    const article = { author: 'Kit', type: 'article', attributes: { title: 'T', price: 5 } };
    const articles = [
      article,
      {},
      { ...article, author: undefined },
      { ...article, type: 'note' },
      { ...article, attributes: { price: 5 } },
      { ...article, attributes: { title: 'T', price: 4 } },
      { ...article, attributes: { title: 'T', price: 10 } },
    ];
    const bodies = {
      '/payments': payments,
      '/articles': articles,
      '/changes': articles,
      '/receipts': [{ id: 1 }, { id: 1, ...card }],
    };
    // The members of an embedded union stand among their parent's keys, so no object may be closed there.
    for (const [path, list] of Object.entries(bodies)) {
      const judge = (schema, data) => fits(document, schema, data, path !== '/receipts');
      const verdicts = new Set();
      for (const body of list) {
        const { status, text } = await client.post(path, body);
        assert.equal(
          judge(bodySchema(document, path), body),
          status === 201,
          `${path} ${JSON.stringify(body)}`,
        );
        if (status === 201 && text)
          assert.ok(judge(responseSchema(document, path, 'post', 201), JSON.parse(text)), text);
        verdicts.add(status);
      }
      assert.equal(verdicts.size, 2);
    }
  });
});
