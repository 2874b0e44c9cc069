// A kind of your own. It never throws for bad data: it tells the run, and returns what that gives.
import { type Kind, serializer, type TypeOf } from 'tagwire';

const colourKind: Kind = {
  name: 'colour',
  label: 'colour',
  wire: 'string',
  decode(data, run) {
    if (typeof data !== 'string') return run.expected('a string', data);
    if (!/^#[0-9a-f]{6}$/.test(data)) return run.expected('a colour such as "#ff8800"', data, 'format');
    return Number.parseInt(data.slice(1), 16);
  },
  encode(value, run) {
    if (typeof value !== 'number' || value !== (value & 0xffffff)) return run.expected('24 bits', value);
    return `#${value.toString(16).padStart(6, '0')}`;
  },
  schema: () => ({ type: 'string', pattern: '^#[0-9a-f]{6}$' }),
};
const colour: TypeOf<number> = { kindAt: () => colourKind };

const colours = serializer.for([colour]);
console.log(colours.parse('["#0000ff"]'), colours.stringify([0xff8800]));
// => [ 255 ] ["#ff8800"]
