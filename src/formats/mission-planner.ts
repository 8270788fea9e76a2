import type { LonLat } from '../geo/ellipsoid.js';
import { flatFence } from './flat/flat-fence.js';
import { readOwnFile } from './flat/own-file.js';
import { circlesAmong, latLonText, polygonsAmong } from './flat/shapes.js';
import { COMMANDS, type FenceRow, HEADER, readWplFence } from './flat/wpl-fence.js';
import type { Writer } from './format.js';

export const write: Writer = async (geofences, options) => {
  const own = options.merge && (await readOwnFile(options.merge, readWplFence));
  const { fences, warnings } = flatFence(geofences, options, 'autopilot', own?.fence);
  const shapes = fences.flatMap((fence) => fence.shapes);
  const polygonRows = polygonsAmong(shapes).flatMap(({ vertices }) =>
    vertices.map((vertex) => fenceRow(COMMANDS.exclusionVertex, vertices.length, vertex)),
  );
  const circleRows = circlesAmong(shapes).map(({ center, radiusM }) =>
    fenceRow(COMMANDS.exclusionCircle, radiusM, center),
  );
  // Mission Planner skips a home row. MAVProxy sends it as part of the fence, which ArduPilot then refuses.
  const home = own?.rows.find(({ command }) => command === COMMANDS.home);
  const ownRows = own?.rows.filter((row) => row !== home) ?? [];
  if (home)
    warnings.push(
      `The home row of ${own?.fence.fileName} was left out, so that MAVProxy can upload the file too.`,
    );
  // PX4 misreads a polygon that follows a circle.
  const firstCircle = ownRows.findIndex(({ command }) => command >= COMMANDS.inclusionCircle);
  const rows = ownRows.toSpliced(firstCircle < 0 ? ownRows.length : firstCircle, 0, ...polygonRows);
  // Mission Planner takes a row 0 for home and deletes it, so the fence itself must start at 1.
  const lines = [...rows, ...circleRows].flatMap(({ comments, fields }, at) => [
    ...comments,
    `${1 + at}\t${fields}`,
  ]);
  const text = [HEADER, ...(home?.comments ?? []), ...lines, ...(own?.lastComments ?? [])].join('\n');
  return { content: `${text}\n`, warnings };
};

const fenceRow = (command: number, param1: number, position: LonLat): FenceRow => ({
  command,
  comments: [],
  fields: [0, 0, command, param1, 0, 0, 0, latLonText(position, '\t'), 0, 0].join('\t'),
});
