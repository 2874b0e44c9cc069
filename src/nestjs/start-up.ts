// The mistakes that stop an application from starting.
import { ClassSerializerInterceptor, DefaultValuePipe, ValidationPipe } from '@nestjs/common';
import type { ApplicationConfig } from '@nestjs/core';
import { type Class, DefinitionError } from '../index.js';
import {
  ancestry,
  type ClassModel,
  decoratedProperties,
  designType,
  formOf,
  lineage,
  registry,
} from '../internal.js';
import { declaredResponses } from './api-properties.js';
import { ERASED, heldClasses, isA, isKnown, isModel, rulesOf, transformedProperties } from './classes.js';
import { configured, isOurs } from './input/own-pipes.js';
import { itemOf, knownOptionsOf, type Reading, readingOf } from './input/reading.js';
import { isValidationPipe } from './input/validation-pipes.js';
import { kindOf, kindsIn, modelIn } from './models.js';
import { SERIALIZE, type Writing } from './output/writing.js';
import { boundTo, type Parameter, type Route } from './route.js';
import type { Setup } from './setup.js';
import { goesByProperties } from './transports/by-properties.js';

const READS_TWICE =
  'a ValidationPipe with `transform` would convert input a second time; remove it, since TagwireModule converts and runs the rules';
const WRITES_TWICE =
  'a ClassSerializerInterceptor would convert results a second time; remove it, since TagwireModule honours @Exclude, @Expose and @SerializeOptions';
const ERASED_TYPE =
  "a parameter would reach its handler unchecked, since the compiler erased its type (an array, a union, an interface, a type parameter, an `import type`, or none); give it new TagwirePipe(type), or new TagwirePipe(t.json) for any data, or list the controller in the module's option `untyped`";
const NO_TYPE =
  'a TagwirePipe has no type to read by, since the compiler recorded none; give it one, as in new TagwirePipe([Item])';
const NO_PICK = "@Serialize({ pick }) cannot act, since the transport's schema picks the fields; drop it";
const NO_RESULT =
  '@Serialize cannot act, since Nest does not send this result; drop it, or use @Res({ passthrough: true })';

/** The rules that an item may pass and still be an object. */
const NOT_OF_SCALARS =
  /^(nestedValidation|conditionalValidation|whitelistValidation|isDefined|isNotEmpty|isObject|isNotEmptyObject|isArray|array.*)$/;

const transforms = (pipe: unknown): boolean => isValidationPipe(pipe) && pipe.isTransformEnabled;
const serializes = (interceptor: unknown): boolean => isA(interceptor, ClassSerializerInterceptor);

/** The lines of the `DefinitionError` that a step throws. */
export function mistakesOf(step: () => string[] | undefined): string[] {
  try {
    return step() ?? [];
  } catch (error) {
    if (!(error instanceof DefinitionError)) throw error;
    return error.message.split('\n');
  }
}

export function mistakesInGlobals(config: ApplicationConfig): string[] {
  const twice = [
    ...(config.getGlobalPipes().some(transforms) ? [READS_TWICE] : []),
    ...(config.getGlobalInterceptors().some(serializes) ? [WRITES_TWICE] : []),
  ].map((mistake) => `Among the global pipes and interceptors, ${mistake}`);
  return twice.length ? [...twice, 'Or keep them all, with `gradual: true`'] : [];
}

function isErased(parameter: Parameter, route: Route, setup: Setup): boolean {
  const { source, context, schema, designType, ownPipes } = parameter;
  const { untyped = [] } = setup.options;
  const isChecker = (pipe: unknown): boolean =>
    isOurs(pipe)
      ? typeof configured([pipe]) === 'function'
      : !isA(pipe, DefaultValuePipe) && !isA(pipe, ValidationPipe);
  return (
    ['body', 'query', 'param'].includes(source) &&
    ERASED.includes(designType) &&
    !(schema || goesByProperties(context) || ownPipes.some(isOurs)) &&
    ![...boundTo(route, '__pipes__'), ...ownPipes].some(isChecker) &&
    !(untyped === 'pass' || untyped.includes(route.controller))
  );
}

/** What cannot stay as it is, once the module reads and writes everything. */
export function mistakesInTakingOver(route: Route, setup: Setup): string[] {
  if (!setup.covers(route.context)) return [];
  const isHttp = route.context === 'http';
  const mistakes: string[] = [];
  for (const parameter of route.parameters) {
    const { type } = readingOf(parameter, setup) ?? {};
    const isClass = type && (typeof type !== 'function' || isModel(type));
    const isUsual = parameter.source !== 'custom' && parameter.source !== 'headers' && !parameter.schema;
    if (isHttp && isUsual && isClass && parameter.pipes.some(transforms)) mistakes.push(READS_TWICE);
    if (!type && isErased(parameter, route, setup)) mistakes.push(ERASED_TYPE);
    const items = parameter.ownPipes.map((pipe) => itemOf(pipe, parameter)?.designType).filter(isModel);
    for (const { name } of items.filter((item) => decoratedProperties(item).length))
      mistakes.push(
        `ParseArrayPipe would overlook the decorators of ${name}; use new TagwirePipe([${name}])`,
      );
  }
  if (isHttp && route.result !== 'other' && route.interceptors.some(serializes)) mistakes.push(WRITES_TWICE);
  return mistakes;
}

