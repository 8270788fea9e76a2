import { InputError, type Problem } from '../../base/errors.js';
import type { Geofence, Polygon, Validity } from '../../fence/geofence.js';
import { describeStaleElements } from '../caveats.js';
import type { FormatOptions } from '../options.js';
import { type HeightsAboveStation, heightsAboveStation } from '../prism-properties.js';
import type { Listing } from '../stream.js';
import { assignIdentifiers } from './identifiers.js';
import { limitsIn, type VerticalLimits } from './limits.js';
import { fitText, MAX_TEXT_LENGTH, missingKeys, type Notice, noticeOf } from './notice.js';
import { stagesOf } from './stages.js';

export const TITLE = 'Proposed UAS geographical zones for satellite ground stations';
export const DISCLAIMER = 'A proposal. Only a State declares a UAS geographical zone.';

export interface Volume extends VerticalLimits {
  rings: Polygon;
  aboveStation: HeightsAboveStation;
}

/** One zone of an ED-269 or ED-318 file. */
export interface Geozone extends Validity {
  identifier: string;
  name: string;
  notice: Notice;
  volumes: Volume[];
  /** At the station, where it is known. */
  groundAmslM?: number;
  extendedProperties: Record<string, unknown>;
}

interface Draft extends Omit<Geozone, 'identifier'> {
  key: string;
  /** The one that the scenario states. */
  identifier?: string;
}

/** One zone for each time in each geofence or, on request, one for each prism. */
export function toGeozones(
  geofences: Geofence[],
  { oneZonePerPrism = false }: FormatOptions,
  takenIdentifiers: string[] = [],
): { geozones: Geozone[]; identifiers: string[]; warnings: string[] } {
  const fenced = geofences.filter(({ prisms }) => prisms.length > 0);
  const stated = statedIdentifiers(fenced);
  const drafts = fenced.flatMap((geofence) => draftsOf(geofence, oneZonePerPrism));
  const derived = assignIdentifiers(
    drafts.flatMap(({ key, identifier }) => (identifier ? [] : key)),
    [...stated.keys(), ...takenIdentifiers],
  );
  const identifiers = drafts.map(({ key, identifier }) => derived.get(key) ?? String(identifier));
  const geozones = drafts.map((draft, index) => ({ ...draft, identifier: identifiers[index] }));
  return { geozones, identifiers, warnings: warningsFor(geofences) };
}

function draftsOf(geofence: Geofence, oneZonePerPrism: boolean): Draft[] {
  const notice = noticeOf(geofence);
  if (!notice) return [];
  const limitsOf = limitsIn(geofence);
  const extendedProperties = {
    stationId: geofence.id,
    assessedUpToAglM: geofence.airspace.ceilingAglM ?? undefined,
    assessedFrom: geofence.period?.validFrom,
    assessedTo: geofence.period?.validTo,
  };
  return stagesOf(geofence).flatMap(({ key, standing, validFrom, validTo, prisms }) => {
    const parts = oneZonePerPrism ? prisms.map((prism) => [prism]) : [prisms];
    return parts.map((part, index) => ({
      key: index === 0 ? key : `${key}/${index}`,
      identifier: standing && index === 0 ? geofence.publication?.identifier : undefined,
      name: fitText(
        geofence.name,
        MAX_TEXT_LENGTH,
        parts.length > 1 ? ` (${index + 1}/${parts.length})` : '',
      ),
      notice,
      validFrom,
      validTo,
      volumes: part.map((prism) => ({
        rings: prism.rings,
        ...limitsOf(prism),
        aboveStation: heightsAboveStation(geofence, prism),
      })),
      groundAmslM: geofence.station.groundKnown ? geofence.station.groundAmslM : undefined,
      extendedProperties,
    }));
  });
}

/** A register can hold thousands of stations with the same fault. */
function listIds(geofences: Listing[]): string {
  const named = geofences.slice(0, 3).map(({ id }) => id);
  const rest = geofences.length - named.length;
  return named.join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}

function missingKeyProblems(geofences: Listing[]): Problem[] {
  return [...new Set(geofences.flatMap(missingKeys))].map((key) => ({
    place: key,
    reason: `this format needs it; add it to ${listIds(geofences.filter((one) => missingKeys(one).includes(key)))}`,
  }));
}

/** The station that states each identifier. It throws if the stations lack keys, or cannot share a file. */
export function statedIdentifiers(listings: Listing[]): Map<string, string> {
  const problems = missingKeyProblems(listings);
  const refuse = (place: string, reason: string): InputError =>
    new InputError([...problems, { place, reason }]);
  const ids = new Set<string>();
  const owners = new Map<string, string>();
  for (const { id, publication: { identifier } = {} } of listings) {
    if (ids.has(id)) throw refuse('id', `two stations are called "${id}"`);
    ids.add(id);
    if (identifier === undefined) continue;
    if (owners.has(identifier)) {
      const reason = `${owners.get(identifier)} and ${id} both have "${identifier}", which must be unique`;
      throw refuse('publication.identifier', reason);
    }
    owners.set(identifier, id);
  }
  if (problems.length > 0) throw new InputError(problems);
  return owners;
}

function warningsFor(geofences: Geofence[]): string[] {
  const warn = (applies: (geofence: Geofence) => boolean, text: string): string[] => {
    const affected = geofences.filter(applies);
    return affected.length > 0 ? [`${listIds(affected)}: ${text}`] : [];
  };
  const hasContact = ({ publication: { contact = {} } = {} }: Geofence): boolean =>
    Boolean(contact.email ?? contact.phone ?? contact.url);
  return [
    ...warn(({ prisms }) => prisms.length === 0, 'no zone is needed, so the file holds none.'),
    ...warn(
      (geofence) => geofence.prisms.length > 0 && !hasContact(geofence),
      'pilots have nobody to ask. Add email, phone or url to publication.contact.',
    ),
    ...warn(
      ({ prisms }) => prisms.some((prism) => prism.toCeiling),
      'the zone stops at airspace.ceilingAglM. Nothing was assessed above it, which readers will take as clear.',
    ),
    ...geofences.flatMap(describeStaleElements),
    ...geofences.flatMap(({ id, slices, period }) =>
      slices && period?.validTo
        ? `${id}: passes are covered until ${period.validTo}. Publish again before then.`
        : [],
    ),
  ];
}
