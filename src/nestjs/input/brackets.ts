// Express's extended parser nests bracketed keys by rules of its own, and loses an index: `qty[12]=3` becomes `['3']`.
import { isPlain, type Properties, setOwn } from '../../internal.js';

function leavesOf(data: unknown): unknown[] {
  return Array.isArray(data) || isPlain(data) ? Object.values(data).flatMap(leavesOf) : [data];
}

function holdsJust(data: unknown, entries: readonly [string, string][]): boolean {
  const leaves = leavesOf(data).sort();
  const sent = entries.map(([, value]) => value).sort();
  return leaves.length === sent.length && leaves.every((leaf, index) => leaf === sent[index]);
}

/** A parsed query or form, with the keys of its `text` in place of each nested member that nobody has changed. */
export function asSent(parsed: unknown, text: () => string | undefined): unknown {
  if (!isPlain(parsed) || !Object.values(parsed).some((value) => typeof value === 'object')) return parsed;
  const byMember = new Map<string, [string, string][]>();
  for (const entry of new URLSearchParams(text())) {
    const [member = ''] = entry[0].split('[', 1);
    if (!byMember.get(member)?.push(entry)) byMember.set(member, [entry]);
  }
  const flat: Properties = Object.create(null);
  for (const [member, data] of Object.entries(parsed)) {
    const entries = byMember.get(member) ?? [];
    if (!entries.some(([key]) => key !== member) || !holdsJust(data, entries)) {
      setOwn(flat, member, data);
      continue;
    }
    for (const [key, value] of entries) {
      const held = flat[key];
      if (Array.isArray(held)) held.push(value);
      else setOwn(flat, key, held === undefined ? value : [held, value]);
    }
  }
  return flat;
}
