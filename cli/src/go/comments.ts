// Which comments belong to a declaration.
import type { Node } from 'web-tree-sitter';

const DIRECTIVE = /^\/\/(line |extern |export |[a-z0-9]+:[a-z0-9]|\s*nolint\b)/;

function linesOf(comment: string): string[] {
  if (comment.startsWith('//')) return DIRECTIVE.test(comment) ? [] : [comment.replace(/^\/\/ ?/, '')];
  const lines = comment.slice(2, -2).split('\n');
  const isStarred = lines.slice(1, -1).every((line) => /^\s*\*/.test(line));
  return lines.map((line) => line.replace(isStarred ? /^\s*\*? ?/ : /^\s*/, ''));
}

function textOf(comments: readonly Node[]): string | undefined {
  const text = comments.flatMap((comment) => linesOf(comment.text)).join('\n');
  return text.replace(/^Deprecated: /m, '@deprecated ').trim() || undefined;
}

/** The children of a node, each with the comments just above it and the one that ends its line. */
export function commentedChildren(parent: Node): [node: Node, comment: string | undefined][] {
  const found: [Node, Node[]][] = [];
  let above: Node[] = [];
  let lastRow = parent.type === 'source_file' ? -1 : parent.startPosition.row;
  for (const node of parent.namedChildren) {
    const { row } = node.startPosition;
    if (row > (above.at(-1)?.endPosition.row ?? row) + 1) above = [];
    if (node.type !== 'comment') {
      found.push([node, above]);
      above = [];
      lastRow = node.endPosition.row;
    } else if (row === lastRow) found.at(-1)?.[1].push(node);
    else above.push(node);
  }
  return found.map(([node, comments]) => [node, textOf(comments)]);
}
