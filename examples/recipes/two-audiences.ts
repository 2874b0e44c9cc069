// One class with two sets of tags: ours, and a partner's.
import { JsonName, Omit, serializer } from 'tagwire';

class Employee {
  @JsonName('employee_name', { profile: 'partner' }) name!: string;
  @Omit({ profile: 'partner' }) age!: number;
}

const sam = serializer.parse(Employee, '{"name":"Sam","age":20}');
console.log(serializer.stringify(sam));
// => {"name":"Sam","age":20}
console.log(serializer.stringify(sam, { profile: 'partner' }));
// => {"employee_name":"Sam"}
