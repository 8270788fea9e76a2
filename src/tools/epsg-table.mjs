// Writes src/geo/crs/epsg.json from PROJ's database. Needs sqlite3 and projinfo (Debian: sqlite3 proj-bin).
//   node src/tools/epsg-table.mjs [/usr/share/proj/proj.db]
// src/geo/crs/epsg.ts describes the table, and test/geo/crs-against-proj.test.ts checks it.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openDatabase, rounded } from './epsg/database.mjs';
import { projectionOf } from './epsg/projections.mjs';
import { findShifts } from './epsg/shifts.mjs';

const database = openDatabase(process.argv[2] ?? '/usr/share/proj/proj.db');
const { select, inUnits, areaOf } = database;
const ESRI_PROJECTIONS = /^\+proj=(aeqd|bonne|cea|eck6|eqc|eqdc|laea|lcc|merc|moll|sinu|stere|tmerc) /;

/** Gives each distinct value a number. */
function numbered() {
  const numbers = new Map();
  const numberOf = (value) => numbers.get(value) ?? numbers.set(value, numbers.size).get(value);
  return { numberOf, values: () => [...numbers.keys()] };
}
const areas = numbered();
const projections = numbered();
const areaNumber = ({ box }) => areas.numberOf(box.join(' '));

const ellipsoids = new Map(
  select("select * from ellipsoid where auth_name = 'EPSG'").map((row) => {
    const majorM = inUnits(row.semi_major_axis, row.uom_code);
    const minorM = row.semi_minor_axis
      ? inUnits(row.semi_minor_axis, row.uom_code)
      : majorM * (1 - (row.inv_flattening ? 1 / row.inv_flattening : 0));
    return [row.code, [rounded(majorM, 4), rounded(minorM, 4)]];
  }),
);
const meridiansDeg = new Map(
  select("select * from prime_meridian where auth_name = 'EPSG'").map((row) => [
    row.code,
    rounded(inUnits(row.longitude, row.uom_code), 10),
  ]),
);

const datumRows = select("select * from geodetic_datum where auth_name = 'EPSG'").map((row) => ({
  ...row,
  figure: [...ellipsoids.get(row.ellipsoid_code), meridiansDeg.get(row.prime_meridian_code)],
}));
const shifts = findShifts(database, datumRows);
const aliases = select("select code, alt_name from alias_name where table_name = 'geodetic_datum'");
const systems = new Map(datumRows.map(({ code }) => [code, []]));
const conversions = new Map();
const unsupported = [];

/** Where both registers use a number, it is EPSG's. */
const OF_INTEREST = `(s.auth_name = 'EPSG' or s.auth_name = 'ESRI'
  and s.code not in (select code from crs_view where auth_name = 'EPSG'))`;
const AXES = `(select group_concat(orientation) from (select orientation from axis
    where coordinate_system_auth_name = s.coordinate_system_auth_name
    and coordinate_system_code = s.coordinate_system_code order by coordinate_system_order)) as axes,
  (select uom_code from axis where coordinate_system_auth_name = s.coordinate_system_auth_name
    and coordinate_system_code = s.coordinate_system_code and coordinate_system_order = 1) as unit`;
const added = new Map();

function add(row, table, projection, unit) {
  const area = areaOf(table, row);
  if (!area || projection === undefined) return unsupported.push(row.code);
  const fields = [areaNumber(area), projection === '' ? '' : projections.numberOf(projection)];
  const entry = [...fields, unit === 1 ? '' : Number(unit.toPrecision(12))].join(':').replace(/:+$/, '');
  added.set(row.code, { datum: row.datum_code, entry });
}

for (const row of select(
  `select s.*, ${AXES} from geodetic_crs s where ${OF_INTEREST} and datum_auth_name = 'EPSG'`,
)) {
  add(row, 'geodetic_crs', row.type === 'geocentric' ? undefined : '', inUnits(1, row.unit, 1));
}

