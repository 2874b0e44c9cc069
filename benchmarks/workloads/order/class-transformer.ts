import { Exclude, Expose } from 'class-transformer';
import { IsArray, IsBoolean, IsEnum, IsNumber, IsOptional, IsString } from 'class-validator';
import { all, embed, Named, Nested, NestedArray, WrittenDate } from '../peer-decorators';
import { Priority, priorityNames, Status, Timestamps } from './model';

const IsoDate = WrittenDate((date) => date.toISOString());

class Customer {
  @IsNumber() id!: number;
  @IsString() name!: string;
  @IsString() email!: string;
  @IsOptional() @IsString() phone!: string | null;
}

class Address {
  @IsString() street!: string;
  @IsString() city!: string;
  @Expose({ name: 'postal_code' }) @IsString() postalCode!: string;
  @IsString() country!: string;
}

class Line {
  @IsString() sku!: string;
  @IsString() title!: string;
  @IsNumber() quantity!: number;
  @Expose({ name: 'unit_price' }) @IsNumber() unitPrice!: number;
}

export class UndatedOrder {
  @IsNumber() id!: number;
  @IsString() reference!: string;
  @IsEnum(Status) status!: Status;
  @Named(priorityNames) @IsEnum(Priority) priority!: Priority;
  @Nested(Customer) customer!: Customer;
  @Expose({ name: 'shipping_address' }) @Nested(Address) shippingAddress!: Address;
  @NestedArray(Line) lines!: Line[];
  @IsArray() @IsString({ each: true }) tags!: string[];
  @IsNumber() total!: number;
  @Expose({ name: 'is_gift' }) @IsBoolean() isGift!: boolean;
  @IsOptional() @IsString() note!: string | null;
}

export class Order extends UndatedOrder {
  @Expose({ name: 'shipped_at' }) @IsOptional() @IsoDate shippedAt!: Date | null;
  @Exclude() stamps = new Timestamps();
}

embed(Order, 'stamps', {
  createdAt: all(Expose({ name: 'created_at' }), IsoDate),
  updatedAt: all(Expose({ name: 'updated_at' }), IsoDate),
});
