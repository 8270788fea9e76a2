export const RESTRICTIONS = ['prohibited', 'authorization-required', 'conditional'] as const;
export type Restriction = (typeof RESTRICTIONS)[number];

/** Whom a pilot asks about the zone. */
export interface Contact {
  name?: string;
  email?: string;
  phone?: string;
  url?: string;
}

/** What UTM formats say about a zone besides its shape. A format that needs an absent key asks for it. */
export interface Publication {
  /** The body that answers for the zone. */
  authority?: string;
  contact?: Contact;
  /** Absent: `authorization-required`. */
  restriction?: Restriction;
  /** The terms on which a drone may enter. */
  conditions?: string;
  /** Shown to pilots. */
  message?: string;
  /** The language of the texts. Absent: `en`. */
  language?: string;
  /** The zone's code in its State's list. Absent: one derived from the station's id. */
  identifier?: string;
  /** RFC 3339, UTC. */
  validFrom?: string;
  validTo?: string;
}
