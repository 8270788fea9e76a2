import type { Quantity } from './qualifiers.js';

export interface Field {
  label: string;
  quantity: Quantity;
  /** Usual headings, best first: patterns over `headingKey`, without units and datums. */
  headings: string[];
}

const OF_SITE = '(?:site|station|earthstation|es|antenna|ant|rx|receiver|geo|decimal|dec|wgs84|nad83|nad27)?';
const OF_DISH = '(?:antenna|ant|dish|rx|receive|receiver)?';
const LAT = `${OF_SITE}(?:latitude|latitud|latitudine|breite|breitengrad|lat)`;
const LON = `${OF_SITE}(?:longitude|longitud|longitudine|lange|laenge|langengrad|long|lon|lng)`;
const MINUTES = '(?:minutes?|mins?|mm?)';
const SECONDS = '(?:seconds?|secs?|ss?)';
const HEMISPHERE = '(?:hemisphere|hemi?|direction|dir|ref|ns|ew|we|h)';
const HEIGHT = '(?:elevation|elev|height|altitude|alt|level)';
const FREQUENCY = '(?:frequency|freq)';

// biome-ignore format: one line a field
const TABLE = {
  id: { label: 'id or call sign', quantity: 'text', headings: ['id', 'callsign|callletters|rufzeichen|indicatif', '(?:earth)?station(?:id|code|number|no)|identifier', 'licen[cs]e(?:id|number|no)', 'featureid'] },
  site: { label: 'site, as part of the id', quantity: 'text', headings: ['site(?:id|code|number|no)'] },
  antenna: { label: 'antenna, as part of the id', quantity: 'text', headings: ['(?:antenna|ant|dish)(?:id|number|no)'] },
  name: { label: 'name', quantity: 'text', headings: ['(?:site|station|earthstation|facility)name', 'name|nom|nombre', 'station|site|facility|standort'] },
  place: { label: 'town, for the name', quantity: 'text', headings: ['location(?:name)?', '(?:site)?(?:city|town|place|locality|municipality)'] },
  country: { label: 'country (ISO alpha-3)', quantity: 'text', headings: ['(?:country)?iso(?:3|a3|alpha3)', 'country(?:code)?'] },
  lat: { label: 'latitude', quantity: 'coordinate', headings: [LAT] },
  latMinutes: { label: 'latitude, minutes', quantity: 'part', headings: [LAT + MINUTES] },
  latSeconds: { label: 'latitude, seconds', quantity: 'part', headings: [LAT + SECONDS] },
  latHemisphere: { label: 'latitude, N or S', quantity: 'side', headings: [LAT + HEMISPHERE] },
  lon: { label: 'longitude', quantity: 'coordinate', headings: [LON] },
  lonMinutes: { label: 'longitude, minutes', quantity: 'part', headings: [LON + MINUTES] },
  lonSeconds: { label: 'longitude, seconds', quantity: 'part', headings: [LON + SECONDS] },
  lonHemisphere: { label: 'longitude, E or W', quantity: 'side', headings: [LON + HEMISPHERE] },
  x: { label: 'easting', quantity: 'grid', headings: ['(?:utm)?(?:easting|east)|rechtswert|ostwert', '(?:utm|point|coord)?x(?:coord|coordinate)?'] },
  y: { label: 'northing', quantity: 'grid', headings: ['(?:utm)?(?:northing|north)|hochwert|nordwert', '(?:utm|point|coord)?y(?:coord|coordinate)?'] },
  position: { label: 'latitude and longitude in one cell', quantity: 'coordinate', headings: [`${LAT}(?:and)?${LON}|${LON}(?:and)?${LAT}`, '(?:geographic|site)?(?:coordinates|coords)|position|wkt|geometry|geom'] },
  datum: { label: 'datum or EPSG code', quantity: 'text', headings: ['(?:horizontal|coordinate|geodetic|map)?datum|nad(?:indicator)?', 'crs|srs|srid|epsg(?:code)?'] },
  ground: { label: 'ground height', quantity: 'altitude', headings: [`(?:ground|terrain|gnd)${HEIGHT}?`, '(?:site|station)(?:ground)?(?:elevation|elev|altitude)'] },
  groundReference: { label: 'datum of the ground height', quantity: 'text', headings: ['(?:ground|height|vertical)(?:reference|datum)'] },
  antennaHeight: { label: 'antenna height above ground', quantity: 'length', headings: ['(?:antenna|ant|dish|mast|centerline|centreline)(?:height|ht)', 'heightagl|heightaboveground(?:level)?|agl'] },
  diameter: { label: 'dish diameter', quantity: 'length', headings: [`${OF_DISH}(?:diamet(?:er|re|ro)|diam|dia)`, '(?:antenna|dish)size'] },
  gain: { label: 'peak gain', quantity: 'gain', headings: [`${OF_DISH}(?:peak|max|maximum|rx|receive)?gain`] },
  azimuth: { label: 'pointing azimuth', quantity: 'angle', headings: [`(?:${OF_DISH}|pointing|boresight)(?:azimuth|azim|az)(?:angle)?`] },
  elevation: { label: 'pointing elevation', quantity: 'angle', headings: [`${OF_DISH}(?:elevation|elev|el)(?:angle|(?=deg))`, '(?:pointing|boresight)(?:elevation|elev|el)'] },
  satelliteLon: { label: 'longitude of a geostationary satellite', quantity: 'coordinate', headings: ['(?:satellite|sat|orbital|orbit|gso)(?:longitude|long|lon|slot|position|location)'] },
  satelliteHemisphere: { label: 'satellite, E or W', quantity: 'side', headings: [] },
  minElevation: { label: 'lowest elevation of a tracking dish', quantity: 'angle', headings: ['(?:min|minimum)(?:elevation|elev|el)(?:angle)?|elevationmask'] },
  frequency: { label: 'frequency', quantity: 'frequency', headings: [`(?:rx|receive|receiver|downlink)?(?:center|centre)?${FREQUENCY}`] },
  lowFrequency: { label: 'lower edge of the band', quantity: 'frequency', headings: [`(?:lower|low|min|start)${FREQUENCY}|${FREQUENCY}(?:lower|low|min|start|from)`] },
  highFrequency: { label: 'upper edge of the band', quantity: 'frequency', headings: [`(?:upper|high|max|end|stop)${FREQUENCY}|${FREQUENCY}(?:upper|high|max|end|stop|to)`] },
  bandwidth: { label: 'bandwidth', quantity: 'frequency', headings: ['(?:rx|receive|receiver)?(?:bandwidth|bw)'] },
  positionUnit: { label: 'unit of the position', quantity: 'text', headings: [] },
  groundUnit: { label: 'unit of the ground height', quantity: 'text', headings: [] },
  antennaHeightUnit: { label: 'unit of the antenna height', quantity: 'text', headings: [] },
  diameterUnit: { label: 'unit of the diameter', quantity: 'text', headings: [] },
  gainUnit: { label: 'unit of the gain', quantity: 'text', headings: [] },
  frequencyUnit: { label: 'unit of the frequencies', quantity: 'text', headings: [] },
  bandwidthUnit: { label: 'unit of the bandwidth', quantity: 'text', headings: [] },
} satisfies Record<string, Field>;

export type FieldName = keyof typeof TABLE;

/** What a register's columns can give. */
export const FIELDS: Record<FieldName, Field> = TABLE;
export const FIELD_NAMES = Object.keys(FIELDS) as FieldName[];

/** The field that may hold another's unit, row by row. Such columns are found by their cells. */
// biome-ignore format: one list
export const UNIT_FIELDS: Partial<Record<FieldName, FieldName>> = {
  lat: 'positionUnit', lon: 'positionUnit', x: 'positionUnit', y: 'positionUnit', ground: 'groundUnit',
  antennaHeight: 'antennaHeightUnit', diameter: 'diameterUnit', gain: 'gainUnit', frequency: 'frequencyUnit',
  lowFrequency: 'frequencyUnit', highFrequency: 'frequencyUnit', bandwidth: 'bandwidthUnit',
};

/** Any other value is reached by its key in the scenario, such as `airspace.rangeM`. */
export const isScenarioKey = (name: string): boolean =>
  /^(station(?=\.accuracyM$)|antenna|receiver|drones|propagation|airspace|protection|fence|publication|zone)(\.[a-z][A-Za-z0-9]*){1,4}$/.test(
    name,
  ) && !/\.(constructor|prototype)\b/.test(name);
