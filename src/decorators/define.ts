import { type FieldFacts } from '../core/declare/facts.js';
import { guard, guardOnFirstInstance, hidesByDefault } from '../core/declare/guard.js';
import { watchMappedTypes } from '../core/declare/mapped-types.js';
import { type Scoped } from '../core/declare/profiles.js';
import { type Entry, record } from '../core/declare/registry.js';
import { DefinitionError } from '../core/issues/errors.js';
import { suggest } from '../core/issues/suggest.js';
import { type Class, isPlain } from '../core/json/values.js';
import { type AnyClass } from '../types/class-types.js';
import { type Infer, isType } from '../types/type.js';
import { type Checked } from './strict/classes.js';
import { type FieldDecorator } from './strict/decorator.js';

/** What is wrong with a decorator's options. A mistyped `profile` key would otherwise widen it to all profiles. */
export function optionsMistake(options: unknown, known: readonly string[]): string | undefined {
  if (options === undefined) return undefined;
  if (!isPlain(options)) return "takes an object of options, such as { profile: 'admin' }";
  const names = ['profile', 'except', ...known];
  const unknown = Object.keys(options).find((key) => !names.includes(key));
  if (/^[\dA-Z]/.test(unknown ?? '')) {
    return 'takes a type, not an enum; use @Enum(TheEnum), or t.enum(TheEnum)';
  }
  if (unknown !== undefined) return `has no option "${unknown}"${suggest(unknown, names)}`;
  const { absent = [], subclasses = 'cut' } = options;
  if (!Array.isArray(absent) || absent.some((value) => Object(value) === value))
    return "takes a list of scalars in `absent`, such as [null, '']";
  if (subclasses !== 'cut' && subclasses !== 'refuse') return "takes 'cut' or 'refuse' in `subclasses`";
  const profiles = [options.profile ?? 'default'].flat();
  const valid =
    profiles.length &&
    [...profiles, ...[options.except ?? []].flat()].every((name) => typeof name === 'string');
  return valid ? undefined : 'takes a name or a list of names in `profile` and `except`';
}

const NO_NAMES: readonly string[] = [];
const ONLY_DEFAULT: readonly string[] = ['default'];

export function entryOf<Facts>(
  decorator: string,
  facts: Facts,
  { profile, except }: Scoped = {},
): Entry<Facts> {
  return {
    decorator,
    facts,
    profiles: profile === undefined ? ONLY_DEFAULT : NO_NAMES.concat(profile),
    except: except === undefined ? NO_NAMES : NO_NAMES.concat(except),
    beside: undefined,
  };
}

/** The decorators that stand on the field that is being decorated now. */
let stack: { owner: unknown; property: unknown; entries: Entry<FieldFacts>[] } | undefined;

/** Makes a decorator that records `facts`. `known` lists its options, and `mistake` is what is wrong with its arguments. */
export function fieldDecorator<Decorator extends FieldDecorator = FieldDecorator>(
  name: string,
  facts: FieldFacts,
  options: Scoped | undefined,
  known: readonly string[] = [],
  mistake?: string | false,
): Decorator {
  // `@Omit` without its parentheses would otherwise hide nothing.
  if (options?.constructor.prototype === options && options)
    throw new DefinitionError(`write @${name}(), with parentheses`);
  const decorator: FieldDecorator = (target: unknown, key: unknown, descriptor?: PropertyDescriptor) => {
    // Under the standard convention, what a decorator without parentheses returns is run as the field's initializer.
    if (key === undefined && descriptor === undefined)
      throw new DefinitionError(`write @${name}(), with parentheses`);
    const context = typeof key === 'object' ? (key as ClassMemberDecoratorContext) : undefined;
    const property = context ? context.name : key;
    const owner = context ? context.metadata : (target as object).constructor;
    const misplaced =
      typeof property !== 'string' ||
      (context
        ? context.static || context.private || !/field|accessor|etter/.test(context.kind)
        : typeof target === 'function' || typeof descriptor?.value === 'function');
    const problem = misplaced
      ? 'belongs on an instance field or accessor with a plain name, not on a method, a parameter, a static or a #private member'
      : owner
        ? mistake || optionsMistake(options, known)
        : 'got no decorator metadata; use TypeScript 5.2 or later';
    if (problem) {
      const className = context ? '' : `${((typeof target === 'function' ? target : owner) as Class).name}.`;
      throw new DefinitionError(`${className}${String(property ?? 'constructor')}: @${name} ${problem}`);
    }
    watchMappedTypes();
    if (!stack || stack.owner !== owner || stack.property !== property)
      stack = { owner, property, entries: [] };
    const entry = entryOf(name, facts, options);
    entry.beside = stack.entries;
    record(owner as object, property as string, entry);
    stack.entries = stack.entries.concat(entry);
    if (!hidesByDefault(entry)) return;
    if (context) guardOnFirstInstance(context);
    else guard(owner as Class);
  };
  // Its other signatures are only for the compiler.
  return decorator as Decorator;
}

/** A decorator whose first argument is an optional type, in whose place its options may stand. */
export function typedDecorator<Options extends Scoped>(
  name: string,
  parameters: readonly unknown[],
  factsFrom: (options: Options) => FieldFacts,
  known?: readonly string[],
): FieldDecorator {
  const [first, second] = parameters;
  const typed = isType(first);
  const options = (typed || first === undefined ? second : first) as Options | undefined;
  const facts = factsFrom(options ?? ({} as Options));
  if (typed) facts.type = first;
  const isLost = parameters.length === 1 && first === undefined;
  const mistake = isLost && 'got undefined for a type; in an import cycle, write () => TheClass';
  return fieldDecorator(name, facts, options, known, mistake);
}

/** Decorates a class from plain JavaScript, or a class that is not yours: `decorate(User, { id: [Field(Number)] })`. */
export function decorate<
  C extends AnyClass,
  const Fields extends Readonly<Record<string, FieldDecorator | readonly FieldDecorator[]>>,
>(type: C, fields: Fields & NoInfer<unknown extends C ? unknown : Checked<Infer<C>, Fields>>): C {
  // A later call may override an earlier one.
  stack = undefined;
  for (const [property, decorators] of Object.entries<FieldDecorator | readonly FieldDecorator[]>(fields)) {
    for (const decorator of [decorators].flat()) {
      if (typeof decorator !== 'function')
        throw new DefinitionError(`${type.name}.${property}: decorate takes a list of decorators`);
      decorator(type.prototype, property);
    }
  }
  return type;
}
