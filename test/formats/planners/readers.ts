/** Readers written from each program's own rules. They import nothing from src. */
import { kml } from '@tmcw/togeojson';
import { DOMParser } from '@xmldom/xmldom';
import geographiclib from 'geographiclib-geodesic';
import { expect } from 'vitest';

/** What a reader made of a file: `{rings}` (open, longitude first) or `{center, radiusM}`, with any heights. */
export type Area = { rings?; center?; radiusM?; floorM?; ceilingM?; keepOut?; name?; from?; to? };

export const metresApart = (a, b) => geographiclib.Geodesic.WGS84.Inverse(a[1], a[0], b[1], b[0]).s12;
const swap = ([a, b]) => [b, a];

/** Positive when counter-clockwise. */
export const winding = (ring) =>
  ring.reduce((sum, [x, y], at) => {
    const [nextX, nextY] = ring[(at + 1) % ring.length];
    return sum + (x - nextX) * (y + nextY - 2 * ring[0][1]);
  }, 0);

function opened(ring) {
  expect(ring.at(-1)).toEqual(ring[0]);
  return ring.slice(0, -1);
}

/** QGroundControl's PlanMasterController, MissionController and GeoFenceController. */
export function readPlan(text): Area[] {
  const plan = JSON.parse(text);
  const [number, list] = [expect.any(Number), expect.any(Array)];
  expect(plan).toMatchObject({
    fileType: 'Plan',
    version: 1,
    groundStation: expect.any(String),
    mission: { version: 2, firmwareType: number, plannedHomePosition: [number, number, number], items: list },
    geoFence: { version: 2, polygons: list, circles: list },
    rallyPoints: { version: 2, points: list },
  });
  const { polygons, circles } = plan.geoFence;
  for (const entry of [...polygons, ...circles]) {
    expect(entry).toMatchObject({ version: 1, inclusion: expect.any(Boolean) });
  }
  return [
    ...polygons.map(({ polygon, inclusion }) => ({ rings: [polygon.map(swap)], keepOut: !inclusion })),
    ...circles.map(({ circle, inclusion }) => ({
      center: swap(circle.center),
      radiusM: circle.radius,
      keepOut: !inclusion,
    })),
  ];
}

/** Mission Planner drops a row 0; pymavlink keeps every row. The autopilot then groups vertices by their count. */
export function readWpl(text, program = 'mission-planner'): Area[] {
  const [header, ...lines] = text.replace(/\n$/, '').split('\n');
  expect(header).toBe('QGC WPL 110');
  const rows = lines.filter((line) => line[0] !== '#').map((line) => line.split('\t').map(Number));
  for (const row of rows) expect(row.filter(Number.isFinite)).toHaveLength(12);
  expect(rows.map((row) => row[0] - rows[0][0])).toEqual(rows.map((_, at) => at));
  if (program === 'mission-planner' && rows[0]?.[0] === 0) rows.shift();
  const areas = [];
  while (rows.length > 0) {
    const [, , frame, command, param1] = rows[0];
    expect([0, 3]).toContain(frame);
    expect([5000, 5001, 5002, 5003, 5004]).toContain(command);
    const isPolygon = command === 5001 || command === 5002;
    const group = rows.splice(0, isPolygon ? param1 : 1);
    const points = group.map((row) => [row[9], row[8]]);
    const keepOut = command === 5002 || command === 5004;
    if (isPolygon) {
      expect(group.map((row) => [row[3], row[4]])).toEqual(Array(param1).fill([command, param1]));
      areas.push({ rings: [points], keepOut });
    } else if (command !== 5000) areas.push({ center: points[0], radiusM: param1, keepOut });
  }
  return areas;
}

function readPoly(text): Area[] {
  const lines = text.split(/\r\n?|\n/).filter((line) => line !== '' && !line.startsWith('#'));
  const pairs = lines.map((line) => line.split(/[ \t]/).map(Number));
  for (const pair of pairs) expect(pair.map(Number.isFinite)).toEqual([true, true]);
  return pairs.length === 0 ? [] : [{ rings: [opened(pairs.map(swap))] }];
}

export function readDji(text): Area[] {
  const { type, features } = JSON.parse(text);
  expect(type).toBe('FeatureCollection');
  expect(new Set(features.map(({ id }) => id)).size).toBe(features.length);
  return features.map(({ id, geofence_type, geometry, properties }) => {
    expect(id).toMatch(/^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/);
    const keepOut = geofence_type === 'nfz' && properties.enable;
    if (geometry.type === 'Point') {
      expect([properties.subType, properties.radius >= 10]).toEqual(['Circle', true]);
      return { center: geometry.coordinates, radiusM: properties.radius, keepOut };
    }
    expect([geometry.type, geometry.coordinates.length, properties.radius]).toEqual(['Polygon', 1, 0]);
    expect(geometry.coordinates[0].length).toBeLessThanOrEqual(255);
    return { rings: geometry.coordinates.map(opened), keepOut };
  });
}

