// The interference from the air outside some prisms, summed up vertical columns. The product sums along rays, and shares
// no geometry, gain, path loss or distribution with this.
import { placer, towards } from '../../support/link-budget.js';

const RAD = Math.PI / 180;
const GOLDEN = (Math.sqrt(5) - 1) / 2;
const [A, E2] = [6378137, 0.00669437999014];
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

const upAt = ({ lonDeg, latDeg }) => [
  Math.cos(latDeg * RAD) * Math.cos(lonDeg * RAD),
  Math.cos(latDeg * RAD) * Math.sin(lonDeg * RAD),
  Math.sin(latDeg * RAD),
];
function ecef(place, heightM) {
  const up = upAt(place);
  const radiusM = A / Math.sqrt(1 - E2 * up[2] ** 2);
  return up.map((part, axis) => part * (radiusM * (axis === 2 ? 1 - E2 : 1) + heightM));
}

function holds({ rings, box }, lon, lat) {
  if (lon < box[0] || lon > box[1] || lat < box[2] || lat > box[3]) return false;
  let inside = false;
  for (const ring of rings) {
    for (let at = 1; at < ring.length; at++) {
      const [a, b] = [ring[at - 1], ring[at]];
      if (a[1] > lat !== b[1] > lat && lon < a[0] + ((lat - a[1]) / (b[1] - a[1])) * (b[0] - a[0]))
        inside = !inside;
    }
  }
  return inside;
}

/** The heights over a place at which a drone can be while it reports a position outside the prisms. */
function openHeights(layers, { lonDeg, latDeg }, marginM, [floorM, ceilingM]) {
  const stepDeg = marginM / 111_400;
  const reported = Array.from({ length: marginM > 0 ? 12 : 1 }, (_, at) => [
    ((lonDeg + (stepDeg * Math.sin(at * 30 * RAD)) / Math.cos(latDeg * RAD) + 540) % 360) - 180,
    latDeg + stepDeg * Math.cos(at * 30 * RAD),
  ]);
  const closed = [];
  for (const own of layers) {
    if (!reported.every(([lon, lat]) => own.some((prism) => holds(prism, lon, lat)))) continue;
    const [{ lowerEllipsoidM, upperEllipsoidM }] = own;
    if (closed.at(-1)?.[1] >= lowerEllipsoidM) closed.at(-1)[1] = upperEllipsoidM;
    else closed.push([lowerEllipsoidM, upperEllipsoidM]);
  }
  const ends = closed
    .filter(([low, high]) => high - low > 2 * marginM)
    .flatMap(([low, high]) => [low + marginM, high - marginM]);
  const all = [floorM, ...ends, ceilingM].map((heightM) => Math.max(floorM, Math.min(ceilingM, heightM)));
  return all.flatMap((low, at) => (at % 2 === 0 && low < all[at + 1] ? [[low, all[at + 1]]] : []));
}

/**
 * The open air as cells: the mean number of drones in each, and what one of them delivers in mW/MHz.
 * `aim` is the boresight; with `envelope`, the dish points at every drone above its elevation at once.
 */
