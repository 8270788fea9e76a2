// Sends every kind of input file through the command, a register's workers and the server. Each of those loads
// its readers in its own way, so one can fail where the others work. It runs under vitest, and in a project that
// has only just installed the package, so it imports nothing of the tests.
import assert from 'node:assert/strict';
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { stringify } from 'yaml';

const TOKEN = 'a-token-for-every-input';
/** Every terrain has its ground at 400 m there. */
const [LAT_DEG, LON_DEG, GROUND_M] = [47.0001, 8.0001, 400];
const SWISS = { crs: 'EPSG:2056', x: 2_642_702.9, y: 1_205_601.7 };

// biome-ignore format: one list
const OMM = Object.entries({
  OBJECT_NAME: 'SAT', EPOCH: '2026-02-25T00:00:00', MEAN_MOTION: 14.215, ECCENTRICITY: 0.0001, INCLINATION: 98.7,
  RA_OF_ASC_NODE: 111, ARG_OF_PERICENTER: 90, MEAN_ANOMALY: 40, NORAD_CAT_ID: 90_001, BSTAR: 0,
});

const asciiGrid = (west, south, step) =>
  `ncols 40\nnrows 40\nxllcorner ${west}\nyllcorner ${south}\ncellsize ${step}\n${`${GROUND_M} `.repeat(1600)}`;

function workbook(rows) {
  const cells = (row) => row.map((cell) => `<c t="str"><v>${cell}</v></c>`).join('');
  const parts = {
    'xl/workbook.xml': '<workbook><sheets><sheet name="Sites" r:id="a"/></sheets></workbook>',
    'xl/_rels/workbook.xml.rels':
      '<Relationships><Relationship Id="a" Type="x/worksheet" Target="a.xml"/></Relationships>',
    'xl/a.xml': `<worksheet><sheetData>${rows.map((row) => `<row>${cells(row)}</row>`).join('')}</sheetData></worksheet>`,
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, Buffer.from(xml)])));
}

const REGISTERS = {
  'list.csv': (rows) => [Object.keys(rows[0]), ...rows.map(Object.values)].join('\n'),
  'list.xlsx': (rows) => workbook([Object.keys(rows[0]), ...rows.map(Object.values)]),
  'list.json': (rows) => JSON.stringify(rows),
  'list.geojson': (rows) =>
    JSON.stringify({
      type: 'FeatureCollection',
      features: rows.map(({ lat, lon, ...properties }) => ({
        type: 'Feature',
        properties,
        geometry: { type: 'Point', coordinates: [lon, lat] },
      })),
    }),
};

function writeFiles(root, cwd) {
  const copied = [
    'test/fixtures/server/valley.tif',
    'test/fixtures/files/17-nsma.adf',
    'samples/orbits/made-up.tle',
  ];
  for (const path of [
    ...copied,
    ...['horn.msi', 'dish-cuts.csv', 'zone-grid.csv'].map((name) => `samples/radio/${name}`),
  ])
    cpSync(join(root, path), join(cwd, path.split('/').at(-1)));
  const tile = Buffer.alloc(2 * 1201 ** 2, Buffer.of(GROUND_M >> 8, GROUND_M & 255));
  const corner = ['N46E007', 'N46E008', 'N47E007', 'N47E008'].map((name) => [`${name}.hgt`, tile]);
  const square = [
    [7.9, 46.9],
    [8.1, 46.9],
    [8.1, 47.1],
    [7.9, 47.1],
    [7.9, 46.9],
  ];
  const convention = { theta: 'elevation', phi: 'clockwise-from-north', angleUnit: 'deg', rangeUnit: 'm' };
  const files = {
    'tiles.zip': zipSync(Object.fromEntries(corner), { level: 1 }),
    'degrees.asc.gz': gzipSync(asciiGrid(7.98, 46.98, 0.001)),
    'swiss.asc': asciiGrid(SWISS.x - 2000, SWISS.y - 2000, 100),
    'swiss.prj': SWISS.crs,
    'omm.json': JSON.stringify([Object.fromEntries(OMM)]),
    'omm.xml': `<omm><segment>${OMM.map(([key, value]) => `<${key}>${value}</${key}>`).join('')}</segment></omm>`,
    'omm.kvn': `CCSDS_OMM_VERS = 2.0\n${OMM.map((entry) => entry.join(' = ')).join('\n')}`,
    'omm.csv': [0, 1].map((part) => OMM.map((entry) => entry[part])).join('\n'),
    'area.geojson': JSON.stringify({ type: 'Polygon', coordinates: [square] }),
    'zone-grid.json': JSON.stringify({
      convention,
      theta: [-90, 0, 90],
      phi: [0, 90, 180, 270],
      r: Array(3).fill(Array(4).fill(200)),
    }),
    'route.geojson': JSON.stringify({
      type: 'LineString',
      coordinates: [
        [7.9999, LAT_DEG, 406],
        [8.0003, LAT_DEG, 406],
      ],
    }),
  };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
}