export const parseXml = (text) =>
  new DOMParser({
    onError: (_level, message) => {
      if (!/replacement character/i.test(message)) throw new Error(message);
    },
  }).parseFromString(text, 'text/xml');

/** QGroundControl's KMLHelper: outer rings only, made clockwise, less any vertex within 5 m of the one before. */
function readKmlAsQgc(text): Area[] {
  return Array.from(parseXml(text).getElementsByTagName('outerBoundaryIs'), (boundary) => {
    const tuples = boundary.textContent.trim().split(/\s+/);
    const ring = opened(tuples.map((tuple) => tuple.split(',').slice(0, 2).map(Number)));
    if (winding(ring) > 0) ring.reverse();
    const kept = [];
    for (const vertex of ring)
      if (kept.length === 0 || metresApart(kept.at(-1), vertex) >= 5) kept.push(vertex);
    if (metresApart(kept.at(-1), kept[0]) < 5) kept.pop();
    return { rings: [kept] };
  });
}

/** A GeoJSON feature whose geometry is the faces of a prism, or one flat polygon. */
export function solidOf({ geometry, properties }): Area {
  const faces =
    geometry.geometries?.map((face) => face.coordinates) ??
    (geometry.type === 'MultiPolygon' ? geometry.coordinates : [geometry.coordinates]);
  const flat = (face) => face.map((ring) => opened(ring).map(([lon, lat]) => [lon, lat]));
  const name = properties.name ?? properties.Name;
  if (faces.length === 1) return { name, rings: flat(faces[0]) };
  const level = faces.filter((face) => face.flat().every((vertex) => vertex[2] === face[0][0][2]));
  const [bottom, top] = level.sort((a, b) => a[0][0][2] - b[0][0][2]);
  // A closed solid has every edge once in each direction.
  const edges = faces.flat().flatMap((ring) => ring.slice(1).map((to, at) => [ring[at], to]));
  expect(edges.map(String).sort()).toEqual(edges.map((edge) => String(edge.toReversed())).sort());
  return {
    name,
    rings: flat(top),
    floorM: String(properties.fromSurface) === 'true' ? -Infinity : bottom[0][0][2],
    ceilingM: top[0][0][2],
    from: properties.timespan?.begin,
    to: properties.timespan?.end,
  };
}

const readKml = (text): Area[] => kml(parseXml(text)).features.map(solidOf);

/** Traccar's GeofencePolygon, its table's column widths, and its rule that a limit of 0 is none. */
function readTraccar(text): Area[] {
  return JSON.parse(text).map(({ name, description, area, attributes }) => {
    expect([name.length <= 128, description.length <= 128, area.length <= 4096]).toEqual([true, true, true]);
    const pairs = /^POLYGON \(\(([^()]*)\)\)$/.exec(area)[1].split(',');
    return {
      name,
      rings: [opened(pairs.map((pair) => swap(pair.trim().split(/\s/).map(Number))))],
      floorM: attributes.floor || -Infinity,
      ceilingM: attributes.ceiling || Infinity,
    };
  });
}

/** Tile38's text protocol: lines that end in CRLF, of words or quoted strings with backslash escapes. */
function readTile38(text): Area[] {
  expect(text).toMatch(/^([^\r\n]+\r\n)*$/);
  const commands = text
    .split('\r\n')
    .slice(0, -1)
    .map((line) => {
      const words = line.match(/"(\\.|[^"\\])*"|'[^'\\]*'|[^ "']+/g);
      expect(words.join(' ')).toBe(line);
      return words.map((word) => (/^["']/.test(word) ? word.slice(1, -1).replace(/\\(.)/g, '$1') : word));
    });
  const channels = commands.filter(([verb, ...rest]) => !(verb === 'PDELCHAN' && rest.length === 1));
  expect(new Set(channels.map((words) => words[1])).size).toBe(channels.length);
  return channels.map(([verb, _channel, meta, key, name, ...search]) => {
    const [floorM, ceilingM] = search.splice(4, 2).map((limit) => Number(limit.replace('inf', 'Infinity')));
    const { type, coordinates } = JSON.parse(search.pop());
    expect([verb, meta, key, ...search, type].join(' ')).toBe(
      'SETCHAN META name WITHIN fleet WHERE z FENCE DETECT enter,exit OBJECT Polygon',
    );
    return { name, rings: coordinates.map(opened), floorM, ceilingM };
  });
}

export const FLAT_READERS = {
  'qgc-plan': readPlan,
  'mission-planner': readWpl,
  poly: readPoly,
  dji: readDji,
  'kml-flat': readKmlAsQgc,
};
export const STACKED_READERS = { kml: readKml, traccar: readTraccar, tile38: readTile38 };
