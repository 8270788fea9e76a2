import type { FenceStation } from '../../fence/geofence.js';
import { dot, unitVector } from '../../geo/frame.js';
import * as Plot from '../../vendor/plot.js';
import { worldOutlines } from '../../vendor/world.js';
import { COLOURS, type Figure, WIDE } from './figure.js';
import { STATION_MARK } from './outlines.js';

const HEIGHT = 190;
/** Half of the map's height, as an arc. A degree is about 111 km. */
const HALF_HEIGHT_DEG = 4;

/** Nothing shows beyond 18°, but a continent that lies round the station is kept for its coast within 30°. */
const NEAR_COS = Math.cos(Math.PI / 6);

const hemisphere = (deg: number, [ahead, behind]: string): string =>
  `${Math.abs(deg).toFixed(5)}° ${deg < 0 ? behind : ahead}`;

/** Coasts and borders round the station, on which a wrong sign or swapped coordinates show at once. */
export function locationMap({ lonDeg, latDeg }: FenceStation): Figure {
  const { land, borders } = worldOutlines();
  const axis = unitVector({ azimuthDeg: lonDeg, elevationDeg: latDeg });
  // Projecting the whole world would take longer than all the other figures together.
  const isNear = (line: number[][]): boolean =>
    line.some(([lon, lat]) => dot(axis, unitVector({ azimuthDeg: lon, elevationDeg: lat })) > NEAR_COS);
  land.coordinates = land.coordinates.filter(([coast]) => isNear(coast));
  borders.coordinates = borders.coordinates.filter(isNear);
  const acrossKm = Math.round((2 * HALF_HEIGHT_DEG * 111 * WIDE) / HEIGHT / 100) * 100;
  return {
    title: `Location: ${hemisphere(latDeg, 'NS')}, ${hemisphere(lonDeg, 'EW')}`,
    caption: `The map is about ${acrossKm.toLocaleString('en')} km across. Coasts and borders are from Natural Earth.`,
    options: {
      width: WIDE,
      height: HEIGHT,
      marginTop: 4,
      marginRight: 0,
      marginBottom: 0,
      marginLeft: 0,
      projection: {
        type: 'azimuthal-equidistant',
        rotate: [-lonDeg, -latDeg],
        domain: {
          type: 'MultiPoint',
          coordinates: [-1, 1].map((side) => [lonDeg, latDeg + side * HALF_HEIGHT_DEG]),
        },
      },
      marks: [
        Plot.frame({ fill: '#e3eef6' }),
        Plot.geo(land, { fill: '#f3efe6', stroke: '#9aa5b1', strokeWidth: 0.6 }),
        Plot.geo(borders, { stroke: '#9aa5b1', strokeWidth: 0.6, strokeDasharray: '3 2' }),
        Plot.dot([[lonDeg, latDeg]], { r: 10, fill: COLOURS.fence }),
        Plot.dot([[lonDeg, latDeg]], STATION_MARK),
      ],
    },
  };
}
