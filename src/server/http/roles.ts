export const ROLE_NAMES = ['reader', 'editor', 'operator', 'fleet'] as const;

export type Role = (typeof ROLE_NAMES)[number];

export const ROLES: Record<Role, { may: string; includes: Role[] }> = {
  reader: { may: 'read drafts, and private scenarios, reports, history and metrics', includes: [] },
  editor: { may: 'do as a reader, preview scenarios, upload terrain and make drafts', includes: ['reader'] },
  operator: {
    may: 'do everything, including publishing and approving',
    includes: ['reader', 'editor', 'fleet'],
  },
  fleet: { may: 'send telemetry, follow events and manage webhooks', includes: [] },
};

/** The holder of a token. */
export interface TokenHolder {
  name: string;
  role: Role;
}

/**
 * Who may call a route. `probe` is anyone at any rate, `public` is anyone, and `costly` is anyone for work that
 * takes a thread. The others need a token.
 */
export type Access = 'probe' | 'public' | 'costly' | Role;

export const isRole = (name: unknown): name is Role => ROLE_NAMES.includes(name as Role);

export const grants = (held: Role | undefined, needed: Role): boolean =>
  held !== undefined && (held === needed || ROLES[held].includes.includes(needed));
