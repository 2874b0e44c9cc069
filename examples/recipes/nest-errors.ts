// Refusals in the format of Nest's ValidationPipe.
import { BadRequestException } from '@nestjs/common';
import type { ValidationError } from 'class-validator';
import { toValidationErrors } from 'tagwire/class-validator';
import { TagwireModule } from 'tagwire/nestjs';

// Nest's format, without a ValidationPipe, which needs class-transformer.
const messagesOf = (errors: ValidationError[] = [], above = ''): string[] =>
  errors.flatMap(({ property, constraints = {}, children }) => [
    ...Object.values(constraints).map((message) => above + message),
    ...messagesOf(children, `${above}${property}.`),
  ]);

export const tagwire = TagwireModule.forRoot({
  exposeEverywhere: false,
  validator: { forbidNonWhitelisted: true },
  serializeOptions: { groups: ['public'] },
  exceptionFactory: (error) => new BadRequestException(messagesOf(toValidationErrors(error))),
});
