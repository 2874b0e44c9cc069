// A merge patch in Nest. The body is taken as raw text, which keeps every digit.
import { Body, Controller, Patch } from '@nestjs/common';
import { Field, type RawJson, Serializer, t } from 'tagwire';
import { TagwirePipe, toHttpException } from 'tagwire/nestjs';

class Budget {
  @Field(t.decimal()) limit = '100.00';
}

@Controller('budget')
export class Budgets {
  private readonly budget = new Budget();

  constructor(private readonly serializer: Serializer) {}

  @Patch()
  change(@Body(new TagwirePipe(t.raw)) body: RawJson) {
    try {
      return this.serializer.patch(this.budget, body);
    } catch (error) {
      throw toHttpException(error);
    }
  }
}
