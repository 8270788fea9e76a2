import { InputError, inFile } from '../../base/errors.js';
import { AIRFRAMES, type FlightSettings, type Mission } from '../../mission/mission.js';
import { decodeText } from '../text/decode.js';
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
    recognises: (text) => isJson(text) && text.includes('"coordinates"'),
    load: () => import('./geojson.js'),
  },
  wpml: {
    description: 'DJI mission',
    extensions: ['.kmz', '.wpml'],
    recognises: (text) => isXml(text, /<wpml:|www\.(dji|uav)\.com\/wpmz/),
    load: () => import('./wpml.js'),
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
 */
export async function readMission(
  bytes: Uint8Array,
  fileName: string,
  settings: FlightSettings = {},
): Promise<Mission> {
  checkSettings(settings);
  return inFile(fileName, async () => {
    checkSize(bytes.length);
    const source = isZip(bytes) ? unpack(bytes) : { text: decodeText(bytes) };
    const format = findFormat(source.text, fileName);
    return { format: format.description, ...(await format.load()).read(source, settings) };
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
  // The reader that the name points to can say best what is wrong.
  const named = formats.find(({ extensions }) =>
    extensions.some((ending) => fileName.toLowerCase().endsWith(ending)),
  );
  if (named) return named;
  const known = formats.map(({ description }) => description).join(', ');
  throw new InputError({ reason: `is not a mission in a known format (${known})` });
}

/** A DJI archive is flown from its waylines. Any other KMZ has one main document, at the top or first. */
function unpack(bytes: Uint8Array): MissionSource {
  const archive = openZip(bytes);
  const named = (pattern: RegExp): string[] =>
    archive.names.filter((name) => pattern.test(name) && !name.startsWith('__MACOSX'));
  const waylines = named(/\.wpml$/i);
  const [main] = waylines.length > 0 ? waylines : [...named(/^doc\.kml$/i), ...named(/\.kml$/i)];
  if (!main) throw new InputError({ reason: 'is a zip archive with no waylines.wpml or .kml in it' });
  if (waylines.length > 1) throw new InputError({ reason: 'holds several missions; check each by itself' });
  const [template] = waylines.length > 0 ? named(/template\.kml$/i) : [];
  return { text: decodeText(archive.read(main)), template: template && decodeText(archive.read(template)) };
}

function checkSettings({ home, returnHeightM = 0, loiterRadiusM = 0, airframe }: FlightSettings): void {
  if (home) checkedLonLat(...home, 'home');
  for (const [place, valueM] of Object.entries({
    'return height': returnHeightM,
    'loiter radius': loiterRadiusM,
  })) {
    if (valueM >= 0 && valueM <= 10_000) continue;
    throw new InputError({ place, reason: `expected from 0 to 10000 m, and found ${valueM}` });
  }
  if (airframe && !AIRFRAMES.includes(airframe)) {
    throw new InputError({ place: 'airframe', reason: `expected one of ${AIRFRAMES.join(', ')}` });
  }
}
