import 'reflect-metadata';
import { type ClassConstructor, instanceToPlain, plainToInstance } from 'class-transformer';
import { IsArray, IsBoolean, IsNumber, IsOptional, IsString, validateSync } from 'class-validator';
import { Catalog } from '../workloads/citm/class-transformer';
import { type CrowdKind, decoratedClass } from '../workloads/crowd';
import { Profile } from '../workloads/flat/class-transformer';
import { IssuesEvent, PushEvent } from '../workloads/github/class-transformer';
import { listOf, type Mapper } from '../workloads/mapper';
import { Order, UndatedOrder } from '../workloads/order/class-transformer';
import { WrittenDate } from '../workloads/peer-decorators';
import type { WorkloadName } from '../workloads/workload';
import { type Calls, type Contender, withNativeText } from './contender';

type Model = ClassConstructor<object>;

const models: Record<WorkloadName, Model> = {
  flat: Profile,
  order: Order,
  undated: UndatedOrder,
  list: Order,
  push: PushEvent,
  issues: IssuesEvent,
  citm: Catalog,
};

/** As NestJS uses the pair: class-validator checks what is read, and nothing checks what is written. */
function mapperOf(type: Model, validates: boolean): Mapper<object> {
  return {
    read(data) {
      const instance = plainToInstance(type, data);
      const errors = validates ? validateSync(instance) : [];
      if (errors.length > 0) throw new TypeError(errors.join(''));
      return instance;
    },
    write: (value) => instanceToPlain(value),
  };
}

function callsFor(workload: WorkloadName, validates: boolean): Calls {
  const mapper = mapperOf(models[workload], validates);
  return withNativeText(workload === 'list' ? listOf(mapper) : mapper);
}

const decorators: Record<CrowdKind, () => PropertyDecorator[]> = {
  string: () => [IsString()],
  number: () => [IsNumber()],
  boolean: () => [IsBoolean()],
  date: () => [WrittenDate((date) => date.toISOString())],
  nullable: () => [IsOptional(), IsString()],
  strings: () => [IsArray(), IsString({ each: true })],
};

export const classTransformer: Contender = {
  callsFor: (workload) => callsFor(workload, true),
  declare(member) {
    const { read, write } = mapperOf(
      decoratedClass(member, (kind) => decorators[kind]()),
      true,
    );
    return (data) => write(read(data));
  },
};

/** Without class-validator, which takes most of the pair's time, and more with every class that is declared. */
export const classTransformerOnly: Contender = {
  ...classTransformer,
  jobs: ['fromJSON'],
  isUnchecked: true,
  callsFor: (workload) => callsFor(workload, false),
};
