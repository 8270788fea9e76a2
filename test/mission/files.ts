// Writes missions over the field in each planner's format. A point is [east, north, up] in metres.
import { strToU8, zipSync } from 'fflate';
import { GROUND_AMSL_M, GROUND_ELLIPSOID_M, lonLat } from './field.js';

/** A MAVLink item. Without a point it has no position. */
export function item(command, point?, { frame = point ? 3 : 2, params = [] } = {}) {
  const [lonDeg, latDeg] = point?.[0] === undefined ? [0, 0] : lonLat(point[0], point[1]);
  const leading = [0, 1, 2, 3].map((index) => params[index] ?? 0);
  return { command, frame, params: [...leading, latDeg, lonDeg, point?.[2] ?? 0] };
}
export const waypoint = (point, options?) => item(16, point, options);
export const takeOff = (point, options?) => item(22, point, options);
export const jump = (target, repeats) => item(177, undefined, { params: [target, repeats] });
export const RETURN = item(20);

const simpleItems = (items, firstId = 1) =>
  items.map((entry, index) =>
    entry.type ? entry : { type: 'SimpleItem', autoContinue: true, doJumpId: firstId + index, ...entry },
  );

/** For a PX4 quadrotor, unless `mission` says otherwise. */
export function plan([eastM, northM, upM = 0], items, mission = {}, rest = {}) {
  const plannedHomePosition = [...lonLat(eastM, northM).reverse(), GROUND_AMSL_M + upM];
  const vehicle = { firmwareType: 12, vehicleType: 2, hoverSpeed: 5, cruiseSpeed: 15 };
  return JSON.stringify({
    fileType: 'Plan',
    version: 1,
    groundStation: 'QGroundControl',
    mission: { version: 2, ...vehicle, plannedHomePosition, items: simpleItems(items), ...mission },
    geoFence: { version: 2, polygons: [], circles: [] },
    rallyPoints: { version: 2, points: [] },
    ...rest,
  });
}

export function wpl([eastM, northM, upM = 0], items) {
  const rows = [waypoint([eastM, northM, GROUND_AMSL_M + upM], { frame: 0 }), ...items].map(
    ({ command, frame, params }, index) => [index, 0, frame, command, ...params, 1].join('\t'),
  );
  return `QGC WPL 110\n${rows.join('\n')}\n`;
}

export function litchi(points, { mode = 0, curveM = 0 } = {}) {
  const rows = points.map(([eastM, northM, upM]) => [
    ...lonLat(eastM, northM).reverse(),
    upM,
    curveM,
    mode,
    5,
  ]);
  return `latitude,longitude,altitude(m),curvesize(m),altitudemode,speed(m/s)\n${rows.join('\n')}\n`;
}

const tags = (values) =>
  Object.entries(values)
    .map(([name, value]) => `<wpml:${name}>${value}</wpml:${name}>`)
    .join('');
const wpmlDocument = (content) =>
  `<?xml version="1.0" encoding="UTF-8"?>\n<kml xmlns="http://www.opengis.net/kml/2.2" xmlns:wpml="http://www.dji.com/wpmz/1.0.2"><Document>${content}</Document></kml>`;

export function waylines(points, { mode = 'relativeToStartPoint', config = {}, turn = {} } = {}) {
  const waypointTurnParam = tags({ waypointTurnMode: 'toPointAndStopWithDiscontinuityCurvature', ...turn });
  const placemarks = points.map(([eastM, northM, upM], index) => {
    const executeHeight = upM + (mode === 'WGS84' ? GROUND_ELLIPSOID_M : 0);
    const values = tags({ index, executeHeight, waypointSpeed: 5, waypointTurnParam });
    return `<Placemark><Point><coordinates>${lonLat(eastM, northM)}</coordinates></Point>${values}</Placemark>`;
  });
  const defaults = { flyToWaylineMode: 'safely', finishAction: 'noAction', takeOffSecurityHeight: 20 };
  const folder = `<Folder>${tags({ executeHeightMode: mode, autoFlightSpeed: 5 })}\n${placemarks.join('\n')}</Folder>`;
  return wpmlDocument(tags({ missionConfig: tags({ ...defaults, ...config }) }) + folder);
}

