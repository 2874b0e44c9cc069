// Preloaded for the runs on generated code. A test uses most classes only once or twice, which in a large program
// would leave them on the loop.
import { dirname, join } from 'node:path';

const { ownCode, pacing, warmUp } = require(join(dirname(require.resolve('tagwire')), 'core.js'));
warmUp.free = Number.POSITIVE_INFINITY;
ownCode.free = Number.POSITIVE_INFINITY;
pacing.on = false;
