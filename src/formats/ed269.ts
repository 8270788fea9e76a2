import { jsonItems, type Layout, writerOf } from './stream.js';
import {
  DISCLAIMER,
  type Geozone,
  statedIdentifiers,
  TITLE,
  toGeozones,
  type Volume,
} from './utm/geozones.js';
import { limitsNeedTerrain } from './utm/limits.js';
import { ED269_RESTRICTIONS, REASON } from './utm/notice.js';

const HEADING = `"title":"${TITLE}","description":"${DISCLAIMER}"`;

/**
 * EUROCAE ED-269. Despite `features`, this is not GeoJSON.
 *
 * InterUSS's mock_uss reads `features` and its qualifier reads `UASZoneList`, so their profile lists each zone under
 * both. The parser that they share fails on `extendedProperties`.
 */
export const layout: Layout = {
  frame: ({ profile }, _, createdAt = new Date().toISOString()) =>
    profile === 'interuss'
      ? [
          `{"formatVersion":"1.0.0","createdAt":"${createdAt}",${HEADING},"UASZoneList":[`,
          '],"features":[',
          ']}\n',
        ]
      : [`{${HEADING},"features":[`, ']}\n'],
  separator: ',\n',
  isQuick: (geofence) => !limitsNeedTerrain(geofence),
  reserve: statedIdentifiers,
  batch(geofences, options, surroundings) {
    const { geozones, ...rest } = toGeozones(geofences, options, surroundings?.takenIdentifiers);
    const zones = geozones.map(zoneOf);
    if (options.profile !== 'interuss') return { lists: [jsonItems(zones)], ...rest };
    const list = jsonItems(zones.map((zone) => ({ ...zone, extendedProperties: undefined })));
    return { lists: [list, list], ...rest };
  },
};

export const write = writerOf(layout);

function zoneOf({
  identifier,
  name,
  notice,
  validFrom,
  validTo,
  volumes,
  extendedProperties,
}: Geozone): object {
  const { contact } = notice;
  return {
    identifier,
    country: notice.country,
    name,
    type: 'COMMON',
    restriction: ED269_RESTRICTIONS[notice.restriction],
    restrictionConditions: notice.conditions && [notice.conditions],
    reason: REASON.codes,
    otherReasonInfo: REASON.info,
    message: notice.message.text,
    applicability: [
      { permanent: validFrom || validTo ? 'NO' : 'YES', startDateTime: validFrom, endDateTime: validTo },
    ],
    zoneAuthority: [
      {
        name: notice.authority,
        contactName: contact.name,
        email: contact.email,
        phone: contact.phone,
        siteURL: contact.url,
        purpose: notice.purpose,
      },
    ],
    geometry: volumes.map(volumeOf),
    extendedProperties,
  };
}

function volumeOf({ rings, lower, upper }: Volume): object {
  return {
    uomDimensions: 'M',
    lowerLimit: Math.floor(lower.heightM),
    lowerVerticalReference: lower.reference,
    upperLimit: Math.ceil(upper.heightM),
    upperVerticalReference: upper.reference,
    horizontalProjection: { type: 'Polygon', coordinates: rings },
  };
}
