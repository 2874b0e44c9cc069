// Integer enums that travel as readable names.
import { Enum, serializer, t } from 'tagwire';

enum Priority {
  None,
  Low,
  Medium,
  High,
}

class Task {
  @Enum(Priority, { names: 'lower' }) priority = Priority.None;
}

const task = serializer.parse(Task, '{"priority":"high"}');
console.log(task.priority, serializer.stringify(task));
// => 3 {"priority":"high"}

// A name that the enum lacks is refused.
const result = serializer.safeParse(Task, '{"priority":"urgent"}');
if (!result.ok) console.log(result.error.message);
// => Cannot read Task: priority: expected one of "none", "low", "medium", "high", got "urgent"

// A fallback stands in for every unknown name, and for every unknown value.
const tolerant = t.enum(Priority, { names: 'lower', fallback: Priority.None });
console.log(serializer.parse([tolerant], '["medium","urgent"]'), serializer.stringify(7, { type: tolerant }));
// => [ 2, 0 ] "none"
