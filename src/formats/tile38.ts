import type { Geofence } from '../fence/geofence.js';
import { stackGeofences } from './stacked.js';
import { type Batch, type Layout, writerOf } from './stream.js';
import { oneLine } from './text.js';

/** The collection that holds the aircraft. */
const COLLECTION = 'fleet';

export const layout: Layout = { frame: () => ['', ''], separator: '', batch };
export const write = writerOf(layout);

/** One command a line, quoted so that both Tile38's own text protocol and redis-cli read it. */
function batch(geofences: Geofence[]): Batch {
  const { stacks, warnings } = stackGeofences(geofences);
  const lines = stacks.flatMap(({ geofence, storeys }) => {
    // Whatever the id holds, the channel's name has no quote, space or wildcard.
    const stem = `beamfence:${geofence.id.replace(/[^\w.-]/gu, (odd) => `%${odd.codePointAt(0)}%`)}`;
    const channels = storeys.map(({ rings, floorAmslM = '-inf', ceilingAmslM = '+inf' }, index) =>
      [
        `SETCHAN ${stem}:${index} META name ${quoted(geofence.name)}`,
        `WITHIN ${COLLECTION} WHERE z ${floorAmslM} ${ceilingAmslM} FENCE DETECT enter,exit`,
        `OBJECT '${JSON.stringify({ type: 'Polygon', coordinates: rings })}'`,
      ].join(' '),
    );
    return [`PDELCHAN ${stem}:*`, ...channels];
  });
  // A line that starts with P might be HTTP, so Tile38 waits for its CRLF before it reads on.
  return { lists: [lines.map((line) => `${line}\r\n`).join('')], warnings };
}

/** Tile38 refuses an empty value. */
const quoted = (text: string): string => `"${oneLine(text).replace(/["\\]/g, '\\$&') || ' '}"`;
