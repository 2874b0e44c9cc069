/** Bounds on the work that one call may do. */
export interface Limits {
  /** How deep arrays and objects may nest, also under unknown keys, in `@JsonString` and in a query. Default 500. */
  maxDepth: number;
  /** The size of one text or one streamed item. Default 64 MiB. */
  maxBytes: number;
  /** How many faults are listed before reading stops. Default 100. */
  maxIssues: number;
  /** The digits of an integer, or the digits and the exponent of a decimal. Default 4096. */
  maxDigits: number;
}

/** The message of a `limit` issue, which names the option that raises the limit. */
export function limitMessage(limit: keyof Limits, limits: Limits): string {
  const unit = limit === 'maxDepth' ? 'levels of nesting' : limit.slice(3).toLowerCase();
  return `more than ${limits[limit]} ${unit}; raise limits.${limit} to allow more`;
}
