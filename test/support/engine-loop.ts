// Preloaded for the runs on the plain loop. tagwire asks once whether it may generate code, and is told no, as under
// a Content Security Policy. Other libraries in the same tests, such as ajv, cannot work without it.
import { decorate, Field, serializer } from 'tagwire';

const original = globalThis.Function;
let refusals = 0;
globalThis.Function = new Proxy(original, {
  construct() {
    refusals++;
    throw new EvalError('Code generation from strings disallowed for this context');
  },
});
serializer.fromJSON(decorate(class {}, { id: Field(Number) }), { id: 1 });
globalThis.Function = original;
if (refusals !== 1)
  throw new Error(`expected tagwire to ask once whether it may generate code, not ${refusals} times`);
