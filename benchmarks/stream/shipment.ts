import { DateFormat, Enum, Field, JsonName, Nullable } from 'tagwire';

class Parcel {
  @Field() sku!: string;
  @Field() quantity!: number;
  @JsonName('unit_price') unitPrice!: number;
}

/** The item of both files: about 370 bytes of JSON. */
export class Shipment {
  @JsonName('shipment_id') id!: number;
  @Field() recipient!: string;
  @Field() street!: string;
  @Enum(['packed', 'sent', 'delivered']) status!: string;
  @JsonName('created_at') @DateFormat('iso') createdAt!: Date;
  @Field() insured!: boolean;
  @Nullable(String) note!: string | null;
  @Field([String]) tags!: string[];
  @Field([Parcel]) parcels!: Parcel[];
}

export function shipment(id: number): Shipment {
  const parcels = Array.from({ length: 1 + (id % 4) }, (_, place) =>
    Object.assign(new Parcel(), { sku: `SKU-${id * 7 + place}`, quantity: place + 1, unitPrice: id / 4 }),
  );
  return Object.assign(new Shipment(), {
    id,
    recipient: id % 10 ? `Customer ${id}` : `Zoë Müller ${id}`,
    street: `${id % 900} Harbour Road, Unit ${id % 37}`,
    status: id % 3 ? 'sent' : 'delivered',
    createdAt: new Date(1_700_000_000_000 + id * 61_003),
    insured: id % 2 === 0,
    note: id % 5 ? null : 'Leave it at the "side" door,\nnot at the front',
    tags: ['standard', `zone-${id % 12}`],
    parcels,
  });
}
