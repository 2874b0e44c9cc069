import type { INestApplication } from '@nestjs/common';
import { ApplicationConfig, ModulesContainer } from '@nestjs/core';
import type { OpenAPIObject, SwaggerDocumentOptions } from '@nestjs/swagger';
import type { Class, JsonSchema } from '../../index.js';
import { apiProperties, declaredResponses, typeIn } from '../api-properties.js';
import { isModel } from '../classes.js';
import { defaultPolicy, policies } from '../policy.js';
import { boundTo, handlersOf } from '../route.js';
import { nestDocument } from './operations.js';
import { declaredParameters, describeRequest } from './request.js';
import { describeRefusal, describeResponses } from './responses.js';
import { nestNameOf, Schemas } from './schemas.js';
import { COMPONENTS, reachable } from './tree.js';

const EXTRA_MODELS = 'swagger/apiExtraModels';

/** Some classes, and those that their swagger decorators lead to, by the names that Nest gives them. */
function modelsFrom(roots: readonly unknown[]): Map<string, Class> {
  const found = new Set(roots.flat(2).filter(isModel));
  for (const type of found) {
    const next = [...apiProperties(type).values()]
      .map(typeIn)
      .concat(Reflect.getMetadata(EXTRA_MODELS, type));
    for (const each of next.flat(2).filter(isModel)) found.add(each);
  }
  return new Map([...found].map((type) => [nestNameOf(type), type]));
}

/**
 * Nest's OpenAPI document, with tagwire's schemas for what each handler reads and writes. It takes the arguments of
 * `SwaggerModule.createDocument`.
 *
 * A second class of one name is `User2`, unless `@Serializable({ name })` or `@ApiSchema` names it. The
 * `getSchemaPath` references of a hand-written schema lead to tagwire's. Responses from 300 up stay as Nest made
 * them, and the answer to bad input is added unless there is an `exceptionFactory`.
 */
export function createOpenApiDocument(
  app: INestApplication,
  config: Omit<OpenAPIObject, 'paths'>,
  options: SwaggerDocumentOptions = {},
): OpenAPIObject {
  const modules = app.get(ModulesContainer);
  const policy = policies.get(modules) ?? defaultPolicy();
  const routes = handlersOf(modules, app.get(ApplicationConfig)).filter(({ context }) => context === 'http');
  const { document, operations } = nestDocument(app, config, options, routes);
  const shown = [...operations.values()];
  const extras = [...(options.extraModels ?? []), ...shown.flatMap((route) => boundTo(route, EXTRA_MODELS))];
  const notes = shown.flatMap((route) => [
    ...declaredParameters(route),
    ...Object.values(declaredResponses(route)),
  ]);
  const parameters = shown.flatMap((route) => route.parameters.map(({ designType }) => designType));
  const models = modelsFrom([...extras, ...parameters, ...notes.map((each) => typeIn({ type: each?.type }))]);
  const fromNest = (document.components?.schemas ?? {}) as Record<string, JsonSchema>;
  const rest = { ...document, components: { ...document.components, schemas: {} } };
  const referredToByNest = reachable(rest, COMPONENTS, (name) => fromNest[name]);
  const target = document.openapi.startsWith('3.0') ? 'openapi-3.0' : 'draft-2020-12';
  const schemas = new Schemas(target, models, fromNest);

  for (const [operation, route] of operations) {
    const writing = policy.writingOf(route);
    if (writing && route.result !== 'other') describeResponses(operation, route, writing, schemas);
    for (const { refusal, refuser } of describeRequest(operation, route, policy, schemas)) {
      // The application's own format is not ours to describe.
      if (!refuser && !refusal.exceptionFactory)
        describeRefusal(operation, refusal.errorHttpStatusCode ?? 400, schemas);
    }
  }

  // An extra model that no operation uses is listed for its own sake.
  const output = { serializer: policy.setup.serializer, options: { direction: 'output' } } as const;
  const listed = extras.filter(isModel).filter((type) => !referredToByNest.has(nestNameOf(type)));
  const isOurs = (type: Class | undefined): boolean => !policy.only || policy.only(type as Class);
  const listedSchemas = listed.filter(isOurs).map((type) => schemas.of(type, output));
  const untouched = Object.keys(fromNest).filter(
    (name) => !referredToByNest.has(name) && !isOurs(models.get(name)),
  );
  const kept = [...Object.keys(config.components?.schemas ?? {}), ...untouched].map(
    (name) => COMPONENTS + name,
  );
  const { tree, schemas: named } = schemas.components.settle(rest, [listedSchemas, kept], fromNest);
  tree.components.schemas = named;
  return tree;
}
