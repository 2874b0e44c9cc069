// One Nest application, in a process of its own: node FILE CONTENDER PLATFORM
import { ClassSerializerInterceptor, type DynamicModule, type Type, ValidationPipe } from '@nestjs/common';
import { NestFactory, Reflector } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import type { TagwireOptions } from 'tagwire/nestjs';

export const [contender, platform] = process.argv.slice(2);

/** The module, which the peer's process does not even load. */
export function moduleFor(options: TagwireOptions = {}): DynamicModule[] {
  if (contender === 'class-transformer') return [];
  return [require('tagwire/nestjs').TagwireModule.forRoot({ ...options, gradual: contender === 'gradual' })];
}

/** Every contender but tagwire has Nest's own pipe and interceptor. `clock` is what the parent process asks for. */
export async function listen(root: Type, clock: () => number): Promise<void> {
  const adapter = platform === 'express' ? new ExpressAdapter() : new FastifyAdapter();
  const app = await NestFactory.create(root, adapter, { logger: ['error'] });
  if (contender !== 'tagwire') {
    app.useGlobalPipes(new ValidationPipe({ transform: true }));
    app.useGlobalInterceptors(new ClassSerializerInterceptor(app.get(Reflector)));
  }
  await app.listen(0, '127.0.0.1');
  process.on('message', () => process.send?.(clock()));
  process.on('disconnect', () => process.exit());
  process.send?.(await app.getUrl());
}
