// Builds dist, as `npm pack` does first.
import { build } from './set-up.mjs';

build();