/** The properties of a class of tagwire's whose objects would pass unread, with all that their own class forbids. */
function untypedProperties({ type, fields }: ClassModel): string[] {
  const decorated = decoratedProperties(type);
  const isUntyped = ({ property, steps, type: { kind } }: ClassModel['fields'][number]): boolean => {
    const rules = rulesOf(type, property);
    return (
      (designType(type, property) === Array || rules.some((rule) => rule.type === 'nestedValidation')) &&
      !(decorated.includes(property) || steps.transform || heldClasses(type, false).get(property)?.length) &&
      !rules.some((rule) => rule.each && !NOT_OF_SCALARS.test(rule.name ?? rule.type)) &&
      kindsIn(kind, false).some((each) => ['any', 'json'].includes(formOf(each)))
    );
  };
  const remedy = 'give it a type, as in @Field([Item]), or @Field(t.json) for any data';
  return (decorated.length ? fields.filter(isUntyped) : []).map(
    ({ property }) =>
      `${type.name}.${property}: the compiler erased the class of what it holds, which would pass unread; ${remedy}`,
  );
}

/** Under the whitelist, such a class would get nothing of what is sent. */
function undecoratedClass({ type, properties, fields }: ClassModel): string[] {
  const isDecorated = lineage(type).some((each) => each.fields.size) || transformedProperties(type).length;
  if (fields.length || !properties.size || isDecorated || rulesOf(type).length) return [];
  return [
    `${type.name} has no field to read; give ${[...properties].join(', ')} a rule or a decorator such as @Field(), or set \`whitelist: false\``,
  ];
}

export function mistakesInReading(parameter: Parameter, reading: Reading | undefined): string[] {
  const { ownPipes, schema, designType } = parameter;
  if (!reading) {
    // A subclass may bring its type, and a parser or another schema does the work instead.
    const hasOnlyOurs =
      ownPipes.length && ownPipes.every(isOurs) && typeof configured(ownPipes) !== 'function';
    return hasOnlyOurs && !schema && !isKnown(designType) ? [NO_TYPE] : [];
  }
  const kind = kindOf(reading.serializer, reading.type, knownOptionsOf(reading));
  const models = kindsIn(kind, true).flatMap((each) => modelIn(each) ?? []);
  return models.flatMap((model) => [...untypedProperties(model), ...undecoratedClass(model)]);
}

export function mistakesInWriting(route: Route, writing: Writing | undefined): string[] {
  if (route.result === 'other' && Reflect.hasOwnMetadata(SERIALIZE, route.handler)) return [NO_RESULT];
  if (!writing || route.result === 'other') return [];
  if (writing.pick && goesByProperties(route.context)) return [NO_PICK];
  const mentioned = [
    route.returnType,
    ...Object.values(declaredResponses(route)).map((each) => each?.type),
  ].filter((type): type is Class => isModel(type) && decoratedProperties(type).length > 0);
  // With no class to check, the profile still has to exist.
  for (const type of [writing.type ?? String, ...mentioned])
    for (const profile of writing.profiles)
      kindOf(writing.serializer, type, { ...writing.options, profile, direction: 'output' });
  return [];
}

/**
 * The properties that nothing declares, in every class that is loaded: a result's class is seldom recorded. A class's
 * other mistakes may be none under the serializer that it is meant for.
 */
export function undeclaredProperties({ serializer }: Setup): string[] {
  const loaded = registry.owners.map((owner) => owner.deref()).filter(isModel);
  // A subclass may declare what its parent leaves open, and GraphQL's schema declares the properties of its types.
  const parents = new Set(loaded.flatMap((type) => ancestry(type).slice(0, -1)));
  const classes = loaded.filter(
    (type) => !parents.has(type) && !Reflect.hasMetadata('graphql:class_type', type),
  );
  return classes.flatMap((type) => {
    const under = (fields?: 'all'): string[] =>
      mistakesOf(() => void serializer.for(type, { fields, direction: 'output' }));
    const mistakes = decoratedProperties(type).length ? under() : [];
    const others = mistakes.length ? under('all') : [];
    return mistakes.filter((mistake) => !others.includes(mistake));
  });
}
