import { InputError } from '../../base/errors.js';
import { isRecord, parseJson } from '../text/json.js';
import { tooMany } from '../text/limits.js';
import { CONVENTION_KEYS } from './convention.js';
import { type GridFile, MAX_NODES } from './nodes.js';

function readList(value: unknown, place: string, items: string, length?: number): unknown[] {
  if (Array.isArray(value) && value.length > 0 && value.length === (length ?? value.length)) return value;
  const found = Array.isArray(value) ? `, and found ${value.length}` : '';
  throw new InputError({
    place,
    reason: `expected a list of ${length === undefined ? '' : `${length} `}${items}${found}`,
  });
}

function readNumbers(value: unknown, place: string, items: string, length?: number): number[] {
  return readList(value, place, items, length).map((item, index) => {
    if (typeof item === 'number' && Number.isFinite(item)) return item;
    throw new InputError({ place: `${place}[${index}]`, reason: 'expected a number' });
  });
}

/** `{convention, theta: [...], phi: [...], r: [[...]]}`, where `r[i][j]` lies at `theta[i]` and `phi[j]`. */
export function readGridJson(text: string): GridFile {
  const file = parseJson(text);
  if (!isRecord(file)) throw new InputError({ reason: 'expected an object with theta, phi and r' });
  const thetas = readNumbers(file.theta, 'theta', 'angles');
  const phis = readNumbers(file.phi, 'phi', 'angles');
  if (thetas.length * phis.length > MAX_NODES) throw tooMany('nodes', MAX_NODES);
  const nodes = readList(file.r, 'r', 'rows, one for each theta', thetas.length).flatMap((row, index) =>
    readNumbers(row, `r[${index}]`, 'ranges, one for each phi', phis.length).map((r, column) => ({
      theta: thetas[index],
      phi: phis[column],
      r,
    })),
  );
  const convention = isRecord(file.convention) ? file.convention : {};
  return {
    declarations: CONVENTION_KEYS.filter((key) => key in convention).map((key) => {
      const value = convention[key];
      return {
        key,
        value: typeof value === 'string' ? value.trim().toLowerCase() : value,
        place: `convention.${key}`,
      };
    }),
    nodes,
    placeOf: (node) => `r[${Math.floor(node / phis.length)}][${node % phis.length}]`,
  };
}
