// Preloaded for the runs on generated code. A test uses most classes only once or twice, which in a large program
// would leave them on the loop.
import { dirname, join } from 'node:path';

require(join(dirname(require.resolve('tagwire')), 'calls/class-kind.js')).warmUp.free =
  Number.POSITIVE_INFINITY;
require(join(dirname(require.resolve('tagwire')), 'text/parse-text.js')).pacing.on = false;
