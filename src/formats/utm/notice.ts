import type { Geofence } from '../../fence/geofence.js';
import type { Contact, Restriction } from '../../fence/publication.js';

export const MAX_TEXT_LENGTH = 200;

/** As ED-269 and F3548 spell them. */
export const ED269_RESTRICTIONS: Record<Restriction, string> = {
  prohibited: 'PROHIBITED',
  'authorization-required': 'REQ_AUTHORISATION',
  conditional: 'CONDITIONAL',
};

/** No listed reason fits exactly. ED-269 allows this text 30 characters. */
export const REASON = { codes: ['SENSITIVE', 'OTHER'], info: 'Radio interference protection' };

const DEFAULT_MESSAGE =
  "A drone's radio can interfere with a satellite ground station from inside this zone.";

/** What every UTM format says about a zone besides its shape and time, with the defaults filled in. */
export interface Notice {
  country: string;
  authority: string;
  purpose: 'AUTHORIZATION' | 'INFORMATION';
  contact: Contact;
  restriction: Restriction;
  conditions?: string;
  message: { text: string; lang: string };
  language: string;
}

/** The keys that a notice needs and the scenario lacks. */
export function missingKeys({ station, publication }: Pick<Geofence, 'station' | 'publication'>): string[] {
  return [
    ...(publication?.authority ? [] : ['publication.authority']),
    ...(station.country ? [] : ['station.country']),
  ];
}

/** `undefined` when keys are missing, since neither an authority nor a country may be made up. */
export function noticeOf({ station: { country }, publication = {} }: Geofence): Notice | undefined {
  const { authority, contact = {}, conditions, message, language = 'en' } = publication;
  const { restriction = 'authorization-required' } = publication;
  if (!authority || !country) return undefined;
  return {
    country,
    authority,
    purpose: restriction === 'authorization-required' ? 'AUTHORIZATION' : 'INFORMATION',
    contact,
    restriction,
    conditions,
    message: message ? { text: message, lang: language } : { text: DEFAULT_MESSAGE, lang: 'en' },
    language,
  };
}

/** Shortens `text`, never in the middle of a character, so that it fits in `length` with its ending. */
export function fitText(text: string, length: number, ending = ''): string {
  const room = length - ending.length;
  if (text.length <= room) return text + ending;
  return `${text.slice(0, room - 1).replace(/[\ud800-\udbff]$/, '')}…${ending}`;
}
