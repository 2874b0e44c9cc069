// Nest's document, and the handler behind each of its operations.
import type { INestApplication } from '@nestjs/common';
import { type OpenAPIObject, type SwaggerDocumentOptions, SwaggerModule } from '@nestjs/swagger';
import type { JsonSchema } from '../../index.js';
import type { Route } from '../route.js';

export interface Body {
  description?: string;
  required?: boolean;
  content?: Record<string, { schema?: JsonSchema }>;
}

export interface OperationParameter extends JsonSchema {
  name: string;
  in: string;
}

export interface Operation {
  parameters?: OperationParameter[];
  requestBody?: Body;
  responses: Record<string, Body>;
}

const HANDLER = 'x-tagwire-handler';
const CONTROLLER = 'x-tagwire-controller';

/** Adds to an object of metadata, and gives the step that takes it back. */
function addMetadata(key: string, target: object, addition: object): () => void {
  const own = Reflect.getOwnMetadata(key, target);
  Reflect.defineMetadata(key, { ...Reflect.getMetadata(key, target), ...addition }, target);
  return () => (own ? Reflect.defineMetadata(key, own, target) : Reflect.deleteMetadata(key, target));
}

/**
 * An operation does not say which handler it is of, and its id may be the application's own. So while Nest makes
 * the document, each handler carries a mark, and so does each controller, since several may inherit one handler.
 */
export function nestDocument(
  app: INestApplication,
  config: Omit<OpenAPIObject, 'paths'>,
  options: SwaggerDocumentOptions,
  routes: readonly Route[],
): { document: OpenAPIObject; operations: Map<Operation, Route> } {
  const handlers = [...new Set(routes.map(({ handler }) => handler))];
  const controllers = [...new Set(routes.map(({ controller }) => controller))];
  const returns = [
    ...handlers.map((handler, index) => addMetadata('swagger/apiExtension', handler, { [HANDLER]: index })),
    ...controllers.map((controller, index) =>
      addMetadata('swagger/apiResponse', controller, { [CONTROLLER]: { description: `${index}` } }),
    ),
  ];
  let document: OpenAPIObject;
  try {
    document = SwaggerModule.createDocument(app, config, options);
  } finally {
    for (const giveBack of returns) giveBack();
  }

  const operations = new Map<Operation, Route>();
  const items = [document.paths, Reflect.get(document, 'webhooks') ?? {}].flatMap(Object.values);
  for (const operation of items.flatMap((item) =>
    Object.values<Operation>({ ...item, ...item.additionalOperations }),
  )) {
    const handler = handlers[Reflect.get(Object(operation), HANDLER)];
    if (!handler) continue;
    const controller = controllers[Number(operation.responses[CONTROLLER]?.description)];
    Reflect.deleteProperty(operation, HANDLER);
    delete operation.responses[CONTROLLER];
    const route = routes.find((each) => each.handler === handler && each.controller === controller);
    if (route) operations.set(operation, route);
  }
  return { document, operations };
}
