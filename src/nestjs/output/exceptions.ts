// What the platform prints by itself: the body of an exception, and what a handler gives to `res.json`.
import { HttpException } from '@nestjs/common';
import { classOf, hasToJson, isPlain, unwrapRelation } from '../../internal.js';
import type { ClassTest } from '../classes.js';
import { isException } from '../input/refusal.js';
import { isStream } from './streams.js';
import { unserializedFlags } from './unserialized.js';
import { FieldView, sourceOf, viewOf } from './view.js';
import { holdsInstance, isContainer, isEntity, mapInstances, ownProperties } from './walk.js';
import { type TransformerCall, transformerCall, type Writer } from './writer.js';
import { promisedData, WrittenView } from './written-view.js';

/** JSON calls no second `toJSON` on what one gives, which may be an object like the first. */
function withoutToJson(data: unknown, isWanted: ClassTest): unknown {
  if (!isContainer(data) || !hasToJson(data) || viewOf(data) || isWanted(classOf(data))) return data;
  const { toJSON, ...properties } = data;
  return Array.isArray(data) ? [...data] : properties;
}

/** A value that `JSON.stringify` prints as it would have, but for the wanted instances, which `write` has written. */
export function withWritten(
  root: unknown,
  writer: Writer,
  isWanted: ClassTest,
  write: (instance: object) => unknown = (instance) => writer.writeNow(instance),
): unknown {
  return mapInstances(root, (instance, visit) => {
    if (
      viewOf(instance) instanceof WrittenView ||
      promisedData.has(instance) ||
      (!isPlain(instance) && isWanted(classOf(instance)))
    )
      return write(instance);
    // An entity's `toJSON` makes plain objects of its relations.
    if (isEntity(instance)) return holdsInstance(instance, isWanted) ? write(instance) : instance;
    if (instance instanceof Promise || (isStream(instance) && 'pipe' in instance)) return instance;
    const caller: TransformerCall = { writer, takes: isWanted };
    let data = unwrapRelation(instance);
    if (data === instance && !hasToJson(instance)) data = ownProperties(instance);
    else if (data === instance)
      data = withoutToJson(
        transformerCall.during(caller, () => (instance as Date).toJSON()),
        isWanted,
      );
    const written = visit(data);
    return written === data && !caller.hasWritten && !viewOf(instance) ? instance : written;
  });
}

export function writeUnserialized(instance: object, writer: Writer): unknown {
  return writer.writeNow(instance, {
    exact: false,
    excludePrefixes: [],
    flags: unserializedFlags(writer.options),
  });
}

/** An exception is apt to hold an instance that is not valid, and must still be answered. */
export function writtenBody(body: unknown, writer: Writer, isWanted: ClassTest): unknown {
  return withWritten(body, writer, isWanted, (instance) => {
    try {
      return writeUnserialized(instance, writer);
    } catch {
      try {
        return JSON.parse(
          JSON.stringify({ ...new FieldView(sourceOf(instance) as object, writer, {}).proxy }),
        );
      } catch {
        return undefined;
      }
    }
  });
}

/** `RpcException` and `WsException` keep theirs as `error`. */
const propertyOfBody = (error: unknown): string => (error instanceof HttpException ? 'response' : 'error');

export const bodyOf = (error: unknown): unknown =>
  isException(error) ? Reflect.get(error as Error, propertyOfBody(error)) : undefined;

/** An exception like this one, with another body. */
export function withBody(error: unknown, value: unknown): unknown {
  if (value === bodyOf(error)) return error;
  const properties = {
    ...Object.getOwnPropertyDescriptors(error),
    [propertyOfBody(error)]: { value, enumerable: true, writable: true },
    stack: { value: (error as Error).stack, writable: true },
  };
  return Object.create(Object.getPrototypeOf(error), properties);
}
