/** Keeps `emitDecoratorMetadata` from naming a class that is not defined yet. */
export type Ref<T> = T;
