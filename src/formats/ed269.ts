import { jsonItems, type Layout, writerOf } from './stream.js';
import { DISCLAIMER, type Geozone, TITLE, toGeozones, type Volume } from './utm/geozones.js';
import { ED269_RESTRICTIONS, REASON } from './utm/notice.js';

/** EUROCAE ED-269, as the InterUSS model reads it. Despite `features`, this is not GeoJSON. */
export const layout: Layout = {
  frame: () => [`{"title":"${TITLE}","description":"${DISCLAIMER}","features":[`, ']}\n'],
  separator: ',\n',
  batch(geofences, options) {
    const { geozones, ...rest } = toGeozones(geofences, options);
    return { lists: [jsonItems(geozones.map(zoneOf))], ...rest };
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
