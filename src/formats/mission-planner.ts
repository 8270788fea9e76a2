import type { LonLat } from '../geo/ellipsoid.js';
import { flatFence } from './flat/flat-fence.js';
import { readOwnFile } from './flat/own-file.js';
import { circlesAmong, latLonText, polygonsAmong } from './flat/shapes.js';
import { COMMANDS, type FenceRow, HEADER, readWplFence } from './flat/wpl-fence.js';
import type { Writer } from './format.js';

export const write: Writer = async (geofences, options, zonesOf) => {
  const own = options.merge && (await readOwnFile(options.merge, readWplFence));
  const { zones, warnings } = await flatFence(geofences, options, zonesOf, 'autopilot', own?.fence);
  const shapes = zones.flatMap((zone) => zone.shapes);
  const polygonRows = polygonsAmong(shapes).flatMap(({ vertices }) =>
    vertices.map((vertex) => fenceRow(COMMANDS.exclusionVertex, vertices.length, vertex)),
  );
  const circleRows = circlesAmong(shapes).map(({ center, radiusM }) =>
    fenceRow(COMMANDS.exclusionCircle, radiusM, center),
  );
  // PX4 misreads a polygon that follows a circle.
  const ownRows = own?.rows ?? [];
  const firstCircle = ownRows.findIndex(({ command }) => command >= COMMANDS.inclusionCircle);
  const rows = ownRows.toSpliced(firstCircle < 0 ? ownRows.length : firstCircle, 0, ...polygonRows);
  // Mission Planner takes a row 0 for home and deletes it, so the fence itself must start at 1.
  const firstIndex = rows[0]?.command === COMMANDS.home ? 0 : 1;
  const lines = [...rows, ...circleRows].flatMap(({ comments, fields }, at) => [
    ...comments,
    `${firstIndex + at}\t${fields}`,
  ]);
  return { content: `${[HEADER, ...lines, ...(own?.lastComments ?? [])].join('\n')}\n`, warnings };
};

const fenceRow = (command: number, param1: number, position: LonLat): FenceRow => ({
  command,
  comments: [],
  fields: [0, 0, command, param1, 0, 0, 0, latLonText(position, '\t'), 0, 0].join('\t'),
});
