import type { Geofence, Ring } from '../fence/geofence.js';
import { closeRing, latLonText } from './flat/shapes.js';
import { splitPolygon } from './split.js';
import { stackGeofences } from './stacked.js';
import { type Batch, type Layout, writerOf } from './stream.js';

/** The `area` column holds 4,096 characters, and a vertex takes up to 26. */
const LIMITS = { maxVertices: 150 };
const LONGEST_NAME = 128;
/** Traccar reads a limit of 0 as no limit. */
const NEAR_ZERO_M = 0.01;

/** A list of request bodies for `POST /api/geofences`. */
export const layout: Layout = { frame: () => ['[', '\n]\n'], separator: ',', batch };
export const write = writerOf(layout);

function batch(geofences: Geofence[]): Batch {
  const { stacks, warnings } = stackGeofences(geofences);
  const bodies = stacks.flatMap(({ geofence, storeys }) =>
    storeys
      .flatMap((storey) =>
        splitPolygon(storey.rings, LIMITS).map(({ vertices }) => ({ ...storey, vertices })),
      )
      .map(({ vertices, floorAmslM, ceilingAmslM }, index, all) => ({
        name: withSuffix(geofence.name, ` (${index + 1}/${all.length})`),
        description: 'Keep out: protects a satellite ground station from interference',
        area: wellKnownText(closeRing(vertices)),
        attributes: {
          beamfenceZone: geofence.id,
          floor: floorAmslM === 0 ? -NEAR_ZERO_M : floorAmslM,
          ceiling: ceilingAmslM === 0 ? NEAR_ZERO_M : ceilingAmslM,
        },
      })),
  );
  return { lists: [JSON.stringify(bodies, null, 2).slice(1, -2)], warnings };
}

/** Traccar's dialect puts latitude first. */
const wellKnownText = (ring: Ring): string =>
  `POLYGON ((${ring.map((vertex) => latLonText(vertex, ' ')).join(', ')}))`;

const withSuffix = (name: string, suffix: string): string =>
  name.slice(0, LONGEST_NAME - suffix.length).replace(/[\ud800-\udbff]$/, '') + suffix;
