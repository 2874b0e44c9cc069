export type { TagwirePipeOptions } from './input/own-pipes.js';
export { toHttpException } from './input/refusal.js';
export { Serialize, TagwireInterceptor, type TagwireInterceptorOptions } from './interceptor.js';
export {
  type FieldsOf,
  type FieldsOfAll,
  IntersectionType,
  type MappedClass,
  OmitType,
  PartialType,
  type PartialTypeOptions,
  PickType,
} from './mapped-types/mapped-types.js';
export { TagwireModule } from './module.js';
export type {
  Difference,
  HandlerContext,
  ProfileChoice,
  RefusalOptions,
  TagwireAsyncOptions,
  TagwireOptions,
  TagwireOptionsFactory,
  TransformOptions,
  ValidatorOptions,
} from './options.js';
export type { SerializeOptions } from './output/writing.js';
export { HeadersAs, TagwirePipe } from './pipe.js';
