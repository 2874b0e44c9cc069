// The formats of JSON Schema for strings. Each test takes linear time.

const matching = (pattern: RegExp) => (text: string) => pattern.test(text);

function isDate(text: string): boolean {
  const time = /^\d{4}-\d\d-\d\d$/.test(text) ? Date.parse(text) : Number.NaN;
  return !Number.isNaN(time) && new Date(time).toISOString().startsWith(text);
}

const TIME = /^([01]\d|2[0-3]):([0-5]\d):([0-5]\d|60)(?:\.\d+)?(?:z|([+-])([01]\d|2[0-3])(?::?([0-5]\d))?)$/i;

function isTime(text: string): boolean {
  const [whole, hour, minute, second, sign = '+', offsetHour = 0, offsetMinute = 0] = TIME.exec(text) ?? [];
  if (second !== '60') return whole !== undefined;
  // A leap second ends a day in UTC.
  const offset = (Number(offsetHour) * 60 + Number(offsetMinute)) * Number(`${sign}1`);
  return (Number(hour) * 60 + Number(minute) - offset + 1) % 1440 === 0;
}

const isLabel = (text: string): boolean => /^[a-z\d-]{1,63}$/i.test(text) && !/^-|-$/.test(text);

function isHostname(text: string): boolean {
  const name = text.replace(/\.$/, '');
  return name.length <= 253 && name.split('.').every(isLabel);
}

function isEmail(text: string): boolean {
  const [local = '', domain = '', extra] = text.split('@');
  const labels = domain.split('.');
  const isAtom = (atom: string): boolean => /^[\w!#$%&'*+/=?^`{|}~-]+$/.test(atom);
  return (
    text.length <= 254 &&
    extra === undefined &&
    local.split('.').every(isAtom) &&
    labels.length > 1 &&
    labels.every(isLabel)
  );
}

function isIpv4(text: string): boolean {
  const parts = text.split('.');
  return parts.length === 4 && parts.every((part) => /^(0|[1-9]\d{0,2})$/.test(part) && Number(part) < 256);
}

function isIpv6(text: string): boolean {
  const lastAt = text.lastIndexOf(':') + 1;
  const halves = (isIpv4(text.slice(lastAt)) ? `${text.slice(0, lastAt)}0:0` : text).split('::');
  const groups = halves.flatMap((half) => (half ? half.split(':') : []));
  const isFull = halves.length === 1 ? groups.length === 8 : halves.length === 2 && groups.length < 8;
  return isFull && groups.every((group) => /^[\da-f]{1,4}$/i.test(group));
}

const SCHEME = /^[a-z][a-z\d+.-]*:/i;
const BAD_ESCAPE = /%(?![\da-f]{2})/i;

function isUriReference(text: string): boolean {
  // Brackets belong only around the address of a host.
  const [host = '', address = ''] =
    /^(?:[a-z][a-z\d+.-]*:)?\/\/(?:[^/?#@[\]]*@)?\[([^\]]*)\]/i.exec(text) ?? [];
  if (host && !isIpv6(address) && !/^v[\da-f]+\../i.test(address)) return false;
  const plain = host.replace(/[[\]]/g, '') + text.slice(host.length);
  return /^[\w.~!$&'()*+,;=:@/?%#-]*$/.test(plain) && !BAD_ESCAPE.test(plain) && plain.split('#').length <= 2;
}

function isUriTemplate(text: string): boolean {
  const isVariable = (name: string): boolean => /^[\w%.]+(:[1-9]\d{0,3}|\*)?$/.test(name);
  const parts = text.split(/\{[+#./;?&=,!@|]?([^{}]*)\}/);
  const fits = (part: string, index: number): boolean =>
    index % 2 ? part.split(',').every(isVariable) : !/[\p{Cc} "'<>\\^`{|}]/u.test(part);
  return !BAD_ESCAPE.test(text) && parts.every(fits);
}

function isRegex(text: string): boolean {
  try {
    return !!new RegExp(text);
  } catch {
    return false;
  }
}

const isPointer = (text: string): boolean => /^(\/|$)/.test(text) && !/~(?![01])/.test(text);
const asAscii = (text: string): string => text.replace(/[\u00a0-\uffff]/g, '_');
const isUri = (text: string): boolean => SCHEME.test(text) && isUriReference(text);

export const FORMATS: ReadonlyMap<string, (text: string) => boolean> = new Map<
  string,
  (text: string) => boolean
>([
  ['date', isDate],
  ['time', isTime],
  [
    'date-time',
    (text) => isDate(text.slice(0, 10)) && /[t ]/i.test(text.charAt(10)) && isTime(text.slice(11)),
  ],
  ['duration', matching(/^P(?=.)(\d+W|(\d+Y)?(\d+M)?(\d+D)?(T(?=.)(\d+H)?(\d+M)?(\d+S)?)?)$/)],
  ['email', isEmail],
  ['hostname', isHostname],
  ['ipv4', isIpv4],
  ['ipv6', isIpv6],
  ['uri', isUri],
  ['uri-reference', isUriReference],
  ['iri', (text) => isUri(asAscii(text))],
  ['iri-reference', (text) => isUriReference(asAscii(text))],
  ['uri-template', isUriTemplate],
  ['url', matching(/^(https?|ftp):\/\/[^\s/?#]\S*$/i)],
  ['uuid', matching(/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i)],
  ['json-pointer', isPointer],
  ['relative-json-pointer', (text) => /^\d/.test(text) && isPointer(text.replace(/^(0|[1-9]\d*)(#$)?/, ''))],
  ['regex', isRegex],
  ['byte', (text) => text.length % 4 === 0 && /^[a-z\d+/]*={0,2}$/i.test(text)],
]);
