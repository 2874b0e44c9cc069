// Packages that an application may lack. This file is CommonJS in every build, since only `require` is synchronous.
// Each `require` stands in a `try`, which tells a bundler that the package may be absent.

type ExceptionClass = new (error: object) => Error;

/** The exception whose content a microservice or a gateway sends to its client. */
export function exceptionClassOf(context: 'rpc' | 'ws'): ExceptionClass | undefined {
  try {
    return context === 'ws'
      ? require('@nestjs/websockets').WsException
      : require('@nestjs/microservices').RpcException;
  } catch {
    // The handler belongs to another library's transport.
    return undefined;
  }
}

/** The class whose `transform` class-transformer calls for each value. */
export function transformerExecutor(): { prototype: object } | undefined {
  try {
    return require('class-transformer/cjs/TransformOperationExecutor.js').TransformOperationExecutor;
  } catch {
    return undefined;
  }
}
