// The editor's form as data, so that messages can name a key by its label and lead to its field.
import { isWithin, sharedSteps } from '../paths.js';
import { COUNTRIES } from './countries.js';
import { DISH } from './dish.js';
import { DRONES } from './drones.js';
import { choice, type Entry, has, kinds, number, plain, type Read, when } from './entry.js';
import { LIMITS } from './limits.js';

const DATUMS = { AMSL: 'Sea level (EGM96)', WGS84: 'The WGS 84 ellipsoid' };
const GRID = ['station.crs', 'station.x', 'station.y'];
const isProjected = (read: Read): boolean => GRID.some((path) => read(path) !== undefined);

const SITE: Entry[] = [
  plain('position', 'station.latDeg', 'Position', {
    also: ['station.lonDeg', 'station'],
    when: (read) => !isProjected(read),
  }),
  ...when(
    isProjected,
    plain('text', 'station.crs', 'Grid', { placeholder: 'EPSG:25832' }),
    number('station.x', 'Easting'),
    number('station.y', 'Northing'),
  ),
  plain('name', 'name', 'Name', { also: ['id'] }),
  number('station.antennaHeightM', 'Antenna height (m)', { hint: 'above the ground' }),
  plain('ground', 'station.groundM', 'Ground height (m)', { half: true }),
  choice('station.groundReference', 'Ground datum', DATUMS, { when: has('station.groundM') }),
  {
    control: 'way',
    path: 'station',
    label: 'Coordinates',
    half: true,
    keys: [...GRID, 'station.latDeg', 'station.lonDeg'],
    ways: { degrees: ['In degrees', {}], grid: ['In a national grid', { 'station.crs': 'EPSG:' }] },
    current: (read) => (isProjected(read) ? 'grid' : 'degrees'),
  },
  number('station.accuracyM', 'Position accuracy (m)', { placeholder: '0' }),
];

const AIRSPACE: Entry[] = [
  plain('terrain', 'airspace.terrainPath', 'Terrain', {
    hint: 'GeoTIFF, SRTM tiles or an ASCII grid that covers the range',
  }),
  ...when(
    has('airspace.terrainPath'),
    choice('airspace.terrainReference', 'Terrain datum', { '': 'As the file says', ...DATUMS }),
    plain('text', 'airspace.terrainCrs', 'Terrain grid', {
      placeholder: 'as the file says',
      hint: 'such as EPSG:25832, for a file that names none',
    }),
    plain('span', 'airspace.terrainGapM', 'Ground in gaps (m)', {
      hint: 'the lowest and highest that it can be where the terrain has no data',
    }),
  ),
  number('airspace.rangeM', 'Range (m)', {
    orAuto: 30_000,
    hint: 'drones are counted out to this distance',
    half: false,
  }),
  number('airspace.ceilingAglM', 'Ceiling (m)', { placeholder: 'none', hint: 'above the ground' }),
  number('airspace.reliefM', 'Ground variation (m)', { placeholder: '0', hint: 'up or down' }),
];

const FENCE: Entry[] = [
  choice('fence.method', 'Method', { '': 'Hold the whole zone', direct: 'Close only what the limits need' }),
  number('fence.layers', 'Layers, at most', { orAuto: 8, placeholder: '8', half: false }),
  number('fence.maxVertices', 'Vertices, at most', { placeholder: '1000' }),
  number('fence.marginM', 'Navigation margin (m)', { placeholder: '0' }),
  kinds('zone', 'Zone', { '': ['Solved here'], grid: ['Solved elsewhere, from a table'] }),
  ...when(
    has('zone'),
    plain('file', 'zone.path', 'Table of the zone', { hint: 'range by direction, as CSV or JSON' }),
    choice('zone.theta', 'θ is measured', {
      '': 'As the file says',
      elevation: 'Up from the horizon',
      'from-zenith': 'Down from the zenith',
    }),
    choice('zone.phi', 'φ is measured', {
      '': 'As the file says',
      'clockwise-from-north': 'Clockwise from north',
      'counterclockwise-from-east': 'Counter-clockwise from east',
      'counterclockwise-from-north': 'Counter-clockwise from north',
    }),
    choice(
      'zone.angleUnit',
      'Unit of angles',
      { '': 'As the file says', deg: 'Degrees', rad: 'Radians' },
      { half: true },
    ),
    choice(
      'zone.rangeUnit',
      'Unit of ranges',
      { '': 'As the file says', m: 'Metres', km: 'Kilometres', ft: 'Feet' },
      { half: true },
    ),
  ),
];

