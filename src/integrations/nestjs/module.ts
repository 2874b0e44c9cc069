import { type DynamicModule, Inject, type NestModule, type Provider } from '@nestjs/common';
import { ApplicationConfig, HttpAdapterHost, ModulesContainer } from '@nestjs/core';
import { DefinitionError, Serializer } from '../../index.js';
import { recordBodies } from './body-text.js';
import { addInnermost, Outermost } from './interceptor.js';
import { answerMalformedBodies } from './malformed-body.js';
import type { TagwireAsyncOptions, TagwireOptions, TagwireOptionsFactory } from './options.js';
import { GlobalPipe } from './pipe.js';
import { describeRoute, routesOf } from './route.js';
import { Setup } from './setup.js';
import { checkApplication } from './start-up.js';

const setups = new WeakMap<ApplicationConfig, Setup>();

/** Reads the input and writes the results of an application's HTTP handlers, and provides its `Serializer`. */
export class TagwireModule implements NestModule {
  /** Nest makes it; import `TagwireModule.forRoot()`. */
  constructor(
    private readonly setup: Setup,
    private readonly config: ApplicationConfig,
    private readonly modules: ModulesContainer,
    private readonly host: HttpAdapterHost,
  ) {}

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

  /** Nest calls this once the application's own pipes and interceptors are known, and before it makes the routes. */
  configure(): void {
    const { setup, config, modules } = this;
    const installed = setups.get(config);
    if (installed && installed !== setup) {
      throw new DefinitionError('TagwireModule is imported twice; import it once, in the root module');
    }
    if (!installed) {
      setups.set(config, setup);
      // Nest can only append to these lists, and ours must come first.
      if (setup.global) config.getGlobalPipes().unshift(new GlobalPipe());
      config
        .getGlobalInterceptors()
        .unshift(
          new Outermost(setup, (context) => describeRoute(context.getClass(), context.getHandler(), config)),
        );
    }
    const routes = routesOf(modules, config);
    checkApplication(routes, config, setup);
    for (const route of routes) addInnermost(route);
    recordBodies(this.host.httpAdapter, setup.serializer.limits.maxBytes);
    if (setup.global) answerMalformedBodies(this.host.httpAdapter, setup);
  }
}

// The package is compiled without decorators.
[Setup, ApplicationConfig, ModulesContainer, HttpAdapterHost].forEach((token, index) => {
  Inject(token)(TagwireModule, undefined, index);
});