export function openCells(station, prisms, { aim, envelope = false }) {
  const {
    origin,
    rangeM,
    ceilingAglM,
    groundM,
    perM3At,
    lowLayerM = 0,
    gainDbi,
    beamDeg,
    marginM = 0,
  } = station;
  const unitMw = 10 ** (station.dbmPerMhz / 10) * (299.792458 / station.frequencyMhz / (4 * Math.PI)) ** 2;
  const [place, antenna, up] = [placer(origin), ecef(origin, origin.heightEllipsoidM), upAt(origin)];
  const east = [-Math.sin(origin.lonDeg * RAD), Math.cos(origin.lonDeg * RAD), 0];
  const north = [-up[2] * east[1], up[2] * east[0], Math.cos(origin.latDeg * RAD)];
  const local = (vector) => [dot(vector, east), dot(vector, north), dot(vector, up)];
  const axis = towards(aim);
  const layers = [];
  for (const prism of prisms) {
    const [lons, lats] = [0, 1].map((part) => prism.rings[0].map((vertex) => vertex[part]));
    layers[prism.layer] ??= [];
    layers[prism.layer].push({
      ...prism,
      box: [Math.min(...lons), Math.max(...lons), Math.min(...lats), Math.max(...lats)],
    });
  }
  const cells = { drones: [], levelsMw: [] };

  const addColumn = (foot, areaM2) => {
    const floorM = groundM(foot.lonDeg, foot.latDeg);
    const base = local(ecef(foot, origin.heightEllipsoidM).map((part, at) => part - antenna[at]));
    const vertical = local(upAt(foot));
    const offAxis = (heightM) => {
      const point = base.map((part, at) => part + (heightM - origin.heightEllipsoidM) * vertical[at]);
      const farM = Math.sqrt(dot(point, point));
      const deg = envelope
        ? Math.max(0, aim.elevationDeg - Math.asin(point[2] / farM) / RAD)
        : Math.acos(Math.min(1, dot(point, axis) / farM)) / RAD;
      return [deg, farM];
    };
    // The range cuts the vertical where a quadratic says.
    const middleM = origin.heightEllipsoidM - dot(base, vertical);
    const halfM = Math.sqrt(Math.max(0, dot(base, vertical) ** 2 - dot(base, base) + rangeM ** 2));
    const within = [Math.max(floorM, middleM - halfM), Math.min(floorM + ceilingAglM, middleM + halfM)];
    for (const [lowM, highM] of openHeights(layers, foot, marginM, within)) {
      for (let fromM = lowM; fromM < highM; ) {
        const [deg, farM] = offAxis(fromM);
        const stepM = farM * RAD * Math.max(beamDeg / 5, deg / 5);
        const toM = Math.min(
          highM,
          fromM + stepM,
          fromM < floorM + lowLayerM ? floorM + lowLayerM : Infinity,
        );
        for (const node of [0.2113, 0.7887]) {
          const heightM = fromM + node * (toM - fromM);
          const [offDeg, pathM] = offAxis(heightM);
          cells.drones.push((perM3At(heightM - floorM) * areaM2 * (toM - fromM)) / 2);
          cells.levelsMw.push((unitMw * 10 ** (gainDbi(offDeg) / 10)) / pathM ** 2);
        }
        fromM = toM;
      }
    }
  };

  // Azimuths close up round the beam. Each has its own offset in distance, so that errors at the fence's wall cancel.
  for (let fromDeg = -180, count = 0; fromDeg < 180; count++) {
    const stepDeg = Math.min(180 - fromDeg, 3, Math.max(beamDeg / 16, envelope ? 3 : Math.abs(fromDeg) / 16));
    const direction = { azimuthDeg: aim.azimuthDeg + fromDeg + stepDeg / 2, elevationDeg: 0 };
    const nearest = 1e-4 * rangeM;
    const columns = 200;
    for (let column = 0; column < columns; column++) {
      const share = (column + ((count * GOLDEN + 0.5) % 1)) / columns;
      const distanceM = nearest + rangeM * share ** 3;
      addColumn(
        place(towards(direction, distanceM)),
        (stepDeg * RAD * distanceM * 3 * rangeM * share ** 2) / columns,
      );
    }
    fromDeg += stepDeg;
  }
  return cells;
}

export const meanMw = ({ drones, levelsMw }) =>
  drones.reduce((sum, count, at) => sum + count * levelsMw[at], 0);

/** The percentage of time for which the total passes a level: Panjer's recursion, with each cell shared between two bins. */
export function percentOver({ drones, levelsMw }, levelMw) {
  const bins = 1500;
  const rates = new Float64Array(bins + 2);
  drones.forEach((count, at) => {
    const steps = Math.min(bins + 1, (levelsMw[at] / levelMw) * (bins + 0.5));
    const below = Math.min(bins, Math.floor(steps));
    rates[below] += count * (below + 1 - steps);
    rates[below + 1] += count * (steps - below);
  });
  // Scaled by e^300, since the chance of no drone at all can be too small for a double.
  const chances = [Math.exp(300 - rates.slice(1).reduce((sum, rate) => sum + rate))];
  for (let total = 1; total <= bins; total++) {
    let sum = 0;
    for (let bin = 1; bin <= total; bin++) sum += bin * rates[bin] * chances[total - bin];
    chances.push(sum / total);
  }
  return 100 * (1 - chances.reduce((sum, chance) => sum + chance) * Math.exp(-300));
}
