/** A line and a column, both from 1. */
export type Position = readonly [line: number, column: number];

/** Where a text ends that starts at a position. A line ends with LF, CR, or both. */
export function positionAfter(text: string, [line, column]: Position = [1, 1]): Position {
  const lines = text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
  let endings = 0;
  let start = 0;
  for (let end = lines.indexOf('\n'); end >= 0; end = lines.indexOf('\n', start)) {
    endings++;
    start = end + 1;
  }
  return [line + endings, (endings ? 1 : column) + lines.length - start];
}
