export interface Layout {
  /** In Luxon's tokens. */
  tokens: string;
  /** The same as a Go layout, which tagwire is then given instead. */
  go?: string;
  zone: string;
}

export const layouts = {
  'luxon-digits': { tokens: 'yyyy-MM-dd HH:mm:ss', zone: 'UTC' },
  'luxon-names': { tokens: 'ccc, LLL dd, yyyy h:mm:ss a', zone: 'UTC' },
  'luxon-zone': { tokens: 'dd/MM/yyyy HH:mm:ss', zone: 'America/New_York' },
  'go-names': { tokens: 'LLL dd, yyyy HH:mm:ss', go: 'Jan 02, 2006 15:04:05', zone: 'UTC' },
} satisfies Record<string, Layout>;

export type LayoutName = keyof typeof layouts;
