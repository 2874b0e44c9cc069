// A kind that holds another value. It gets that value's kind from the site, and tells the run where it is.
import { FAILED, type Run, serializer, type Type, type TypeOf } from 'tagwire';

/** A value that travels as `{ "value": … }`. */
const boxed = (type: Type): TypeOf<unknown> => ({
  kindAt(site) {
    const inner = site.resolve(type);
    function inside(box: unknown, run: Run, step: () => unknown) {
      if (!run.enter(box)) return FAILED; // too deep, or a cycle
      const mark = run.count;
      const result = step();
      if (result === FAILED) run.nest(mark, 'value'); // puts the key in the new issues' paths
      run.depth--;
      return result;
    }
    return {
      name: 'boxed',
      label: `boxed ${inner.label}`,
      wire: 'object',
      decode(data, run) {
        if (typeof data !== 'object' || !data || !('value' in data)) return run.expected('a box', data);
        return inside(data, run, () => inner.decode(data.value, run));
      },
      encode(value, run) {
        const box = { value };
        box.value = inside(box, run, () => inner.encode(value, run));
        return box.value === FAILED ? FAILED : box;
      },
      schema: (context) => ({
        type: 'object',
        properties: { value: inner.schema(context) },
        required: ['value'],
      }),
    };
  },
});

console.log(serializer.stringify(7, { type: boxed(Number) }));
// => {"value":7}
const result = serializer.safeFromJSON([boxed(Number)], [{ value: 'seven' }]);
console.log(result.ok || result.error.issues[0]?.path);
// => [ 0, 'value' ]
