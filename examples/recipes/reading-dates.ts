// Dates as other systems send them: with an offset, with microseconds, or with no zone.
import { DateTime } from 'luxon';
import { goLayout, JsonName, serializer, t } from 'tagwire';

// A Date is only an instant. Luxon's DateTime also keeps the offset.
class Meeting {
  @JsonName('time_at') at!: DateTime;
}

console.log(serializer.stringify(serializer.parse(Meeting, '{"time_at":"2020-01-01T02:02:05+07:00"}')));
// => {"time_at":"2020-01-01T02:02:05+07:00"}

// The default format reads microseconds, and so does a Go layout. A Date drops them; Temporal would keep them.
const text = '2021-05-22T18:31:59.588379+00:00';
const micros = t.date(goLayout('2006-01-02T15:04:05.999999999-07:00'));
console.log(serializer.fromJSON(Date, text).getTime(), serializer.fromJSON(micros, text).getTime());
// => 1621708319588 1621708319588

// MySQL's spelling has no offset, so `zone` says where it belongs. The same field still reads RFC 3339.
const texts = ['2022-11-03 07:08:09.000000', '2022-11-03T07:08:09Z'];
console.log(serializer.fromJSON([t.date('sql')], texts));
// => [ 2022-11-03T07:08:09.000Z, 2022-11-03T07:08:09.000Z ]
console.log(serializer.fromJSON([t.date('sql', { zone: 'Asia/Kolkata' })], texts));
// => [ 2022-11-03T01:38:09.000Z, 2022-11-03T07:08:09.000Z ]

// Each mistake has a message that a client can act on.
for (const input of ['', true, 'wrong-format']) {
  const result = serializer.safeFromJSON(DateTime, input);
  if (!result.ok) console.log(result.error.issues[0]?.message);
}
// => must not be empty; expected a valid date in the format rfc3339, like "2021-05-22T18:31:59.588Z"
// => expected a string with a valid date in the format rfc3339, like "2021-05-22T18:31:59.588Z", got true
// => expected a valid date in the format rfc3339, like "2021-05-22T18:31:59.588Z", got "wrong-format"