const BASE = {
  version: 1,
  station: { antennaHeightM: 6 },
  airspace: { rangeM: 300, ceilingAglM: 120 },
  fence: { layers: 1, maxVertices: 40 },
};
const RADIO = {
  ...BASE,
  antenna: {
    pattern: { type: 'itu-ap8', diameterM: 2.4 },
    pointing: { type: 'fixed', azimuthDeg: 180, elevationDeg: 30 },
  },
  receiver: { frequencyMhz: 1695, bandwidthMhz: 4 },
  drones: { emission: { type: 'flat', dbmPerMhz: -40 }, density: { type: 'uniform', perKm3: 0.02 } },
  propagation: { type: 'free-space' },
  protection: { singleDbmPerMhz: -110 },
};

function withKeys(scenario, keys) {
  const copy = structuredClone(scenario);
  for (const [path, value] of Object.entries(keys)) {
    const parts = path.split('.');
    parts.slice(0, -1).reduce((parent, key) => parent[key], copy)[parts.at(-1)] = value;
  }
  return copy;
}

/** Each is a template, a register, and the files that its rows name under some keys. */
// biome-ignore format: one line a row
const GROUPS = [
  {
    register: 'list.xlsx',
    template: withKeys(RADIO, { 'antenna.pattern': { type: 'file' }, 'airspace.terrainReference': 'AMSL' }),
    rows: [['valley.tif', 'horn.msi'], ['tiles.zip', '17-nsma.adf'], ['degrees.asc.gz', 'dish-cuts.csv'], ['swiss.asc', 'horn.msi']],
    keys: ['airspace.terrainPath', 'antenna.pattern.path'],
  },
  {
    register: 'list.csv',
    template: withKeys(RADIO, { 'antenna.pointing': { type: 'passes', satellites: [90_001], minElevationDeg: 20, from: '2026-02-25T08:00:00Z', to: '2026-02-25T09:00:00Z' } }),
    rows: [['made-up.tle'], ['omm.json'], ['omm.xml'], ['omm.kvn'], ['omm.csv']],
    keys: ['antenna.pointing.tlePath'],
  },
  { register: 'list.json', template: { ...BASE, zone: { type: 'grid' } }, rows: [['zone-grid.csv'], ['zone-grid.json']], keys: ['zone.path'] },
  {
    register: 'list.geojson',
    template: withKeys(RADIO, { 'drones.density': { type: 'areas', areas: [{ path: 'area.geojson', perKm3: 50 }], otherwisePerKm3: 0 }, protection: { meanDbmPerMhz: -120 } }),
    rows: [[]],
    keys: [],
    others: ['area.geojson'],
  },
];

/** The rows of a group's register, and the scenario that each stands for. */
function stationsOf({ template, rows, keys, others = [] }, group) {
  const hasTerrain = keys.includes('airspace.terrainPath');
  return rows.map((names, index) => {
    const id = `s${group}-${index}`;
    const named = Object.fromEntries(keys.map((key, at) => [key, names[at]]));
    const ground = hasTerrain ? {} : { groundM: GROUND_M, groundReference: 'AMSL' };
    const station = { ...template.station, latDeg: LAT_DEG, lonDeg: LON_DEG, ...ground };
    return {
      row: { id, lat: LAT_DEG, lon: LON_DEG, ...ground, ...named },
      scenario: withKeys({ ...template, id, name: id, station }, named),
      inline: [...names.slice(hasTerrain ? 1 : 0), ...others],
    };
  });
}

/** By id, what each way in must agree on. */
const digestOf = (zones) =>
  Object.fromEntries(
    zones.map(({ id, station, volumeM3 }) => {
      assert.ok(
        Math.abs(station.groundAmslM - GROUND_M) < 2 && volumeM3 > 0,
        `${id}: ${station.groundAmslM} m, ${volumeM3} m³`,
      );
      return [id, volumeM3.toPrecision(5)];
    }),
  );

