import { rounded, sizeOf, widthDeg } from './database.mjs';

const WGS84 = 6326;
const GREENWICH = 8901;
/** GRS 1980, WGS 84 and CGCS2000. */
const MODERN_ELLIPSOIDS = [7019, 7030, 1024];
/** EPSG's methods. The Molodensky-Badekas ones turn about a pivot. Those that need an epoch are left out. */
const POSITION_VECTOR = [1031, 1033, 1061, 1063, 9603, 9606];
const COORDINATE_FRAME = [1032, 9607, 9636];
const LONGITUDE_ROTATION = 9601;
const RAD_PER_ARCSECOND = Math.PI / 648_000;

/** EPSG gives 44 m for the roughest shifts that were measured, and 100 m or more for guesses. */
const MAX_STATED_M = 50;
/** For a shift that was fitted to survey points, EPSG states a typical error, and the worst is larger. */
const WORST_PER_TYPICAL = 2;
/** WGS 84 has been realised several times, and EPSG states that they agree to this. */
const WGS84_M = 2;
/** Frames that were surveyed by satellite drift from WGS 84 with their plates: by under 3 m so far. */
const GEOCENTRIC_M = 5;
const WORLD = { name: 'World', box: [-180, -90, 180, 90] };

/** The seven parameters of `+towgs84`: metres, arc-seconds as a Position Vector rotation, and ppm. */
function helmertOf(row, inUnits) {
  const sign = COORDINATE_FRAME.includes(row.method_code) ? -1 : 1;
  const triple = (keys, unit) => keys.map((key) => inUnits(row[key] ?? 0, unit, 0));
  const shiftM = triple(['tx', 'ty', 'tz'], row.translation_uom_code);
  const arcseconds = triple(['rx', 'ry', 'rz'], row.rotation_uom_code).map((deg) => sign * deg * 3600);
  const scale = inUnits(row.scale_difference ?? 0, row.scale_difference_uom_code, 0);
  // Turning and scaling about a pivot P is the same about the centre, less what that does to P.
  const [px, py, pz] = triple(['px', 'py', 'pz'], row.pivot_uom_code);
  const [rx, ry, rz] = arcseconds.map((angle) => angle * RAD_PER_ARCSECOND);
  const movedM = [
    ry * pz - rz * py + scale * px,
    rz * px - rx * pz + scale * py,
    rx * py - ry * px + scale * pz,
  ];
  return [...shiftM.map((metres, axis) => metres - movedM[axis]), ...arcseconds, scale * 1e6];
}

const contains = ({ box: outer }, { box: inner }) =>
  inner[1] >= outer[1] &&
  inner[3] <= outer[3] &&
  (widthDeg(outer) === 360 ||
    ((inner[0] - outer[0] + 360) % 360) + widthDeg(inner) <= widthDeg(outer) + 1e-9);

function overlap(a, b) {
  if (contains(a, b) || contains(b, a)) return contains(a, b) ? b : a;
  const box = a.box.map((deg, side) => (side < 2 ? Math.max : Math.min)(deg, b.box[side]));
  return box[0] < box[2] && box[1] < box[3] ? { name: a.name, box } : undefined;
}

/** The rotations and scales are so small that two shifts in turn are their sum, to a few centimetres. */
function inTurn(first, second) {
  const area = overlap(first.area, second.area);
  const helmert = first.helmert.map((value, index) => value + second.helmert[index]);
  return area ? [{ ...first, area, helmert, accuracyM: first.accuracyM + second.accuracyM }] : [];
}

/** A box round one country can hold another, so only a shift for the same country makes one needless. */
const countryOf = ({ name }) => name.split(' - ')[0];
const outdoes = (better, worse) =>
  better.accuracyM < worse.accuracyM &&
  countryOf(better.area) === countryOf(worse.area) &&
  contains(better.area, worse.area);

function tidy(shifts) {
  const restated = shifts
    .filter((shift) => !shifts.some((other) => outdoes(other, shift)))
    // The order in which PROJ prefers them.
    .sort(
      (a, b) =>
        a.accuracyM - b.accuracyM ||
        sizeOf(b.area) - sizeOf(a.area) ||
        b.name.localeCompare(a.name, 'en', { numeric: true }),
    )
    .map(({ area, accuracyM, helmert }) => {
      const values = helmert.map((value, index) => rounded(value, index < 3 ? 3 : 5));
      const isFitted = values.some(Boolean);
      return {
        area,
        accuracyM: rounded(
          isFitted ? Math.max(WGS84_M, WORST_PER_TYPICAL * accuracyM) : Math.max(1, accuracyM),
          1,
        ),
        helmert: values.slice(0, values.slice(3).some(Boolean) ? 7 : isFitted ? 3 : 0),
      };
    });
  return [...new Map(restated.map((shift) => [JSON.stringify(shift), shift])).values()];
}

