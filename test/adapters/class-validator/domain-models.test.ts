// Hierarchies, constructors and rules beside the decorators and mapped types of other libraries.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { OmitType, PartialType } from '@nestjs/swagger';
import { Type } from 'class-transformer';
import { IsOptional, IsString, Min, MinLength, ValidateNested } from 'class-validator';
import { Check, Field, JsonName, Optional, Required, Serializable, Serializer, Subtype, t } from 'tagwire';
import { classTransformer } from 'tagwire/class-transformer';
import { classValidator } from 'tagwire/class-validator';
import { readFaults } from '../../support/issues';
import { assertAgreement } from '../../support/schemas';
import { setOn } from '../../support/values';

const api = new Serializer({ plugins: [classValidator(), classTransformer()] });

test('@Required cancels an inherited @IsOptional, and its rules then run', () => {
  class Draft {
    @IsOptional() @IsString() @MinLength(2) title?: string;
  }
  class Post extends Draft {
    @Required() override title?: string = undefined;
  }
  assertAgreement(Draft, [{}], [], {}, api);
  assertAgreement(Post, [{ title: 'ab' }], [{}, { title: null }, { title: 'a' }], {}, api);
});

test("a subtype's own rules run, under @Type too, and its constructor is never probed", () => {
  const given: unknown[] = [];
  @Serializable({ tag: 'kind', construct: ['cents'] })
  abstract class Payment {
    @Field(t.int) readonly cents: number;
    constructor(cents: number) {
      given.push(cents);
      this.cents = cents;
      Object.freeze(this);
    }
  }
  @Subtype('card')
  class Card extends Payment {}
  Min(5)(Card.prototype, 'cents');
  class Order {
    @Type(() => Payment) @ValidateNested() payment!: Payment;
  }
  const data = { payment: { kind: 'card', cents: 5 } };
  assert.deepEqual(api.toJSON(api.fromJSON(Order, data)), data);
  assert.deepEqual(
    readFaults(() => api.fromJSON(Order, { payment: { kind: 'card', cents: 4 } })),
    ['validation at payment.cents'],
  );
  assert.deepEqual(given, [5, 4]);
});

test('a mapped type keeps paths and @Check, and PartialType lifts @Required', () => {
  class Article {
    @Field(String) @JsonName(['attributes', 'title']) @Check({ minLength: 1 }) title!: string;
    @Field(String) @Optional() @Required({ profile: 'publish' }) body?: string;
  }
  class Changes extends PartialType(Article) {}
  class Headline extends OmitType(Article, ['body']) {}
  const [good, bad] = [{ attributes: { title: 'a' } }, { attributes: { title: '' } }];
  assertAgreement(Changes, [{}, good], [bad], { profile: 'publish' }, api);
  assertAgreement(Headline, [good], [{}, bad], { profile: 'publish' }, api);
});

test('a mapped type of an immutable class reads its fields without its constructor', () => {
  @Serializable({ construct: ['cents'] })
  class Money {
    #cents: number;
    constructor(cents: number) {
      if (!(cents >= 0)) throw new Error('never negative');
      this.#cents = cents;
    }
    @Field(t.int) get cents(): number {
      return this.#cents;
    }
  }
  class Changes extends PartialType(Money) {}
  assert.deepEqual(
    [{}, { cents: 1 }].map((data) => setOn(api.fromJSON(Changes, data))),
    [{}, { cents: 1 }],
  );
});
