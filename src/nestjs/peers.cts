// The optional peers. This file is CommonJS in every build, since only `require` can try a package synchronously.
import type * as TransformerEntry from '../adapters/class-transformer/index.js';
import type * as ValidatorEntry from '../adapters/class-validator/index.js';

/** The package that Node, Bun, a bundler or Yarn's Plug'n'Play says it could not find. */
function missingPackage({ message }: Error): string | undefined {
  return /(?:Cannot find (?:module|package)|Could not resolve|tried to access) ['"]?([^'"/\s,]+)/.exec(
    message,
  )?.[1];
}

/** Only the package's own absence is excused: a broken install must not switch validation off in silence. */
function ifInstalled<T>(name: string, load: () => T): T | undefined {
  try {
    return load();
  } catch (error) {
    if (missingPackage(error as Error) === name) return undefined;
    throw error;
  }
}

export const validator: typeof import('class-validator') | undefined = ifInstalled('class-validator', () =>
  require('class-validator'),
);

export const validatorEntry: typeof ValidatorEntry | undefined =
  validator && require('../adapters/class-validator/index.js');

export const transformer: typeof import('class-transformer') | undefined = ifInstalled(
  'class-transformer',
  () => require('class-transformer'),
);

export const transformerEntry: typeof TransformerEntry | undefined =
  transformer && require('../adapters/class-transformer/index.js');

/** The exception whose content a microservice or a gateway sends to its client. */
export function exceptionClassOf(isGateway: boolean): (new (error: object) => Error) | undefined {
  // Each `require` stands in a `try`, which tells a bundler that the package may be absent.
  try {
    return isGateway
      ? require('@nestjs/websockets').WsException
      : require('@nestjs/microservices').RpcException;
  } catch {
    // The handler belongs to another library's transport.
    return undefined;
  }
}
