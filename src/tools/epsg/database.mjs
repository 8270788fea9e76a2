import { execFileSync } from 'node:child_process';

/** EPSG's unit DDD.MMSSsss. */
const SEXAGESIMAL = 9110;

export const rounded = (value, decimals) => Number(value.toFixed(decimals)) + 0;

function fromSexagesimal(value) {
  const [, degrees, minutes, seconds, rest] = /^(\d+)\.(\d\d)(\d\d)(\d+)$/.exec(Math.abs(value).toFixed(11));
  return Math.sign(value) * (Number(degrees) + minutes / 60 + Number(`${seconds}.${rest}`) / 3600);
}

/** PROJ's proj.db, read through the sqlite3 command. */
export function openDatabase(path) {
  const select = (sql) =>
    JSON.parse(
      execFileSync('sqlite3', ['-readonly', '-json', path, sql], { maxBuffer: 2 ** 28 }).toString() || '[]',
    );
  const units = new Map(
    select("select * from unit_of_measure where auth_name = 'EPSG'").map((unit) => [unit.code, unit]),
  );
  const usages = new Map();
  for (const row of select(
    `select object_table_name || object_auth_name || object_code as key, e.name,
       west_lon, south_lat, east_lon, north_lat
     from usage join extent e on e.auth_name = extent_auth_name and e.code = extent_code
     where west_lon is not null`,
  )) {
    const area = { name: row.name, box: [row.west_lon, row.south_lat, row.east_lon, row.north_lat] };
    if (!usages.has(row.key) || sizeOf(area) > sizeOf(usages.get(row.key))) usages.set(row.key, area);
  }
  return {
    select,
    /** A value in metres, in degrees, or as a plain ratio. `otherwise` stands for a unit that has no factor. */
    inUnits(value, unitCode, otherwise = Number.NaN) {
      if (unitCode === SEXAGESIMAL) return fromSexagesimal(value);
      const { type, conv_factor: factor } = units.get(unitCode) ?? {};
      if (!factor) return otherwise;
      return value * (type === 'angle' ? Number(((factor * 180) / Math.PI).toPrecision(13)) : factor);
    },
    /** The largest area of use of a row: its name, and its box as west, south, east and north. */
    areaOf: (table, { auth_name, code }) => usages.get(table + auth_name + code),
  };
}

export const widthDeg = ([west, , east]) => east - west + (east < west ? 360 : 0);
export const sizeOf = ({ box }) => widthDeg(box) * (box[3] - box[1]);
