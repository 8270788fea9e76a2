import { InputError } from '../base/errors.js';
import { boundsOf } from '../geo/bounds.js';
import type { LonLat } from '../geo/ellipsoid.js';
import { FIRMWARES, VEHICLE_TYPES } from '../input/mission/qgc-plan.js';
import { isRecord, parseJson } from '../input/text/json.js';
import { flatFence } from './flat/flat-fence.js';
import {
  expectList,
  expectPosition,
  expectRadiusM,
  expectRecord,
  knownElevationM,
  readOwnFile,
} from './flat/own-file.js';
import {
  circlesAmong,
  type FlatGeofence,
  type FlatShape,
  type OwnFence,
  polygonsAmong,
} from './flat/shapes.js';
import { VEHICLES } from './flat/vehicles.js';
import type { Writer } from './format.js';
import { type FormatOptions, nameOption } from './options.js';

/** MAV_AUTOPILOT and MAV_TYPE. */
const FIRMWARE_TYPES = { px4: 12, ardupilot: 3 };
const FIXED_WING = 1;
const QUADROTOR = 2;

/** Names the zone that a shape came from. QGroundControl ignores the key, and drops it on saving. */
const ZONE_KEY = 'beamfenceZone';

const MIN_M_PER_DEG = 110_000;
const HOME_CLEARANCE_M = 200;

type Entry = Record<string, unknown>;

interface OwnPlan {
  plan: Entry;
  geoFence: Entry & { polygons: Entry[]; circles: Entry[] };
  fence: OwnFence;
  hasMission: boolean;
}

export const write: Writer = async (geofences, options) => {
  const zoneIds = new Set<unknown>(geofences.map(({ id }) => id));
  const own =
    options.merge && (await readOwnFile(options.merge, (text, name) => readPlan(text, name, zoneIds)));
  const { fences, warnings } = flatFence(geofences, options, 'autopilot', own?.fence);
  const geoFence = own?.geoFence ?? { circles: [], polygons: [], version: 2 };
  for (const { geofence, shapes } of fences) {
    const common = { inclusion: false, version: 1, [ZONE_KEY]: geofence.id };
    for (const { vertices } of polygonsAmong(shapes)) {
      geoFence.polygons.push({ ...common, polygon: vertices.map(latLon).reverse() });
    }
    for (const { center, radiusM } of circlesAmong(shapes)) {
      geoFence.circles.push({ ...common, circle: { center: latLon(center), radius: radiusM } });
    }
  }
  if (options.merge && own?.hasMission) {
    const { checkOwnMission } = await import('./flat/own-mission.js');
    // First, since a header has room for only some warnings, and these matter most.
    warnings.unshift(...(await checkOwnMission(options.merge, fences, options)));
  } else if (!own) {
    warnings.push(
      'This plan has no mission. Loading it replaces the open plan, and uploading it erases the ' +
        `vehicle's mission and fence; ${nameOption('merge')} adds the fence to your own plan instead.`,
    );
  }
  const plan = own?.plan ?? emptyPlan(fences, options);
  return { content: `${JSON.stringify({ ...plan, geoFence }, null, 4)}\n`, warnings };
};

const latLon = ([lonDeg, latDeg]: LonLat): number[] => [latDeg, lonDeg];

function emptyPlan(fences: FlatGeofence[], options: FormatOptions): Entry {
  const { firmware, airframe = options.airframe } = VEHICLES[options.vehicle ?? 'px4'];
  return {
    fileType: 'Plan',
    version: 1,
    groundStation: 'Beamfence',
    mission: {
      version: 2,
      firmwareType: FIRMWARE_TYPES[firmware],
      vehicleType: airframe === 'fixed-wing' ? FIXED_WING : QUADROTOR,
      cruiseSpeed: 15,
      hoverSpeed: 5,
      plannedHomePosition: standInHome(fences),
      items: [],
    },
    rallyPoints: { version: 2, points: [] },
  };
}