/** As DJI saves it, with the take-off point in the template alone. */
export function kmz([eastM, northM], points, options?) {
  const takeOffRefPoint = [...lonLat(eastM, northM).reverse(), GROUND_ELLIPSOID_M];
  const template = wpmlDocument(tags({ missionConfig: tags({ takeOffRefPoint }) }));
  return zipSync(
    { 'wpmz/template.kml': strToU8(template), 'wpmz/waylines.wpml': strToU8(waylines(points, options)) },
    { mtime: '2026-01-01' },
  );
}

const positions = (points, groundM) =>
  points.map(([eastM, northM, upM]) => [
    ...lonLat(eastM, northM),
    ...(upM === undefined ? [] : [groundM + upM]),
  ]);

export function kml(points, mode = 'absolute') {
  const coordinates = positions(points, mode === 'absolute' ? GROUND_AMSL_M : 0).join('\n');
  return `<kml xmlns="http://www.opengis.net/kml/2.2"><Placemark><LineString><altitudeMode>${mode}</altitudeMode><coordinates>${coordinates}</coordinates></LineString></Placemark></kml>`;
}

export function gpx(points) {
  const rows = positions(points, GROUND_AMSL_M).map(
    ([lon, lat, ele = '']) => `<rtept lat="${lat}" lon="${lon}"><ele>${ele}</ele></rtept>`,
  );
  return `<gpx version="1.1" xmlns="http://www.topografix.com/GPX/1/1"><rte>${rows.join('\n')}</rte></gpx>`;
}

export const geojson = (points) =>
  JSON.stringify({ type: 'LineString', coordinates: positions(points, GROUND_ELLIPSOID_M) });

const below = ([[eastM, northM]]) => [eastM, northM];
const waypoints = (points, frame, groundM = 0) =>
  points.map(([eastM, northM, upM]) => waypoint([eastM, northM, groundM + upM], { frame }));
const pattern = (complexItemType, points) => ({
  type: 'ComplexItem',
  complexItemType,
  version: 5,
  TransectStyleComplexItem: { Items: simpleItems(waypoints(points, 3)) },
});

/** One route in every format and height reference, launched from beneath its first point. */
export const WRITERS = {
  'plan above home': (points) => plan(below(points), [takeOff(points[0]), ...waypoints(points, 3)]),
  'plan above sea level': (points) => plan(below(points), waypoints(points, 0, GROUND_AMSL_M)),
  'plan above terrain': (points) => plan(below(points), waypoints(points, 10)),
  'plan with a survey': (points) => plan(below(points), [pattern('survey', points)]),
  'plan with a corridor scan': (points) => plan(below(points), [pattern('CorridorScan', points)]),
  'WPL above home': (points) => wpl(below(points), waypoints(points, 6)),
  'WPL above sea level': (points) => wpl(below(points), waypoints(points, 5, GROUND_AMSL_M)),
  'WPL above terrain': (points) => wpl(below(points), waypoints(points, 11)),
  'Litchi above the ground': (points) => litchi(points, { mode: 1 }),
  'DJI above home': (points) => kmz(below(points), points),
  'DJI above the ellipsoid': (points) => kmz(below(points), points, { mode: 'WGS84' }),
  'DJI above the surface': (points) => kmz(below(points), points, { mode: 'realTimeFollowSurface' }),
  'KML above sea level': (points) => kml(points),
  'KML above the ground': (points) => kml(points, 'relativeToGround'),
  KMZ: (points) => zipSync({ 'doc.kml': strToU8(kml(points)) }, { mtime: '2026-01-01' }),
  GPX: gpx,
  GeoJSON: geojson,
};

/** West to east over the beam, 500 m north of the station. */
export const across = (upM) => [
  [-300, 500, upM],
  [700, 500, upM],
];
