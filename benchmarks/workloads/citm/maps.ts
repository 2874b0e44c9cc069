import { number } from '../checks';

export function readIdMap<Wire, Value>(
  data: Record<string, Wire>,
  read: (wire: Wire, key: string) => Value,
): Map<number, Value> {
  const map = new Map<number, Value>();
  for (const id of Object.keys(data)) map.set(number(Number(id), id), read(data[id] as Wire, id));
  return map;
}

export function writeMap<Value, Wire>(
  map: Map<string | number, Value>,
  write: (value: Value, key: string) => Wire,
): Record<string, Wire> {
  const data: Record<string, Wire> = {};
  for (const [id, value] of map) data[id] = write(value, 'a map value');
  return data;
}
