// Apart from the class `Serializer`, so that a program which sets no option bundles none of their code.

import { Configuration } from '../core/resolve/configuration.js';
import { Calls } from './calls.js';

export const defaultCalls: Calls = /* @__PURE__ */ new Calls(/* @__PURE__ */ new Configuration());