/** A plan must have a home. This one lies just south of the whole fence, and so in none of its shapes. */
function standInHome(fences: FlatGeofence[]): number[] {
  const homes = fences.map(({ geofence: { station }, shapes }) => {
    const southDeg = Math.min(station.latDeg, ...shapes.map(southernLimitDeg));
    const latDeg = Math.max(-90, southDeg - HOME_CLEARANCE_M / MIN_M_PER_DEG);
    return [Number(latDeg.toFixed(7)), station.lonDeg, Math.round(station.groundAmslM)];
  });
  return homes.sort((a, b) => a[0] - b[0])[0] ?? [0, 0, 0];
}

const southernLimitDeg = (shape: FlatShape): number =>
  shape.type === 'circle'
    ? shape.center[1] - shape.radiusM / MIN_M_PER_DEG
    : boundsOf(shape.vertices).southDeg;

/** The user's plan, less the shapes that an earlier export of the same zones put in it. */
function readPlan(text: string, fileName: string, zoneIds: Set<unknown>): OwnPlan {
  const plan = parseJson(text);
  if (!isRecord(plan) || plan.fileType !== 'Plan') {
    throw new InputError({ place: 'fileType', reason: 'expected "Plan": this is not a QGroundControl plan' });
  }
  if (plan.version !== 1) throw new InputError({ place: 'version', reason: 'expected 1' });
  const { plannedHomePosition, firmwareType, vehicleType, items } = expectRecord(plan.mission, 'mission');
  const stored = currentGeoFence(plan.geoFence);
  const fence: OwnFence = {
    fileName,
    keepOut: [],
    others: [],
    returnPoints: stored.breachReturn ? 1 : 0,
    firmware: FIRMWARES.get(firmwareType),
    airframe: VEHICLE_TYPES.find(([, types]) => types.includes(vehicleType))?.[0],
  };
  // QGroundControl writes nulls until the plan has a home.
  if (Array.isArray(plannedHomePosition) && plannedHomePosition[0] !== null) {
    fence.home = expectPosition(plannedHomePosition, 'mission.plannedHomePosition', 'lat, lon');
    fence.homeAmslM = knownElevationM(plannedHomePosition[2]);
  }
  const keep = (key: string, readShape: (entry: Entry, place: string) => FlatShape): Entry[] =>
    expectList(stored[key] ?? [], `geoFence.${key}`).flatMap((value, index) => {
      const place = `geoFence.${key}[${index}]`;
      const entry = expectRecord(value, place);
      if (zoneIds.has(entry[ZONE_KEY])) return [];
      const keepsOut = entry.inclusion === false && !entry.homeCentered;
      (keepsOut ? fence.keepOut : fence.others).push(readShape(entry, place));
      return [entry];
    });
  const geoFence = {
    ...stored,
    circles: keep('circles', readCircle),
    polygons: keep('polygons', readPolygon),
  };
  return {
    plan: { ...plan, rallyPoints: plan.rallyPoints ?? { version: 2, points: [] } },
    geoFence,
    fence,
    hasMission: !Array.isArray(items) || items.length > 0,
  };
}

/** QGroundControl silently skips a fence older than version 2, and would skip ours with it. */
function currentGeoFence(value: unknown): Entry {
  const stored = expectRecord(value ?? {}, 'geoFence');
  if (stored.version === 2) return stored;
  const isOld = stored.version === undefined || stored.version === 1;
  if (isOld && !Object.values(stored).some((part) => Array.isArray(part) && part.length > 0)) {
    return { version: 2 };
  }
  throw new InputError({
    place: 'geoFence.version',
    reason: 'expected 2; open the plan in QGroundControl, check its fence and save it again',
  });
}

function readPolygon(entry: Entry, place: string): FlatShape {
  const vertices = expectList(entry.polygon, `${place}.polygon`).map((vertex, index) =>
    expectPosition(vertex, `${place}.polygon[${index}]`, 'lat, lon'),
  );
  return { type: 'polygon', vertices };
}

function readCircle(entry: Entry, place: string): FlatShape {
  const { center, radius } = expectRecord(entry.circle, `${place}.circle`);
  return {
    type: 'circle',
    center: entry.homeCentered ? [0, 0] : expectPosition(center, `${place}.circle.center`, 'lat, lon'),
    radiusM: expectRadiusM(radius, `${place}.circle.radius`),
  };
}