const PUBLICATION: Entry[] = [
  choice('station.country', 'Country', { '': 'Not given', ...COUNTRIES }),
  plain('text', 'publication.authority', 'Authority', {
    hint: 'the body that answers for the fence. UTM needs it, the country and the ground height',
  }),
  plain('text', 'publication.contact.email', 'E-mail'),
  plain('text', 'publication.contact.phone', 'Telephone', { half: true }),
  plain('text', 'publication.contact.name', 'Contact', { half: true, also: ['publication.contact'] }),
  plain('text', 'publication.contact.url', 'Web page'),
  choice('publication.restriction', 'Restriction', {
    '': 'Authorization required',
    prohibited: 'Prohibited',
    conditional: 'Allowed on conditions',
  }),
  plain('text', 'publication.conditions', 'Conditions'),
  plain('text', 'publication.message', 'Message to pilots'),
  plain('text', 'publication.identifier', 'National identifier', {
    half: true,
    placeholder: 'made from the id',
  }),
  plain('text', 'publication.language', 'Language', { half: true, placeholder: 'en' }),
  plain('time', 'publication.validFrom', 'In force from'),
  plain('time', 'publication.validTo', 'In force until'),
];

/** The editor's pages, in the order in which a new station is filled in. */
export const FORM = {
  Site: SITE,
  Dish: DISH,
  Drones: DRONES,
  Limits: LIMITS,
  Airspace: AIRSPACE,
  Fence: FENCE,
  UTM: PUBLICATION,
};
export type Page = keyof typeof FORM;

export const isShown = (entry: Entry, read: Read): boolean => entry.when?.(read) ?? true;

export const inRow = (entry: Entry, rowPath: string): Entry => ({
  ...entry,
  path: `${rowPath}.${entry.path}`,
  also: entry.also?.map((key) => `${rowPath}.${key}`),
});

const keysOf = ({ path, also = [] }: Entry): string[] => [path, ...also];

/** The label of every key that the form sets. A list's rows have no number here. */
export const KEY_LABELS = new Map(
  Object.values(FORM)
    .flat()
    .flatMap((entry) => [
      entry,
      ...(entry.control === 'list' ? entry.row.map((part) => inRow(part, entry.path)) : []),
    ])
    .flatMap((entry) =>
      keysOf(entry).map((path): [string, string] => [path, path === 'id' ? 'Id' : entry.label]),
    )
    // Where two entries share a key, the first names it.
    .reverse(),
);

/** Every field that a scenario shows, with those of each row of its lists. */
export function fieldsOf(read: Read): { page: Page; entry: Entry }[] {
  const rowsOf = (entry: Entry): Entry[] => {
    const rows = read(entry.path);
    return entry.control === 'list' && Array.isArray(rows)
      ? rows.flatMap((_, at) => entry.row.map((part) => inRow(part, `${entry.path}[${at}]`)))
      : [];
  };
  return (Object.keys(FORM) as Page[]).flatMap((page) =>
    FORM[page]
      .filter((entry) => isShown(entry, read))
      .flatMap((entry) => [entry, ...rowsOf(entry)])
      .map((entry) => ({ page, entry })),
  );
}

/** The field that sets a key or, if that is not on show, the nearest that is. `exact` says which. */
export function fieldFor(path: string, read: Read): { page: Page; path: string; exact: boolean } | undefined {
  const scored = fieldsOf(read).flatMap(({ page, entry }) =>
    keysOf(entry).map((key) => {
      const holdsParts = entry.control !== 'way' && entry.control !== 'list' && key === entry.path;
      const exact = key === path || (holdsParts && isWithin(path, key));
      const chooses = entry.control === 'way' && entry.keys.some((own) => isWithin(path, own));
      return {
        page,
        path: entry.path,
        exact,
        score: exact ? 100 : sharedSteps(path, key) + Number(chooses) / 2,
      };
    }),
  );
  const best = scored.reduce((most, next) => (next.score > most.score ? next : most));
  return best.score > 0 ? best : undefined;
}
