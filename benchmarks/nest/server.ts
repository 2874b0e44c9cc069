// One Nest application, in a process of its own: node server.js CONTENDER PLATFORM
import {
  Body,
  ClassSerializerInterceptor,
  Controller,
  Get,
  HttpCode,
  Module,
  Post,
  ValidationPipe,
} from '@nestjs/common';
import { NestFactory, Reflector } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { plainToInstance, Type } from 'class-transformer';
import { IsArray, ValidateNested } from 'class-validator';
import { Field, Serializer } from 'tagwire';
import { TagwireModule } from 'tagwire/nestjs';
import { now } from '../support/options';
import { Order as PeerOrder } from '../workloads/order/class-transformer';
import { Order } from '../workloads/order/model';
import { listData } from './list';

class OrderList {
  @Field([Order]) orders!: Order[];
}

class PeerOrderList {
  @IsArray() @ValidateNested({ each: true }) @Type(() => PeerOrder) orders!: PeerOrder[];
}

const [contender, platform] = process.argv.slice(2);
const isOurs = contender === 'tagwire';
const stored: object = isOurs
  ? new Serializer({ naming: 'snake' }).fromJSON(OrderList, listData)
  : plainToInstance(PeerOrderList, listData);

@Controller()
class Orders {
  @Get()
  list(): object {
    return stored;
  }

  @Post()
  @HttpCode(200)
  echo(@Body() list: OrderList): object {
    return list;
  }
}
if (!isOurs) Reflect.defineMetadata('design:paramtypes', [PeerOrderList], Orders.prototype, 'echo');

@Module({ imports: isOurs ? [TagwireModule.forRoot({ naming: 'snake' })] : [], controllers: [Orders] })
class Root {}

async function main(): Promise<void> {
  const adapter = platform === 'express' ? new ExpressAdapter() : new FastifyAdapter();
  const app = await NestFactory.create(Root, adapter, { logger: ['error'] });
  if (!isOurs) {
    app.useGlobalPipes(new ValidationPipe({ transform: true }));
    app.useGlobalInterceptors(new ClassSerializerInterceptor(app.get(Reflector)));
  }
  await app.listen(0, '127.0.0.1');
  process.on('message', () => process.send?.(now()));
  process.on('disconnect', () => process.exit());
  process.send?.(await app.getUrl());
}

main();
