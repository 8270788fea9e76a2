import type { LonLat } from '../geo/ellipsoid.js';
import { xmlText } from './text.js';

/** Colours are alpha, blue, green, red. The balloon shows no name, since Google Earth would run it as HTML. */
const STYLE =
  '<Style id="fence"><LineStyle><color>ff2828d6</color></LineStyle>' +
  '<PolyStyle><color>552828d6</color></PolyStyle>' +
  '<BalloonStyle><text>$[description]</text></BalloonStyle></Style>';

/** The text before and after a document's features. */
export const KML_FRAME = [
  '<?xml version="1.0" encoding="UTF-8"?>\n<kml xmlns="http://www.opengis.net/kml/2.2">\n' +
    `<Document>\n<name>Beamfence</name>\n${STYLE}\n`,
  '\n</Document>\n</kml>\n',
];

export interface Placemark {
  name: string;
  /** Viewers read it as HTML, so it must hold nothing that a user wrote. */
  description: string;
  timeSpan?: string;
  data: Record<string, string | number | boolean>;
  geometry: string;
}

export function placemark({ name, description, timeSpan = '', data, geometry }: Placemark): string {
  const values = Object.entries(data).map(
    ([key, value]) => `<Data name="${key}"><value>${xmlText(String(value))}</value></Data>`,
  );
  return [
    `<Placemark><name>${xmlText(name)}</name><description>${xmlText(description)}</description>`,
    `${timeSpan}<styleUrl>#fence</styleUrl><ExtendedData>${values.join('')}</ExtendedData>`,
    geometry,
    '</Placemark>',
  ].join('\n');
}

/** QGroundControl splits at white space, so a tuple has none. */
export const tuple = ([lonDeg, latDeg]: LonLat, heightM: number): string =>
  `${lonDeg.toFixed(7)},${latDeg.toFixed(7)},${heightM}`;

/** `rings` are closed lists of tuples, the outer ring first. `settings` are the elements that precede them. */
export function polygonElement(rings: string[][], settings: string): string {
  const boundaries = rings.map((ring, index) => {
    const tag = index === 0 ? 'outerBoundaryIs' : 'innerBoundaryIs';
    return `<${tag}><LinearRing><coordinates>${ring.join(' ')}</coordinates></LinearRing></${tag}>`;
  });
  return `<Polygon>${settings}${boundaries.join('')}</Polygon>`;
}
