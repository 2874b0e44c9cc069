// Bytes as text. `atob` and `btoa` are what Node 20 and browsers have in common; for hex they share nothing.

interface ByteText {
  /** The bytes, unless the text is misspelled. */
  read(text: string): Uint8Array | undefined;
  write(bytes: Uint8Array): string;
  /** What `read` takes. */
  readonly pattern: string;
}

/** How many arguments one call may safely have. */
const CHUNK = 8192;

function readBase64(text: string): Uint8Array | undefined {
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

function writeBase64(bytes: Uint8Array): string {
  let binary = '';
  for (let at = 0; at < bytes.length; at += CHUNK)
    binary += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + CHUNK));
  return btoa(binary);
}

/** With a group that captures, or with `{4}`, V8 needs stack for each round, and megabytes overflow it. */
function base64Pattern(signs: string): string {
  const digit = `[A-Za-z0-9${signs}]`;
  return `^(?:${digit.repeat(4)})*(?:${digit}{2}(?:==)?|${digit}{3}=?)?$`;
}

const HEX_DIGITS = '0123456789abcdef';
const HEX_VALUES = Int8Array.from({ length: 128 }, (_, code) =>
  HEX_DIGITS.indexOf(String.fromCharCode(code).toLowerCase()),
);

function readHex(text: string): Uint8Array | undefined {
  if (text.length % 2) return undefined;
  const bytes = new Uint8Array(text.length / 2);
  for (let at = 0; at < bytes.length; at++) {
    const high = HEX_VALUES[text.charCodeAt(2 * at)] ?? -1;
    const low = HEX_VALUES[text.charCodeAt(2 * at + 1)] ?? -1;
    if ((high | low) < 0) return undefined;
    bytes[at] = high * 16 + low;
  }
  return bytes;
}

function writeHex(bytes: Uint8Array): string {
  const codes = new Uint8Array(bytes.length * 2);
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at] as number;
    codes[2 * at] = HEX_DIGITS.charCodeAt(byte >> 4);
    codes[2 * at + 1] = HEX_DIGITS.charCodeAt(byte & 15);
  }
  return new TextDecoder().decode(codes);
}

const PADDED_URL: ByteText = {
  read: (text) =>
    text.includes('+') || text.includes('/')
      ? undefined
      : readBase64(text.replaceAll('-', '+').replaceAll('_', '/')),
  write: (bytes) => writeBase64(bytes).replaceAll('+', '-').replaceAll('/', '_'),
  pattern: base64Pattern('\\-_'),
};

export const BYTE_TEXTS: Record<'base64' | 'base64url' | 'base64url-padded' | 'hex', ByteText> = {
  base64: { read: readBase64, write: writeBase64, pattern: base64Pattern('+/') },
  base64url: { ...PADDED_URL, write: (bytes) => PADDED_URL.write(bytes).replaceAll('=', '') },
  'base64url-padded': PADDED_URL,
  hex: { read: readHex, write: writeHex, pattern: '^(?:[0-9a-fA-F][0-9a-fA-F])*$' },
};
