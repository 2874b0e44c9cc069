import assert from 'node:assert/strict';
import Ajv from 'ajv';
import addFormats from 'ajv-formats';

export async function assertValidDocument(document) {
  const { Validator } = await import('@seriousme/openapi-schema-validator');
  const validator = new Validator();
  const { valid, errors } = await validator.validate(JSON.parse(JSON.stringify(document)));
  assert.ok(valid, JSON.stringify(errors, undefined, 1));
  validator.resolveRefs();
}

/** Whether data fits a schema of an OpenAPI document. By default, keys that it does not list count against it. */
export function fits(document, schema, data, closes = true): boolean {
  const closed = Object.entries<any>(document.components.schemas).map(([name, each]) => [
    name,
    closes && each.properties ? { additionalProperties: false, ...each } : each,
  ]);
  const ajv = addFormats(new Ajv({ strict: false }));
  return ajv.validate({ ...schema, components: { schemas: Object.fromEntries(closed) } }, data) as boolean;
}

export function responseSchema(document, path: string, method = 'get', status = 200) {
  return document.paths[path][method].responses[status].content['application/json'].schema;
}

export function bodySchema(document, path: string, method = 'post', type = 'application/json') {
  return document.paths[path][method].requestBody.content[type].schema;
}
