// The decorators of a class itself.

import { type ClassFacts } from '../core/declare/facts.js';
import { guard, hidesByDefault } from '../core/declare/guard.js';
import { type Scoped } from '../core/declare/profiles.js';
import { ancestry, record, registry, relate } from '../core/declare/registry.js';
import { DefinitionError } from '../core/issues/errors.js';
import { type Class } from '../core/json/values.js';
import { extend } from '../core/resolve/extensions.js';
import { classOptions } from '../features/class-options/index.js';
import { type AnyClass } from '../types/class-types.js';
import { entryOf, optionsMistake } from './define.js';
import { type StrictClassDecorator } from './strict/classes.js';

type ClassDecorator = (
  type: AnyClass,
  context?: { readonly kind: 'class'; readonly metadata?: object },
) => void;

const OPTIONS = [
  'name',
  'description',
  'naming',
  'fields',
  'unknownKeys',
  'create',
  'construct',
  'tag',
  'beforeRead',
  'afterRead',
];

/**
 * Sets options for a whole class. No class needs it. From plain JavaScript: `Serializable(options)(TheClass)`.
 *
 * A subclass inherits them, but for `name`, `description` and `create`. With a type argument, `construct` can name
 * only public properties; for others, drop it and annotate the hooks' parameters.
 */
export function Serializable<T extends object = object, const Name extends string = keyof T & string>(
  options?: Omit<ClassFacts<T>, 'construct'> & Scoped & { construct?: readonly Name[] },
): StrictClassDecorator<NoInfer<Name>>;
export function Serializable(options: ClassFacts & Scoped = {}): ClassDecorator {
  extend({ classOptions });
  return (type, context) => {
    const mistake = optionsMistake(options, OPTIONS);
    if (mistake) throw new DefinitionError(`${type.name}: @Serializable ${mistake}`);
    const { profile, except, ...facts } = options;
    const own = { ...facts, ...(facts.naming && { namingIsCopied: false }) };
    record(type, undefined, entryOf('Serializable', own, options));
    // Under the standard convention this is the first to see the class, which a mixin may copy before it has an instance.
    const fields = context?.metadata && registry.classes.get(context.metadata)?.fields;
    if (fields && [...fields.values()].flat().some(hidesByDefault)) guard(type as Class);
  };
}

/**
 * The value that stands for this class under the `tag` of its base class. Used as a type, the class reads itself and
 * its own subtypes, and input with no tag is read as it.
 */
export function Subtype(value: string | number | boolean, options?: Scoped): ClassDecorator {
  if (typeof value !== 'string' && typeof value !== 'boolean' && !Number.isFinite(value))
    throw new DefinitionError("@Subtype takes a string, a number or a boolean, as in @Subtype('card')");
  extend({ classOptions });
  return (type) => {
    const mistake = optionsMistake(options, []);
    if (mistake) throw new DefinitionError(`${type.name}: @Subtype ${mistake}`);
    record(type, undefined, entryOf('Subtype', { subtype: value }, options));
    for (const ancestor of ancestry(type as Class)) relate('subtypes', ancestor, type as Class);
  };
}