/** Each datum's ways to WGS 84 that need no grid, best first. */
export function findShifts({ select, inUnits, areaOf }, datums) {
  const datumOf = (end) =>
    `(select datum_code from geodetic_crs where auth_name = 'EPSG' and code = t.${end}_crs_code)`;
  const current = (table) =>
    select(
      `select t.*, ${datumOf('source')} as source, ${datumOf('target')} as target from ${table} t
       where auth_name = 'EPSG' and not deprecated and accuracy <= ${MAX_STATED_M} and not exists (
         select 1 from supersession where superseded_table_name = '${table}' and superseded_code = t.code
         and replacement_table_name = '${table}' and same_source_target_crs)`,
    );
  const steps = current('helmert_transformation')
    .filter(({ method_code }) => [...POSITION_VECTOR, ...COORDINATE_FRAME].includes(method_code))
    .flatMap((row) => {
      const { name, source, target, accuracy: accuracyM } = row;
      const step = { name, accuracyM, area: areaOf('helmert_transformation', row) };
      const helmert = helmertOf(row, inUnits);
      return [
        { ...step, source, target, helmert },
        { ...step, source: target, target: source, helmert: helmert.map((value) => -value) },
      ];
    });

  const none = (accuracyM) => [{ name: '', area: WORLD, accuracyM, helmert: Array(7).fill(0) }];
  const found = new Map([[WGS84, none(0)]]);
  /** Gives the datums that still have no shift whatever `find` makes of those that had one before. */
  const extend = (find) => {
    const more = datums.filter(({ code }) => !found.has(code)).map((datum) => [datum.code, find(datum)]);
    for (const [code, shifts] of more) if (shifts?.length > 0) found.set(code, shifts);
  };
  const byOneStep = ({ code }) =>
    steps
      .filter(({ source }) => source === code)
      .flatMap((step) => (found.get(step.target) ?? []).flatMap((rest) => inTurn(step, rest)))
      .filter(({ accuracyM }) => accuracyM <= MAX_STATED_M);
  const geocentric = select("select datum_code from geodetic_crs where type = 'geocentric'").map(
    ({ datum_code }) => datum_code,
  );
  const rotations = current('other_transformation').filter((row) => row.method_code === LONGITUDE_ROTATION);
  const replacements = select(
    `select distinct old.datum_code as withdrawn, heir.datum_code as heir from deprecation
     join geodetic_crs old on old.auth_name = 'EPSG' and old.code = deprecated_code
     join geodetic_crs heir on heir.auth_name = 'EPSG' and heir.code = replacement_code
     where table_name = 'geodetic_crs' and old.datum_code != heir.datum_code`,
  );
  const byCode = new Map(datums.map((datum) => [datum.code, datum]));

  extend(byOneStep);
  // An "intermediate" datum is a modern frame that was moved on purpose, to match an old grid.
  extend(({ code, name, ellipsoid_code }) =>
    geocentric.includes(code) && MODERN_ELLIPSOIDS.includes(ellipsoid_code) && !/Intermediate/.test(name)
      ? none(GEOCENTRIC_M)
      : [],
  );
  extend(byOneStep);
  // The same survey, with longitudes counted from Paris or Ferro. Some countries put Ferro 14″ from where others did.
  extend(({ code, prime_meridian_code, figure: [, , meridianDeg] }) =>
    rotations
      .filter(({ source }) => source === code && prime_meridian_code !== GREENWICH)
      .flatMap((row) => {
        const arcseconds = 3600 * (inUnits(row.param1_value, row.param1_uom_code) - meridianDeg);
        const step = {
          name: row.name,
          accuracyM: row.accuracy,
          area: areaOf('other_transformation', row),
          helmert: [0, 0, 0, 0, 0, arcseconds, 0],
        };
        return (found.get(row.target) ?? []).flatMap((rest) => inTurn(rest, step));
      }),
  );
  // A record that was withdrawn and entered again, as for a rounded ellipsoid or a changed name.
  extend(({ code, deprecated, figure }) => {
    const heirs = replacements.filter(({ withdrawn }) => deprecated && withdrawn === code);
    const heir = heirs.length === 1 ? byCode.get(heirs[0].heir) : undefined;
    const isSame = heir?.figure.every((value, index) => Math.abs(value - figure[index]) < 0.5);
    return isSame ? found.get(heir.code) : [];
  });
  const shifts = new Map([...found].map(([code, ways]) => [code, tidy(ways)]));
  return shifts.set(WGS84, [{ area: WORLD, accuracyM: 0, helmert: [] }]);
}
