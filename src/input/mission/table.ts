import { InputError, inFile } from '../../base/errors.js';
import { refuseBadSettings } from '../../mission/flight/plan.js';
import { type FlightSettings, flyMission, type Gap, type Mission } from '../../mission/mission.js';
import { decodeText } from '../text/decode.js';
import { parseJson } from '../text/json.js';
import { checkSize } from '../text/limits.js';
import { isZip, openZip } from '../text/zip.js';
import { checkedLonLat, type MissionReader, type MissionSource } from './reader.js';
import { isWpl } from './wpl-rows.js';

export interface MissionFormat {
  description: string;
  extensions: string[];
  /** Whether a text is of this kind. The first format that says so reads it. */
  recognises(text: string): boolean;
  load(): Promise<{ read: MissionReader }>;
}

const isJson = (text: string): boolean => /^\s*[{[]/.test(text);
const isXml = (text: string, mark: RegExp): boolean => /^\s*</.test(text) && mark.test(text);

const GEOJSON_TYPE =
  /"type"\s*:\s*"((Multi)?(Point|LineString|Polygon)|Feature(Collection)?|GeometryCollection)"/;
/** Files of many kinds have these endings, so they point to no reader. */
const COMMON_ENDINGS = /\.(json|txt|csv)$/i;

/** The kinds of file that `readMission` reads, each with its description and its usual endings. */
export const MISSION_FORMATS: Record<string, MissionFormat> = {
  'qgc-plan': {
    description: 'QGroundControl plan',
    extensions: ['.plan'],
    recognises: (text) => isJson(text) && /"fileType"\s*:\s*"Plan"/.test(text),
    load: () => import('./qgc-plan.js'),
  },
  geojson: {
    description: 'GeoJSON route',
    extensions: ['.geojson', '.json'],
    recognises: (text) => isJson(text) && GEOJSON_TYPE.test(text),
    load: () => import('./geojson.js'),
  },
  wpml: {
    description: 'DJI mission',
    extensions: ['.kmz', '.wpml'],
    recognises: (text) => isXml(text, /<wpml:|www\.(dji|uav)\.com\/wpmz/),
    load: () => import('./wpml.js'),
  },
  'dji-pilot': {
    description: 'DJI Pilot mission',
    extensions: ['.kml'],
    recognises: (text) => isXml(text, /xmlns:\w{1,20}=["']www\.dji\.com["']|<mis:/),
    load: () => import('./dji-pilot.js'),
  },
  kml: {
    description: 'KML route',
    extensions: ['.kml', '.kmz'],
    recognises: (text) => isXml(text, /<(\w{1,20}:)?(kml|Placemark)[\s>]/),
    load: () => import('./kml.js'),
  },
  gpx: {
    description: 'GPX route',
    extensions: ['.gpx'],
    recognises: (text) => isXml(text, /<(\w{1,20}:)?gpx[\s>]/),
    load: () => import('./gpx.js'),
  },
  wpl: {
    description: 'WPL mission',
    extensions: ['.waypoints', '.txt'],
    recognises: isWpl,
    load: () => import('./wpl.js'),
  },
  litchi: {
    description: 'Litchi mission',
    extensions: ['.csv'],
    recognises: (text) => !/^\s*[<{[]/.test(text) && /latitude/i.test(text) && /longitude/i.test(text),
    load: () => import('./litchi.js'),
  },
};

/**
 * Reads a mission in any of `MISSION_FORMATS`. Its content says which; its name only serves the messages.
 *
 * @param settings What the file lacks, such as the take-off point.
 * @example
 * const mission = await readMission(bytes, 'survey.plan', { returnHeightM: 60, turnRadiusM: 80 });
 */
export async function readMission(
  bytes: Uint8Array,
  fileName: string,
  settings: FlightSettings = {},
): Promise<Mission> {
  refuseBadSettings(settings);
  if (settings.home) checkedLonLat(...settings.home, 'home');
  return inFile(fileName, async () => {
    checkSize(bytes.length);
    const { unread = [], ...source }: Unpacked = isZip(bytes) ? unpack(bytes) : { text: decodeText(bytes) };
    const format = findFormat(source.text, fileName);
    const plan = (await format.load()).read(source, settings);
    if (plan.kind === 'lines') plan.gaps.push(...unread.map(unreadDocument));
    return flyMission(format.description, plan, settings);
  });
}

function findFormat(text: string, fileName: string): MissionFormat {
  const formats = Object.values(MISSION_FORMATS);
  const recognised = formats.find((format) => format.recognises(text));
  if (recognised) return recognised;
  if (text.trim() === '') throw new InputError({ reason: 'is empty' });
  if (/^(\s*#.*\n)*\s*(-?[\d.]+[ \t]+-?[\d.]+[ \t]*\n){3}/.test(text.slice(0, 500))) {
    throw new InputError({
      reason: 'is a list of positions without heights, as in a fence or polygon file, not a mission',
    });
  }
  if (isJson(text)) parseJson(text);
  // The reader that the name points to can say best what is wrong. Of two, the later is the more general.
  const named = formats.findLast(({ extensions }) =>
    extensions.some((ending) => fileName.toLowerCase().endsWith(ending)),
  );
  if (named && !COMMON_ENDINGS.test(fileName)) return named;
  const known = formats.map(({ description }) => description).join(', ');
  throw new InputError({ reason: `is not a mission in a known format (${known})` });
}

interface Unpacked extends MissionSource {
  /** The names of an archive's other KML documents. */
  unread?: string[];
}

const unreadDocument = (name: string): Gap => ({
  place: name,
  reason: 'The archive holds another KML document, which was not read.',
  remedy: 'Unpack the archive, and check each document.',
});

/** A DJI archive is flown from its waylines. Any other KMZ has one main document, at the top or first. */
function unpack(bytes: Uint8Array): Unpacked {
  const archive = openZip(bytes);
  const named = (pattern: RegExp): string[] =>
    archive.names.filter((name) => pattern.test(name) && !name.startsWith('__MACOSX'));
  const waylines = named(/\.wpml$/i);
  const [main] = waylines.length > 0 ? waylines : [...named(/^doc\.kml$/i), ...named(/\.kml$/i)];
  if (!main) throw new InputError({ reason: 'is a zip archive with no waylines.wpml or .kml in it' });
  if (waylines.length > 1) throw new InputError({ reason: 'holds several missions; check each by itself' });
  const [template] = waylines.length > 0 ? named(/template\.kml$/i) : [];
  return {
    text: decodeText(archive.read(main)),
    template: template && decodeText(archive.read(template)),
    unread: named(/\.kml$/i).filter((name) => name !== main),
  };
}
