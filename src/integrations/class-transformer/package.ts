// A serializer in the shape that Nest's own pipe and interceptor expect of class-transformer.
import { type ClassTransformOptions, plainToInstance } from 'class-transformer';
import { type Class, DecodeError, type Serializer } from '../../index.js';
import { callOptionsFor, FOR_PIPE } from './options.js';

/** What Nest's `ValidationPipe` and `ClassSerializerInterceptor` take as `transformerPackage`. */
export interface TransformerPackage {
  /** Reads data, or each item of an array, as a checked instance. */
  plainToInstance<T>(
    type: new (...args: never[]) => T,
    plain: unknown,
    options?: ClassTransformOptions,
  ): T | T[];
  /** Writes a value as plain JSON data. */
  classToPlain(
    value: unknown,
    options?: ClassTransformOptions,
  ): Record<string, unknown> | Record<string, unknown>[];
}

/** The options of {@link transformerPackage}. */
export interface TransformerPackageOptions {
  /** Makes what is thrown for bad input. By default it is the error itself, marked so that Nest answers 400. */
  exceptionFactory?(error: DecodeError): unknown;
}

/** Nest answers with the status of an error that is marked as the `http-errors` package marks its own. */
function asBadRequest(error: DecodeError): unknown {
  return Object.assign(error, { status: 400, statusCode: 400, expose: true });
}

/**
 * Lets Nest's own `ValidationPipe` and `ClassSerializerInterceptor` read and write through a serializer. With
 * `enableImplicitConversion`, input is read as a query is.
 */
export function transformerPackage(
  serializer: Serializer,
  { exceptionFactory = asBadRequest }: TransformerPackageOptions = {},
): TransformerPackage {
  function read(type: Class, plain: unknown, options: ClassTransformOptions | undefined): unknown {
    const given = callOptionsFor(options);
    const call = { ...given, flags: [...(given.flags ?? []), FOR_PIPE] };
    // The interceptor, turning a response into its `type`: that is no client's input, and has no wire names.
    if ((options as { type?: unknown } | undefined)?.type === type)
      return plainToInstance(type as new () => object, plain, options);
    try {
      if (Array.isArray(plain) || !options?.enableImplicitConversion)
        return serializer.fromJSON(Array.isArray(plain) ? [type] : type, plain, call);
      return typeof plain === 'object' && plain
        ? serializer.fromQuery(type, plain as Record<string, string>, call)
        : serializer.fromJSON(type, plain, call);
    } catch (error) {
      throw error instanceof DecodeError ? exceptionFactory(error) : error;
    }
  }
  return {
    plainToInstance: (type, plain, options) => read(type as Class, plain, options) as never,
    classToPlain: (value, options) => serializer.toJSON(value, callOptionsFor(options)) as never,
  };
}
