import { Calls } from './calls/calls.js';
import { defaultCalls } from './calls/default-serializer.js';
import { extend } from './core/resolve/extensions.js';
import { type SerializerOptions } from './core/resolve/settings.js';
import { classOptions } from './features/class-options/index.js';
import { anyCase } from './features/key-case.js';
import { keyless } from './features/keyless/index.js';
import { listedType } from './features/listed-types.js';
import { omission } from './features/omission.js';
import { plugins } from './features/plugins/index.js';
import { CustomConfiguration } from './features/settings.js';
import { stepsExtension } from './features/steps.js';
import { storage } from './features/storage.js';
import { textFormats } from './features/text-formats.js';

/** Writes and reads decorated classes. It never changes after it is made. */
export class Serializer extends Calls {
  /** Throws a `DefinitionError` if an option is wrong. */
  constructor(options: SerializerOptions = {}) {
    super(new CustomConfiguration(options));
  }
}

// A plugin may declare whatever a decorator can, but for the rules of @Check.
extend({
  anyCase,
  classOptions,
  keyless,
  listedType,
  omission,
  plugins,
  steps: stepsExtension,
  storage,
  textFormats,
});
// Wherever a program can name the class, the ready serializer is one of its instances.
Object.setPrototypeOf(defaultCalls, Serializer.prototype);
