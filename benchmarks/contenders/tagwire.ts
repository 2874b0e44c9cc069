import { Field, Nullable, Serializer, type SerializerOptions, type Type } from 'tagwire';
import { options as githubOptions } from '../../examples/github/webhooks';
import { Catalog } from '../workloads/citm/model';
import { type CrowdKind, decoratedClass } from '../workloads/crowd';
import { Profile } from '../workloads/flat/model';
import { IssuesEvent, PushEvent } from '../workloads/github/model';
import { Order, UndatedOrder } from '../workloads/order/model';
import type { WorkloadName } from '../workloads/workload';
import type { Calls, Contender } from './contender';

type Model = new () => object;

function decoratorFor(kind: CrowdKind): PropertyDecorator {
  if (kind === 'nullable') return Nullable(String);
  return kind === 'strings' ? Field([String]) : Field();
}

/** The serializer's own calls, as most programs make them, or ones that are `bound` beforehand with `for`. */
export function tagwire(engine: SerializerOptions, bound = false): Contender {
  const plain = new Serializer(engine);
  // The memory suite's text is longer than the default limit.
  const snake = new Serializer({ naming: 'snake', limits: { maxBytes: 2 ** 28 }, ...engine });
  const github = new Serializer({ ...githubOptions, ...engine });
  const setUps: Record<WorkloadName, [Serializer, Model | [Model]]> = {
    flat: [snake, Profile],
    order: [snake, Order],
    undated: [snake, UndatedOrder],
    list: [snake, [Order]],
    push: [github, PushEvent],
    issues: [github, IssuesEvent],
    citm: [plain, Catalog],
  };
  function callsOf(serializer: Serializer, type: Model | [Model]): Calls {
    if (bound) {
      const { toJSON, fromJSON, stringify, parse } = serializer.for<Type>(type, { fields: 'decorated' });
      return { toJSON, fromJSON, stringify, parse, parseBytes: parse } as Calls;
    }
    return {
      toJSON: (value) => serializer.toJSON(value),
      fromJSON: (data) => serializer.fromJSON(type, data),
      stringify: (value) => serializer.stringify(value),
      parse: (text) => serializer.parse(type, text),
      parseBytes: (bytes) => serializer.parse(type, bytes),
    };
  }
  return {
    callsFor: (workload) => callsOf(...setUps[workload]),
    callsOfMember: (member) =>
      callsOf(
        plain,
        decoratedClass(member, (kind) => [decoratorFor(kind)]),
      ),
    declare(member) {
      const type = decoratedClass(member, (kind) => [decoratorFor(kind)]);
      return (data) => snake.toJSON(snake.fromJSON(type, data));
    },
  };
}
