import { inFile } from '../../base/errors.js';
import type { Grid } from '../../zone/grid.js';
import { decodeText } from '../text/decode.js';
import { agreeConvention, CONVENTION_KEYS, type Convention } from './convention.js';
import { readGridCsv } from './csv.js';
import { readGridJson } from './json.js';
import { toGrid } from './nodes.js';

/** Reads a grid of r(θ, φ) from CSV or JSON. `stated` is what the scenario declares of its convention. */
export function readGrid(bytes: Uint8Array, stated: Partial<Convention> & { path: string }): Promise<Grid> {
  return inFile(stated.path, () => {
    const text = decodeText(bytes);
    const file = /^\s*[{[]/.test(text) ? readGridJson(text) : readGridCsv(text, stated.phi !== undefined);
    const inScenario = CONVENTION_KEYS.filter((key) => stated[key] !== undefined).map((key) => ({
      key,
      value: stated[key],
      place: `zone.${key} in the scenario`,
    }));
    return toGrid(file, agreeConvention([...file.declarations, ...inScenario], file.headerPlace));
  });
}
