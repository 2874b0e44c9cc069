// Each application runs under stock Nest too, which must give the same answers.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  Body,
  ClassSerializerInterceptor,
  Controller,
  Get,
  type INestApplication,
  Post,
  SerializeOptions,
  UsePipes,
  ValidationPipe,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { Expose, Type } from 'class-transformer';
import { IsOptional, IsString } from 'class-validator';
import { Field, Serializable } from 'tagwire';
import { TagwireModule } from 'tagwire/nestjs';
import { onBothPlatforms } from '../../support/nest.js';

@Serializable()
class Change {
  @IsString({ groups: ['rename'] }) name!: string;
  @IsOptional({ groups: ['promote'] }) @IsString({ groups: ['promote'] }) role?: string;
  @IsOptional() @IsString() note?: string;
}

class Contact {
  @Expose({ name: 'publicEmail' }) email!: string;
}
class Profile {
  @Field() @Expose() id!: number;
  @Expose() @Type(() => Contact) contact!: Contact;
}

@Controller()
class Accounts {
  @Post('rename')
  @UsePipes(new ValidationPipe({ whitelist: true, groups: ['rename'] }))
  rename(@Body() change: Change) {
    return { ...change };
  }

  @Get('profile')
  @SerializeOptions({ type: Profile, excludeExtraneousValues: true })
  profile() {
    return { id: 1, contact: { email: 'private@example.com', publicEmail: 'public@example.com' } };
  }
}

for (const strictGroups of [false, true]) {
  const prepare = (app: INestApplication) =>
    app
      .useGlobalPipes(new ValidationPipe({ transform: true, strictGroups }))
      .useGlobalInterceptors(new ClassSerializerInterceptor(new Reflector()));
  const stages = {
    'stock Nest': { imports: [], prepare },
    gradual: { imports: [TagwireModule.forRoot({ gradual: true })], prepare },
    'the module alone': {
      imports: [TagwireModule.forRoot({ whitelist: false, validator: { strictGroups } })],
    },
  };
  for (const [stage, recipe] of Object.entries(stages)) {
    onBothPlatforms(
      `${stage}, with strictGroups ${strictGroups}`,
      { controllers: [Accounts], ...recipe },
      (client) => {
        test("a handler's own whitelist goes by its own groups", async () => {
          const { json } = await client.post('/rename', { name: 'Kit', role: 'admin', note: 'a', extra: 1 });
          assert.deepEqual(json, { name: 'Kit' });
        });

        test('a row is read by the names of @Expose, though its class has begun to trade', async () => {
          assert.deepEqual((await client.get('/profile')).json, {
            id: 1,
            contact: { publicEmail: 'public@example.com' },
          });
        });
      },
    );
  }
}
