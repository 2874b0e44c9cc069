/** Both directions of one workload. */
export interface Mapper<Value = unknown, Wire = unknown> {
  read(data: Wire): Value;
  write(value: Value): Wire;
}

export function listOf<Value, Wire>({ read, write }: Mapper<Value, Wire>): Mapper<Value[], Wire[]> {
  return {
    read(data) {
      if (!Array.isArray(data)) throw new TypeError('expected an array');
      return data.map((item) => read(item));
    },
    write: (values) => values.map((value) => write(value)),
  };
}