async function throughServer(cli, cwd, groups, expected) {
  const server = spawn(
    process.execPath,
    [
      cli,
      'serve',
      '--db',
      ':memory:',
      '--terrain',
      '.',
      '--port',
      '0',
      '--offline',
      '--limit',
      'taskSeconds=3600',
      '--log-level',
      'error',
    ],
    {
      cwd,
      env: { PATH: process.env.PATH, BEAMFENCE_TOKEN: TOKEN },
      stdio: ['ignore', 'pipe', 'inherit'],
    },
  );
  try {
    const [line] = await once(createInterface(server.stdout), 'line', {
      signal: AbortSignal.timeout(120_000),
    });
    const call = async (method, path, body) => {
      const headers = { authorization: `Bearer ${TOKEN}`, 'content-type': 'application/json' };
      const response = await fetch(new URL(path, /http:\S+/.exec(line)[0]), {
        method,
        headers,
        body: JSON.stringify(body),
      });
      const text = await response.text();
      assert.ok(response.ok && !text.includes('"type":"failure"'), `${path}: ${text}`);
      return text;
    };
    const filesOf = (names) =>
      Object.fromEntries(names.map((name) => [name, readFileSync(join(cwd, name), 'utf8')]));
    for (const { register, template, stations } of groups) {
      const files = filesOf(stations.flatMap(({ inline }) => inline));
      await call('POST', '/api/registers', {
        content: readFileSync(join(cwd, register), 'base64'),
        template: { ...template, files },
      });
    }
    const listed = async () => digestOf(JSON.parse(await call('GET', '/api/zones')).zones);
    assert.deepEqual(await listed(), expected, "the server's import");
    // A PUT solves in the same threads as an import, so one of each group shows that it reaches them.
    for (const [{ scenario, inline }] of groups.map(({ stations }) => stations))
      await call('PUT', `/api/zones/${scenario.id}`, { ...scenario, files: filesOf(inline) });
    assert.deepEqual(await listed(), expected, 'a PUT');
  } finally {
    server.kill();
  }
}

/** `cli` is the command's script, `root` the repository, and `cwd` an empty folder. */
export async function tryEveryInput(cli, root, cwd) {
  const run = (args, codes = [0]) =>
    new Promise((resolve, reject) => {
      execFile(process.execPath, [cli, ...args], { cwd, maxBuffer: 2 ** 28 }, (error, stdout, stderr) =>
        codes.includes(error ? error.code : 0)
          ? resolve(stdout)
          : reject(new Error(`${args.join(' ')}: ${stderr}`)),
      );
    });
  const zonesOf = (geojson) => JSON.parse(geojson).beamfence.zones;
  writeFiles(root, cwd);
  const groups = GROUPS.map((group, index) => ({ ...group, stations: stationsOf(group, index) }));

  const paths = groups.flatMap(({ stations }) =>
    stations.map(({ scenario }, index) => {
      const path = `${scenario.id}.${index % 2 ? 'json' : 'yaml'}`;
      writeFileSync(join(cwd, path), (index % 2 ? JSON.stringify : stringify)(scenario));
      return path;
    }),
  );
  const built = await run(['build', ...paths]);
  const expected = digestOf(zonesOf(built));
  assert.equal(Object.keys(expected).length, paths.length);
  assert.equal(
    new Set(groups[1].stations.map(({ row }) => expected[row.id])).size,
    1,
    'the same elements in each form',
  );

  const ofRegisters = [];
  for (const { register, template, stations } of groups) {
    writeFileSync(join(cwd, register), REGISTERS[register](stations.map(({ row }) => row)));
    writeFileSync(join(cwd, 'template.json'), JSON.stringify(template));
    ofRegisters.push(
      ...zonesOf(await run(['build', register, '--template', 'template.json', '--no-cache', '--jobs', '1'])),
    );
  }
  assert.deepEqual(digestOf(ofRegisters), expected, "a register's workers");
  await throughServer(cli, cwd, groups, expected);

  // Only the command reads missions. These lie far away, so any verdict shows that the file was read.
  writeFileSync(join(cwd, 'zones.geojson'), await run(['build', paths.at(-1)]));
  const missions = ['wallops-clear.plan', 'wallops-litchi.csv', 'wallops-under-the-beam.waypoints'].map(
    (name) => `samples/missions/${name}`,
  );
  for (const path of [
    ...missions,
    'test/fixtures/files/07-over-the-dish.gpx',
    'test/fixtures/ground/beyond.kml',
  ])
    assert.ok(
      JSON.parse(await run(['check', join(root, path), '--zones', 'zones.geojson', '--json'], [0, 3]))
        .lengthM > 0,
      path,
    );
  writeFileSync(
    join(cwd, 'route.kmz'),
    zipSync({
      'doc.kml': Buffer.from(
        `<kml><Placemark><LineString><altitudeMode>absolute</altitudeMode><coordinates>7.9999,${LAT_DEG},406 8.0003,${LAT_DEG},406</coordinates></LineString></Placemark></kml>`,
      ),
    }),
  );
  await run(['check', 'route.kmz', '--zones', 'zones.geojson'], [1]);
  await run(['check', 'route.geojson', '--zones', 'zones.geojson'], [1, 3]);
}
