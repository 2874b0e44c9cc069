import type {
  ClassSerializerContextOptions,
  ExecutionContext,
  FactoryProvider,
  ModuleMetadata,
} from '@nestjs/common';
import type { CallOptions, Class, DecodeError, Path, ProfileName, SerializerOptions } from '../index.js';

/** A profile, several that add up, or a function that picks for each request. `undefined` stands for the default. */
export type ProfileChoice =
  | ProfileName
  | readonly ProfileName[]
  | ((context: ExecutionContext) => CallOptions['profile'] | Promise<CallOptions['profile']>);

/** How bad input is answered. */
export interface RefusalOptions {
  /** The status of the answer. Default 400. */
  errorHttpStatusCode?: number;
  /**
   * Makes the exception to throw, in place of the usual one. It may be asynchronous. For malformed JSON no handler
   * is chosen yet, so `context` has only the request and the response.
   */
  exceptionFactory?(error: DecodeError, context: ExecutionContext): unknown;
}

/** class-validator's options, spelled out so that these types compile where it is not installed. */
export interface ValidatorOptions {
  /** The groups whose rules run. */
  groups?: string[];
  /** The default of each rule's `always`. Unless it is `false`, rules with no group hold under `groups` too. */
  always?: boolean;
  /** With no `groups`, skip the rules that have one. */
  strictGroups?: boolean;
  /** Skip the rules of properties that are `null` or `undefined`. */
  skipMissingProperties?: boolean;
  /** Skip the rules of properties that are `null`. */
  skipNullProperties?: boolean;
  /** Skip the rules of properties that are `undefined`. */
  skipUndefinedProperties?: boolean;
  /** Report only the first broken rule of a property. */
  stopAtFirstError?: boolean;
  /** Use only the messages that rules were given. */
  dismissDefaultMessages?: boolean;
  /** Refuse the keys that the module's `whitelist` would drop. */
  forbidNonWhitelisted?: boolean;
  /** Refuse objects whose class has no rule. Default `false`, as in Nest. */
  forbidUnknownValues?: boolean;
  /** What class-validator's own errors hold. */
  validationError?: { target?: boolean; value?: boolean };
  /** Let class-validator print its warnings. */
  enableDebugMessages?: boolean;
  /** `'declared'` runs a nested class's rules only under `@ValidateNested`. Default `'always'`. */
  nested?: 'always' | 'declared';
}

/** The options of class-transformer that choose fields, spelled out as class-validator's are. */
export interface TransformOptions {
  /** The groups whose `@Expose` and `@Transform` hold. */
  groups?: string[];
  /** The version that `since` and `until` are compared with. */
  version?: number;
  /** `'excludeAll'` leaves out each property that has no `@Expose` and no decorator of tagwire's. */
  strategy?: 'excludeAll' | 'exposeAll';
  /** The same. */
  excludeExtraneousValues?: boolean;
  /** An absent key leaves the initial value, and runs no `@Transform`. */
  exposeDefaultValues?: boolean;
  /** Under the whitelist, a `@ValidateNested` property needs no `@Type`. JSON is still not coerced. */
  enableImplicitConversion?: boolean;
}

/** A sort of handler: controllers' routes, resolvers, message handlers or gateways. */
export type HandlerContext = 'http' | 'graphql' | 'rpc' | 'ws';

/** One way in which a handler would behave otherwise if a class moved to tagwire. It holds no value of a request. */
export interface Difference {
  /** `Controller.method`. */
  handler: string;
  /**
   * The class of the parameter, or of the nearest instance in the result. `Number`, `String`, `Boolean` or `Date`
   * means a parameter that is a single value, which changes only when `gradual` is dropped.
   */
  className: string;
  /** Whether it concerns a parameter or a result. */
  direction: 'input' | 'output';
  /** Where it is. `'*'` stands for an index, or for a key that may be data. */
  path: Path;
  /** What tagwire would do there. `'definition'` says that it cannot use the class as it is declared. */
  kind: 'refused' | 'accepted' | 'dropped' | 'added' | 'changed' | 'definition';
}

/** The options of `TagwireModule.forRoot`: the serializer's, and these. */
export interface TagwireOptions extends SerializerOptions, RefusalOptions {
  /** `false` leaves it to each handler to use `TagwirePipe`, `TagwireInterceptor` or `@Serialize`. */
  global?: boolean;
  /** Input sets only the properties that have a rule or a decorator of tagwire's. Default `true`. */
  whitelist?: boolean;
  /** class-validator's options. */
  validator?: ValidatorOptions;
  /** class-transformer's options for input, as a `ValidationPipe` takes them. */
  transformOptions?: TransformOptions;
  /** The defaults under `@SerializeOptions`, as a `ClassSerializerInterceptor` takes them. */
  serializeOptions?: ClassSerializerContextOptions;
  /**
   * With `false`, what only class-transformer would add to a result, such as an `@Expose` getter, is sent only by a
   * handler with a serializing interceptor or `@Serialize`. Default `true`, and `false` under `gradual`.
   */
  exposeEverywhere?: boolean;
  /** Leaves each class with no decorator of tagwire's to the application's own pipes and interceptors. */
  gradual?: boolean;
  /**
   * With `gradual`, also runs tagwire on what has not moved, and is told once of each way in which it would differ.
   * The order of keys is not compared, nor what other interceptors see.
   */
  onDifference?(difference: Difference): unknown;
  /** The handlers that are read and written. Default all four. */
  contexts?: readonly HandlerContext[];
  /** Lets parameters whose type the compiler erased pass unchecked: in every controller, or in these. */
  untyped?: 'pass' | readonly Class[];
}

/** A provider that makes the options, for `useClass` and `useExisting`. */
export interface TagwireOptionsFactory {
  /** Called once, at start-up. */
  createTagwireOptions(): TagwireOptions | Promise<TagwireOptions>;
}

/** The options of `TagwireModule.forRootAsync`. It needs one of the three that start with `use`. */
export interface TagwireAsyncOptions {
  /** The modules that export what is injected. */
  imports?: ModuleMetadata['imports'];
  /** The arguments of `useFactory`. */
  inject?: FactoryProvider['inject'];
  /** Makes the options. */
  useFactory?: FactoryProvider<TagwireOptions>['useFactory'];
  /** A class to create, which makes the options. */
  useClass?: new (
    ...parameters: never[]
  ) => TagwireOptionsFactory;
  /** An existing provider, which makes the options. */
  useExisting?: abstract new (
    ...parameters: never[]
  ) => TagwireOptionsFactory;
  /** As in `forRoot`. The factory may set it too. */
  global?: boolean;
}
