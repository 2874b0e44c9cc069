import { type DynamicModule, Inject, type NestModule, type Provider } from '@nestjs/common';
import { ApplicationConfig, HttpAdapterHost, ModulesContainer } from '@nestjs/core';
import { DefinitionError, Serializer } from '../index.js';
import { answerMalformedBodies } from './host/http.js';
import { recordBodies } from './input/body-text.js';
import { readingOf } from './input/reading.js';
import type { TagwireAsyncOptions, TagwireOptions, TagwireOptionsFactory } from './options.js';
import { writeErrorBodies } from './output/exceptions.js';
import { writingOf } from './output/writing.js';
import { handlersOf, type Route } from './route.js';
import { running, Setup, setups } from './setup.js';
import { checkApplication } from './start-up.js';
import { keepFromShortcut } from './transports/by-properties.js';

/** Reads the input and writes the results of an application's handlers, and provides its `Serializer`. */
export class TagwireModule implements NestModule {
  private isChecked = false;

  /** Nest makes it; import `TagwireModule.forRoot()`. */
  constructor(
    private readonly setup: Setup,
    private readonly config: ApplicationConfig,
    private readonly modules: ModulesContainer,
    private readonly host: HttpAdapterHost,
  ) {
    if (!setups.has(modules)) setups.set(modules, setup);
  }

  /** The module, for the `imports` of the root module. */
  static forRoot(options: TagwireOptions = {}): DynamicModule {
    return TagwireModule.forRootAsync({ useFactory: () => options });
  }

  /** The module, with options that come from other providers. */
  static forRootAsync(options: TagwireAsyncOptions): DynamicModule {
    const { imports = [], useClass, useExisting, global } = options;
    const factory = useClass ?? useExisting;
    const make = factory ? (made: TagwireOptionsFactory) => made.createTagwireOptions() : options.useFactory;
    if (!make) throw new DefinitionError('forRootAsync needs one of useFactory, useClass and useExisting');
    const providers: Provider[] = [
      {
        provide: Setup,
        inject: factory ? [factory] : options.inject,
        useFactory: async (...injected: [never]) => new Setup({ global, ...(await make(...injected)) }),
      },
      { provide: Serializer, inject: [Setup], useFactory: ({ serializer }: Setup) => serializer },
      ...(useClass ? [useClass as Provider] : []),
    ];
    return { module: TagwireModule, global: true, imports, providers, exports: [Serializer] };
  }

  /** Nest calls this in an HTTP application, once its pipes and interceptors are known and before it makes the routes. */
  configure(): void {
    const { setup, host } = this;
    const routes = this.check(true);
    const readsBodies = routes.some(
      ({ context, parameters }) =>
        context === 'http' &&
        parameters.some((each) => each.source === 'body' && readingOf(each, setup, !!setup.differences)),
    );
    if (!setup.gradual || readsBodies) recordBodies(host.httpAdapter, setup.serializer.limits.maxBytes);
    if (!setup.covers('http')) return;
    writeErrorBodies(host.httpAdapter, setup);
    // Such a body fails before a handler is chosen, so under `gradual` it may be for a class that has not moved.
    if (!setup.gradual) answerMalformedBodies(host.httpAdapter, setup);
  }

  /** Nest calls this in every sort of application. */
  onModuleInit(): void {
    if (!this.isChecked) this.check(false);
    running.add(this.setup);
  }

  /** Nest calls this when the application closes. */
  onModuleDestroy(): void {
    running.delete(this.setup);
  }

  private check(servesHttp: boolean): Route[] {
    const { setup, config, modules } = this;
    if (setups.get(modules) !== setup) {
      throw new DefinitionError('TagwireModule is imported twice; import it once, in the root module');
    }
    this.isChecked = true;
    const routes = handlersOf(modules, config).filter(
      ({ context }) => servesHttp || context === 'rpc' || context === 'ws',
    );
    checkApplication(routes, servesHttp ? config : undefined, setup);
    for (const route of routes)
      if (route.context === 'graphql' && writingOf(route, setup)) keepFromShortcut(route);
    return routes;
  }
}

// The package is compiled without decorators.
[Setup, ApplicationConfig, ModulesContainer, HttpAdapterHost].forEach((token, index) => {
  Inject(token)(TagwireModule, undefined, index);
});
