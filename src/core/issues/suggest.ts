function editDistance(from: string, to: string): number {
  let row = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let i = 0; i < from.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < to.length; j++) {
      const replace = (row[j] as number) + (from[i] === to[j] ? 0 : 1);
      next.push(Math.min(replace, (row[j + 1] as number) + 1, (next[j] as number) + 1));
    }
    row = next;
  }
  return row[to.length] as number;
}

/** Whether two names differ by one letter that is added, dropped, changed or swapped. Short names are too alike to tell. */
export function isOneSlipApart(first: string, second: string): boolean {
  if (first === second || Math.max(first.length, second.length) < 4) return false;
  let start = 0;
  while (first[start] === second[start]) start++;
  let [own, other] = [first.slice(start), second.slice(start)];
  while (own && other && own.at(-1) === other.at(-1)) [own, other] = [own.slice(0, -1), other.slice(0, -1)];
  if (/\d/.test(own + other)) return false;
  const isSwap = own.length === 2 && other === `${own[1]}${own[0]}`;
  return isSwap || (own.length < 2 && other.length < 2) || first.toLowerCase() === second.toLowerCase();
}

const fold = (name: string): string => name.toLowerCase().replace(/[-_]/g, '');

/** The end of a message that offers the candidate nearest to a mistyped name, or nothing if none is near. */
export function suggest(name: string, candidates: Iterable<string>): string {
  const typed = fold(name);
  let nearest: string | undefined;
  let limit = typed.length < 4 ? Math.min(typed.length, 2) : 3;
  for (const candidate of candidates) {
    const known = fold(candidate);
    if (Math.abs(known.length - typed.length) >= limit) continue;
    const distance = editDistance(typed, known);
    if (distance < limit) [nearest, limit] = [candidate, distance];
  }
  return nearest === undefined ? '' : `; did you mean ${JSON.stringify(nearest)}?`;
}
