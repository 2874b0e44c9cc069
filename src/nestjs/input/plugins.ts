// What the module adds to the serializer's plugins, and changes in them.
import {
  DefinitionError,
  type FieldFacts,
  type Plugin,
  type RuleFunction,
  type RuleSchema,
} from '../../index.js';
import { decoratedProperties, designType, isPlain, isThenable } from '../../internal.js';
import { hasOption, isKnown, isModel, reachesDecorated, rulesOf } from '../classes.js';

type Thrower = 'conversion' | 'rule';

/** What conversions and rules have thrown. It may tell of the server, so it goes to the log and not to the client. */
export const privateErrors: WeakMap<object, Thrower> = new WeakMap();

function withPrivateErrors<Given extends unknown[], Result>(
  thrower: Thrower,
  step: (...given: Given) => Result,
): (...given: Given) => Result {
  function fail(thrown: unknown): never {
    const error = typeof thrown === 'object' && thrown ? thrown : new Error(String(thrown));
    privateErrors.set(error, thrower);
    throw error;
  }
  return (...given) => {
    try {
      const result = step(...given);
      return thrower === 'rule' && isThenable(result) ? (result.then(undefined, fail) as Result) : result;
    } catch (error) {
      return fail(error);
    }
  };
}

type Rule = NonNullable<FieldFacts['rules']>[number];

/** A rule of `@Check`, whose function or schema may ask a database. */
function privateRule(rule: Rule): Rule {
  if (rule.keyword === 'function')
    return { ...rule, source: withPrivateErrors('rule', rule.source as RuleFunction<unknown>) };
  if (rule.keyword !== 'schema') return rule;
  const standard = (rule.source as RuleSchema)['~standard'];
  const validate = withPrivateErrors('rule', (value: unknown) => standard.validate(value));
  return { ...rule, source: { '~standard': Object.create(standard, { validate: { value: validate } }) } };
}

export const privateErrorsPlugin: Plugin = {
  name: 'nestjs',
  // Nest's generator makes classes with no field, and an application must start with them.
  allowsEmpty: true,
  revise(facts, _property, _type, { reading, medium }) {
    if (!reading || medium === 'storage') return facts;
    const { transform, convert, rules } = facts;
    const decode = convert?.decode && withPrivateErrors('conversion', convert.decode.bind(convert));
    return {
      ...facts,
      ...(transform && { transform: withPrivateErrors('conversion', transform) }),
      ...(decode && { convert: { decode, encode: convert.encode?.bind(convert) } }),
      ...(rules && { rules: rules.map(privateRule) }),
    };
  },
};

export function withPrivateRules(plugin: Plugin): Plugin {
  if (plugin?.name !== 'class-validator' || typeof plugin !== 'object') return plugin;
  return {
    ...plugin,
    check(...given) {
      const check = plugin.check?.(...given);
      return check && Object.assign(withPrivateErrors('rule', check), check);
    },
  };
}

/** Keeps the call's `groups` from a plugin. */
export function withOwnGroups(plugin: Plugin): Plugin {
  return {
    ...plugin,
    declare: (type, view, ...others) => plugin.declare?.(type, { ...view, groups: undefined }, ...others),
    check: (type, view, ...others) => plugin.check?.(type, { ...view, groups: undefined }, ...others),
  };
}

/** For `@ValidateNested` with no class to read by. Nest's whitelist empties such objects. */
function refuseKeys(data: unknown): unknown {
  if (![data].flat(Number.POSITIVE_INFINITY).some((each) => isPlain(each) && Object.keys(each).length))
    return data;
  throw new Error('cannot be checked, since its property has no @Type');
}

/** Under a whitelist, Nest lets nothing into a `@ValidateNested` property that has no `@Type`. */
export function nestedTypesPlugin(needsTypes: 'all' | 'unmoved' | undefined): Plugin {
  return {
    name: 'nested types',
    revise(facts, property, owner, { reading }) {
      const isNested = rulesOf(owner, property).some(({ type }) => type === 'nestedValidation');
      const isTyped = facts.ownsType || facts.transform || decoratedProperties(owner).includes(property);
      if (!reading || !isNested || isTyped || facts.omit || facts.readOnly) return facts;
      const held = designType(owner, property);
      if (!isKnown(held)) return { ...facts, prepare: refuseKeys };
      if (!needsTypes || !isModel(held) || (needsTypes === 'unmoved' && reachesDecorated(owner)))
        return facts;
      throw new DefinitionError(
        `${owner.name}.${property}: it has @ValidateNested and no @Type, so Nest's whitelist lets nothing into it; add @Field(${held.name}) to let input set it, or @Exclude() and @IsOptional() to keep it closed`,
      );
    },
  };
}

/**
 * Lets input set only the properties that have a rule or a decorator of tagwire's. `rules` is class-validator's plugin
 * with its own whitelist, and `checks` says that no other such plugin runs the rules. If there are `lists`, a
 * property must be on the whitelist of each of them instead.
 */
export function whitelisting(rules: Plugin | undefined, checks: boolean, lists: readonly Plugin[]): Plugin {
  return {
    ...(rules && checks ? rules : { name: 'whitelist' }),
    declare(type, view, known) {
      const declaration = rules?.declare?.(type, view, known);
      if (!view.reading) return declaration;
      const fields = new Map<string, FieldFacts>(declaration?.fields);
      const listed = lists.map((list) => list.declare?.(type, view, known)?.fields);
      for (const [property, facts] of fields) {
        const omit = lists.length ? listed.some((each) => each?.get(property)?.omit) : facts.omit;
        fields.set(property, { ...facts, omit: omit && !known.isDecorated(property) });
      }
      return { ...declaration, fields, hidesOthers: true, rulesOnly: true };
    },
  };
}

/** Under the whitelist, a class with no rule and no field would lose all that is sent, so it refuses every key. */
export const emptyClassesPlugin: Plugin = {
  name: 'empty classes',
  declare(type, { reading }) {
    const isTagged = hasOption(type, 'tag', 'subtype');
    const rejectsUnknown = reading && !isTagged && !decoratedProperties(type).length && !rulesOf(type).length;
    return rejectsUnknown ? { fields: new Map(), rulesOnly: true, rejectsUnknown } : undefined;
  },
};
