// Serves a list of 100 orders.
import { Body, Controller, Get, HttpCode, Module, Post, UseInterceptors } from '@nestjs/common';
import { plainToInstance, Type } from 'class-transformer';
import { IsArray, ValidateNested } from 'class-validator';
import { map } from 'rxjs';
import { Field, Serializer } from 'tagwire';
import { now } from '../support/options';
import { Order as PeerOrder } from '../workloads/order/class-transformer';
import { Order } from '../workloads/order/model';
import { listData } from './list';
import { contender, listen, moduleFor } from './listen';

class OrderList {
  @Field([Order]) orders!: Order[];
}

class PeerOrderList {
  @IsArray() @ValidateNested({ each: true }) @Type(() => PeerOrder) orders!: PeerOrder[];
}

const isOurs = contender === 'tagwire';
const stored: object = isOurs
  ? new Serializer({ naming: 'snake' }).fromJSON(OrderList, listData)
  : plainToInstance(PeerOrderList, listData);

function after(change: (list: OrderList) => object): MethodDecorator {
  return UseInterceptors({ intercept: (_context, next) => next.handle().pipe(map(change)) });
}

@Controller()
class Orders {
  @Get()
  list(): object {
    return stored;
  }

  @Get('wrap')
  @after((data) => ({ data }))
  wrap(): object {
    return stored;
  }

  @Get('spread')
  @after(({ orders }) => orders.map((order) => ({ ...order, link: `/orders/${order.id}` })))
  spread(): object {
    return stored;
  }

  @Post()
  @HttpCode(200)
  echo(@Body() list: OrderList): object {
    return list;
  }
}
if (!isOurs) Reflect.defineMetadata('design:paramtypes', [PeerOrderList], Orders.prototype, 'echo');

@Module({ imports: moduleFor({ naming: 'snake' }), controllers: [Orders] })
class Root {}

listen(Root, now);
