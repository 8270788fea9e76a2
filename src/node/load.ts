import { dirname } from 'node:path';
import { InputError, inFile } from '../base/errors.js';
import { type BuildOptions, type Built, buildScenario } from '../build/build.js';
import type { Geofence } from '../fence/geofence.js';
import type { ZoneSource } from '../formats/format.js';
import { fromGeoJson } from '../input/geofence.js';
import { refuseOtherFormat } from '../input/other-formats.js';
import { decodeText } from '../input/text/decode.js';
import { parseDocument, withLines } from '../input/text/document.js';
import { parseJson } from '../input/text/json.js';
import type { Zone } from '../zone/zone.js';
import { diskResources } from './disk.js';
import { readInputFile } from './input-file.js';

const readText = (path: string): Promise<string> =>
  inFile(path, async () => decodeText(await readInputFile(path)));

async function buildText(text: string, path: string, options: BuildOptions): Promise<Built> {
  const input = await parseDocument(text, path);
  await inFile(path, () => refuseOtherFormat(input));
  return withLines(text, path, () => buildScenario(input, diskResources(dirname(path)), options));
}

export const buildScenarioFile = async (path: string, options: BuildOptions = {}): Promise<Built> =>
  buildText(await readText(path), path, options);

/** A scenario can hold a collection too, as an area of traffic, but it always has a station's antenna. */
const isBuilt = (text: string): boolean =>
  /^\s*\{/.test(text) &&
  /"type"\s*:\s*"FeatureCollection"/.test(text) &&
  (/"beamfence"\s*:/.test(text) || !/"antennaHeightM"/.test(text));

/**
 * The geofences of some files, each a scenario or GeoJSON from `build`. `zonesOf` knows those just solved.
 * @example
 * const { geofences } = await loadGeofences(['samples/stations/wallops.yaml', 'zones.geojson']);
 * const index = new FenceIndex(geofences);
 */
export async function loadGeofences(
  paths: string[],
  options: BuildOptions = {},
): Promise<{ geofences: Geofence[]; zonesOf: ZoneSource }> {
  const geofences: Geofence[] = [];
  const zones = new Map<Geofence, Zone[]>();
  const sources = new Map<string, string>();
  for (const path of paths) {
    const text = await readText(path);
    const built = isBuilt(text) ? undefined : await buildText(text, path, options);
    if (built) zones.set(built.geofence, built.zones);
    for (const geofence of built
      ? [built.geofence]
      : await inFile(path, () => fromGeoJson(parseJson(text)))) {
      const other = sources.get(geofence.id);
      if (other)
        throw new InputError(
          {
            place: 'id',
            reason: `${JSON.stringify(geofence.id)} is also the id of a zone in ${other}; expected an id for each`,
          },
          path,
        );
      sources.set(geofence.id, path);
      geofences.push(geofence);
    }
  }
  return { geofences, zonesOf: async (geofence) => zones.get(geofence) };
}
