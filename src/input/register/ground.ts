import { TerrainElsewhereError } from '../terrain/request.js';
import { type Template, valueAt, withOverrides } from './template.js';

const UNKNOWN_GROUND = {
  'station.groundReference': 'unknown',
  'airspace.terrainPath': undefined,
  'airspace.terrainReference': undefined,
  'airspace.terrainCrs': undefined,
  'airspace.terrainGapM': undefined,
};

const hasOwnGround = (scenario: Template): boolean => valueAt(scenario, 'station.groundM') !== undefined;

/** A station's ground is its row's, or else the terrain's, or else unknown. It is never the template's. */
export const withGround = (scenario: Template): Template =>
  hasOwnGround(scenario) || valueAt(scenario, 'airspace.terrainPath') !== undefined
    ? scenario
    : withOverrides(scenario, UNKNOWN_GROUND);

/** Builds a station, with its ground unknown if the terrain that was to give it lies wholly elsewhere. */
export async function buildOnAnyGround<Built>(
  scenario: Template,
  build: (scenario: Template) => Promise<Built>,
): Promise<{ built: Built; warnings: string[] }> {
  try {
    return { built: await build(scenario), warnings: [] };
  } catch (error) {
    if (!(error instanceof TerrainElsewhereError) || hasOwnGround(scenario)) throw error;
    return {
      built: await build(withOverrides(scenario, UNKNOWN_GROUND)),
      warnings: ['The terrain covers none of the range, so it was not used.'],
    };
  }
}