/** Esri defines some systems only as text, which PROJ itself must read. */
function fromText({ code }) {
  let text = '';
  try {
    text = execFileSync('projinfo', ['-q', '-o', 'PROJ', `ESRI:${code}`], { stdio: 'pipe' }).toString();
  } catch {
    // It has no PROJ string, so it is left out.
  }
  if (!ESRI_PROJECTIONS.test(text) || !/\+units=m /.test(text)) return undefined;
  return text
    .replace(/\+(datum|ellps|towgs84|nadgrids|units|no_defs|wktext|type)\S*/g, '')
    .replaceAll('+', '')
    .replace(/^proj=/, '')
    .replace(/\s+/g, ' ')
    .trim();
}

const conversionRows = new Map(
  select('select * from conversion').map((row) => [`${row.auth_name}:${row.code}`, row]),
);
for (const row of select(
  `select s.*, g.datum_code, ${AXES} from projected_crs s
   join geodetic_crs g on g.auth_name = s.geodetic_crs_auth_name and g.code = s.geodetic_crs_code
   where ${OF_INTEREST} and g.datum_auth_name = 'EPSG'`,
)) {
  const conversion = conversionRows.get(`${row.conversion_auth_name}:${row.conversion_code}`);
  const projection = conversion ? projectionOf(conversion, row.axes, inUnits) : fromText(row);
  add(row, 'projected_crs', projection, conversion ? inUnits(1, row.unit) : 1);
  if (projection && conversion?.auth_name === 'EPSG' && !/axis=/.test(projection))
    conversions.set(conversion.code, projections.numberOf(projection));
}
for (const { code, horiz_crs_code } of select("select * from compound_crs where auth_name = 'EPSG'")) {
  if (added.has(horiz_crs_code)) added.set(code, added.get(horiz_crs_code));
  else unsupported.push(code);
}
for (const [code, { datum, entry }] of added) systems.get(datum).push(`${code}:${entry}`);

const nameKey = (name) => name.replace(/^D_|[^a-z\d]/gi, '').toLowerCase();
const datums = datumRows.map((row) => {
  const names = [row.name, ...aliases.filter(({ code }) => code === row.code).map((alias) => alias.alt_name)];
  return [
    row.code,
    row.name,
    row.deprecated ? '' : [...new Set(names.map(nameKey))].join(' '),
    row.figure.join(' '),
    (shifts.get(row.code) ?? [])
      .map(({ area, accuracyM, helmert }) => `${areaNumber(area)}:${accuracyM}:${helmert.join()}`)
      .join(' '),
    systems.get(row.code).join(' '),
  ].join('|');
});

const verticals = select(`select s.code, ${AXES} from vertical_crs s where auth_name = 'EPSG'`);
const metadata = Object.fromEntries(select('select * from metadata').map(({ key, value }) => [key, value]));
const pairs = (entries) => [...entries].map((entry) => entry.join(':')).join(' ');

const table = {
  source:
    `Made by src/tools/epsg-table.mjs from the database of PROJ ${metadata['PROJ.VERSION']}. It is derived ` +
    `from the EPSG Geodetic Parameter Dataset ${metadata['EPSG.VERSION']}, which is owned by IOGP and used ` +
    "under its terms of use (https://epsg.org/terms-of-use.html), and from Esri's Projection Engine database " +
    '(Apache-2.0). It is not the EPSG Dataset: the parameters are restated and the accuracies are widened.',
  datums,
  projections: projections.values(),
  areas: areas.values().join(),
  conversions: pairs(conversions),
  ellipsoids: pairs([...ellipsoids].map(([code, axesM]) => [code, ...axesM])),
  lengths: pairs(
    select("select * from unit_of_measure where auth_name = 'EPSG' and type = 'length' and code >= 9000").map(
      ({ code, conv_factor }) => [code, conv_factor],
    ),
  ),
  verticals: pairs(
    verticals.map(({ code, axes, unit }) => [code, (axes === 'down' ? -1 : 1) * inUnits(1, unit)]),
  ),
  unsupported: unsupported.join(' '),
};
writeFileSync(join(import.meta.dirname, '../geo/crs/epsg.json'), `${JSON.stringify(table, null, 2)}\n`);
console.log(`${added.size} systems on ${datums.length} datums, of which ${shifts.size} have a shift`);
