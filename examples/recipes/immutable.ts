// A frozen class whose constructor checks its values.
import { Field, Serializable, serializer } from 'tagwire';

// `construct` names the fields that the constructor takes, in order.
@Serializable({ construct: ['from', 'to'] })
class Period {
  @Field() readonly from: number;
  @Field() readonly to: number;

  constructor(from: number, to: number) {
    if (from > to) throw new Error('it must not end before it starts');
    this.from = from;
    this.to = to;
    Object.freeze(this);
  }
}

class Booking {
  @Field() hours!: Period;
}

// A patch gives the booking a new period, and leaves the old one as it was.
const booking = serializer.parse(Booking, '{"hours":{"from":9,"to":12}}');
const before = booking.hours;
serializer.patch(booking, { hours: { to: 17 } });
console.log(before, booking.hours);
// => Period { from: 9, to: 12 } Period { from: 9, to: 17 }
