// Bytes as text. `atob` and `btoa` are what Node 20 and browsers have in common.

export interface ByteText {
  /** The bytes, unless the text is misspelled. */
  read(text: string): Uint8Array | undefined;
  write(bytes: Uint8Array): string;
  /** What `read` takes. */
  readonly pattern: string;
}

/** How many arguments one call may safely have. */
const CHUNK = 8192;

export function readBase64(text: string): Uint8Array | undefined {
  let binary: string;
  try {
    binary = atob(text);
  } catch {
    return undefined;
  }
  // `atob` skips white space, and the result is then shorter than the text promises.
  const digits = text.length - (text.endsWith('==') ? 2 : text.endsWith('=') ? 1 : 0);
  if (digits !== Math.ceil((binary.length * 4) / 3)) return undefined;
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}

export function writeBase64(bytes: Uint8Array): string {
  let binary = '';
  for (let at = 0; at < bytes.length; at += CHUNK)
    binary += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + CHUNK));
  return btoa(binary);
}

/** With a group that captures, or with `{4}`, V8 needs stack for each round, and megabytes overflow it. */
export function base64Pattern(signs: string): string {
  const digit = `[A-Za-z0-9${signs}]`;
  return `^(?:${digit.repeat(4)})*(?:${digit}{2}(?:==)?|${digit}{3}=?)?$`;
}

export const BASE64: ByteText = { read: readBase64, write: writeBase64, pattern: base64Pattern('+/') };
