import { randomUUID } from 'node:crypto';
import { type DynamicModule, Inject, type NestModule, type Provider } from '@nestjs/common';
import { ApplicationConfig, HttpAdapterHost, ModulesContainer } from '@nestjs/core';
import { DefinitionError, Serializer } from '../index.js';
import { disableFastResolver, guardSchemas } from './host/graphql.js';
import { BYPASS_ALARM } from './host/handler.js';
import { answerMalformedBodies, recordBodies, writeErrorBodies } from './host/http.js';
import { patchNest } from './host/patches.js';
import { Gradual } from './migrate/gradual.js';
import type { TagwireAsyncOptions, TagwireOptions, TagwireOptionsFactory } from './options.js';
import { Policy, policies, running } from './policy.js';
import { handlersOf, type Route } from './route.js';
import { Setup } from './setup.js';
import { mistakesInReading, mistakesInWriting, mistakesOf, undeclaredProperties } from './start-up.js';

/** Every mistake, each with the handlers that it concerns. */
function mistakesIn(routes: readonly Route[], policy: Policy): string[] {
  const handlersByMistake = new Map<string, Set<string>>();
  for (const route of routes) {
    const mistakes = [
      ...route.parameters.flatMap((each) =>
        mistakesOf(() => mistakesInReading(each, policy.readingOf(each))),
      ),
      ...mistakesOf(() => mistakesInWriting(route, policy.writingOf(route))),
      ...mistakesOf(() => policy.mistakesIn(route)),
    ];
    for (const each of mistakes)
      handlersByMistake.set(each, (handlersByMistake.get(each) ?? new Set<string>()).add(route.name));
  }
  const undeclared = policy.setup.options.global === false ? [] : undeclaredProperties(policy.setup);
  return [
    ...[...handlersByMistake].map(([mistake, names]) => `${mistake} (in ${[...names].join(', ')})`),
    ...new Set(undeclared.filter((mistake) => !handlersByMistake.has(mistake))),
  ];
}

/** Reads the input and writes the results of an application's handlers, and provides its `Serializer`. */
export class TagwireModule implements NestModule {
  private isChecked = false;

  /** Nest makes it; import `TagwireModule.forRoot()`. */
  constructor(
    private readonly policy: Policy,
    private readonly config: ApplicationConfig,
    private readonly modules: ModulesContainer,
    private readonly host: HttpAdapterHost,
  ) {
    if (policies.has(modules)) return;
    policies.set(modules, policy);
    config.addGlobalInterceptor(BYPASS_ALARM);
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
    patchNest();
    async function makePolicy(...injected: [never]): Promise<Policy> {
      const setup = new Setup({ global, ...(await make?.(...injected)) });
      return setup.options.gradual ? new Gradual(setup) : new Policy(setup);
    }
    const providers: Provider[] = [
      { provide: Policy, inject: factory ? [factory] : options.inject, useFactory: makePolicy },
      { provide: Serializer, inject: [Policy], useFactory: ({ setup }: Policy) => setup.serializer },
      // Nest 10 takes two modules whose providers print alike for one, and would drop the second one's options.
      { provide: 'tagwire:id', useValue: randomUUID() },
      ...(useClass ? [useClass as Provider] : []),
    ];
    return { module: TagwireModule, global: true, imports, providers, exports: [Serializer] };
  }

  /** Nest calls this in an HTTP application, once its pipes and interceptors are known and before it makes the routes. */
  configure(): void {
    const { policy, host, modules } = this;
    const { setup } = policy;
    const routes = this.check(true);
    if (policy.needsBodyText(routes)) recordBodies(host.httpAdapter, setup.serializer.limits.maxBytes);
    if (setup.covers('graphql')) guardSchemas(modules, policy);
    for (const route of routes)
      if (route.context === 'graphql' && policy.writingOf(route)) disableFastResolver(route);
    if (!setup.covers('http')) return;
    writeErrorBodies(host.httpAdapter, policy);
    // Such a body fails before a handler is chosen, so it may be for a class that is not tagwire's to read.
    if (!policy.only) answerMalformedBodies(host.httpAdapter, setup);
  }

  /** Nest calls this in every sort of application. */
  onModuleInit(): void {
    if (!this.isChecked) this.check(false);
    running.add(this.policy);
  }

  /** Nest calls this when the application closes. */
  onModuleDestroy(): void {
    running.delete(this.policy);
  }

  private check(servesHttp: boolean): Route[] {
    const { policy, config, modules } = this;
    if (policies.get(modules) !== policy)
      throw new DefinitionError('TagwireModule is imported twice; import it once, in the root module');
    this.isChecked = true;
    const routes = handlersOf(modules, config).filter(
      ({ context }) => servesHttp || !['http', 'graphql'].includes(context),
    );
    const global = servesHttp ? policy.mistakesAmong(config) : [];
    const mistakes = global.length ? global : mistakesIn(routes, policy);
    if (mistakes.length) throw new DefinitionError(mistakes.join('\n'));
    return routes;
  }
}

// The package is compiled without decorators.
[Policy, ApplicationConfig, ModulesContainer, HttpAdapterHost].forEach((token, index) => {
  Inject(token)(TagwireModule, undefined, index);
});
