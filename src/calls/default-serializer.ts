// Apart from the class `Serializer`, so that a program which sets no option bundles none of their code.

import { Configuration } from '../core/resolve/configuration.js';
import { Calls } from './calls.js';

/** A ready serializer with the default options. */
export const serializer: Calls = /* @__PURE__ */ new Calls(/* @__PURE__ */ new Configuration());
