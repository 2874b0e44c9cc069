import type { Path } from '../errors/issue.js';
import { FAILED, type Run } from '../errors/run.js';
import { readExact } from './exact.js';

interface Decoder {
  decode(data: unknown, run: Run): unknown;
}

function readNative(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return FAILED;
  }
}

/**
 * Parses a text and decodes its data. Ordinary text is parsed once, by `JSON.parse`. If a field then meets a
 * number that may have been rounded, or wants its source text, the text is parsed and decoded again.
 */
export function readText(text: string, decoder: Decoder, run: Run, rejectDuplicates: boolean): unknown {
  // The text around this one is about to be read again.
  if (run.needsExact) return FAILED;
  const { medium, depth, count } = run;
  let data = rejectDuplicates || medium === 'exact' ? FAILED : readNative(text);
  let rawPaths: Path[] | undefined;
  const asked = run.verdicts?.asked ?? 0;
  for (let pass = 0; ; pass++) {
    // A raw field that is still not served stands at no place in the text, and must print its data.
    run.medium = pass > 2 ? 'data' : data === FAILED ? 'exact' : 'text';
    if (data === FAILED) data = readExact(text, run, rejectDuplicates, rawPaths ?? []);
    const value = data === FAILED ? FAILED : decoder.decode(data, run);
    run.medium = medium;
    if (!run.needsExact) return value;

    rawPaths ??= [];
    for (const finding of run.rewind(count)) if (!finding.code) rawPaths.push(finding.path);
    if (run.verdicts) run.verdicts.asked = asked;
    run.needsExact = false;
    run.depth = depth;
    data = FAILED;
  }
}
