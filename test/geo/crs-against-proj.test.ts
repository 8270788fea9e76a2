// BEAMFENCE_RUNS=10000 tries every system in the table, which takes some minutes.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import geographiclib from 'geographiclib-geodesic';
import { expect } from 'vitest';
import { InputError } from '../../src/base/errors.js';
import { openCrs } from '../../src/geo/crs/crs.js';
import { findSystem, listDatums } from '../../src/geo/crs/epsg.js';
import { shiftsAt } from '../../src/geo/crs/shift.js';
import { testWith } from '../support/needs.js';

const MORE_SYSTEMS = Number(process.env.BEAMFENCE_RUNS ?? 40);
const NATIONAL_GRIDS = {
  Netherlands: [28992, 7415],
  Belgium: [31370, 3812],
  Finland: [2393, 3067],
  Sweden: [3021, 3006],
  Luxembourg: [2169],
  Israel: [2039, 6984, 6991],
  Britain: [27700],
  Switzerland: [21781, 2056],
  Germany: [31466, 31467, 31468, 25832],
  Hungary: [23700],
};
/** What is left of rounding where no shift is made. */
const ROUNDING_M = 0.05;

const askProj = (requests) =>
  execFileSync('/usr/bin/python3', [fileURLToPath(new URL('proj-answers.py', import.meta.url))], {
    input: JSON.stringify(requests),
    maxBuffer: 2 ** 26,
    stdio: 'pipe',
  })
    .toString()
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

const metresFrom = (a, b) => geographiclib.Geodesic.WGS84.Inverse(a.latDeg, a.lonDeg, b.latDeg, b.lonDeg).s12;

function locate({ code, x, y }) {
  try {
    return openCrs(code).locate(x, y);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}

/** Whether PROJ moved the datum by the same translation. One about a pivot is the only shift that it has. */
function isSameShift({ code, steps, lonDeg, latDeg }) {
  const [{ parameters }] = shiftsAt(findSystem(code).datum, [lonDeg, latDeg]).concat({
    parameters: [Number.NaN],
  });
  if (steps.length !== 1) return steps.length === 0 && parameters.length === 0;
  const [[method, ...translationM]] = steps;
  return (
    method === 'molobadekas' ||
    translationM.filter((metres, axis) => Math.abs(metres - parameters[axis]) < 0.01).length === 3
  );
}

testWith('pyproj')(
  "on every datum that is accepted, positions lie within their stated accuracy of PROJ's",
  () => {
    const datums = listDatums().filter(({ shifts, codes }) => shifts.length > 0 && codes.length > 0);
    const all = datums.flatMap(({ codes }) => codes);
    const byProjection = new Map(
      all.map((code) => [findSystem(code).projection?.replace(/ \+\w+=[-\d.]+/g, ''), code]),
    );
    const national = Object.values(NATIONAL_GRIDS).flat();
    const spread = all.filter((_, index) => index % Math.ceil(all.length / MORE_SYSTEMS) === 0);
    const compared = [];
    const compare = (requests) => {
      for (const answer of askProj(requests)) {
        const found = locate(answer);
        // Where PROJ knows no shift it makes none, which is an answer only for a modern frame. Those get no warning.
        if (!found || (answer.isGuess && found.warnings.length > 0)) continue;
        const apartM = metresFrom(answer, found);
        compared.push({ ...answer, apartM, accuracyM: found.accuracyM, isSame: isSameShift(answer) });
      }
    };
    const untried = () => datums.filter(({ codes }) => !compared.some(({ code }) => codes.includes(code)));
    const oneOnEach = datums.map(({ codes }) => codes.findLast((code) => code < 100_000) ?? codes[0]);
    compare(
      [...new Set([...oneOnEach, ...byProjection.values(), ...national, ...spread])].map((code) => [code]),
    );
    // A datum's shift may be known in only a corner of its area.
    compare(
      untried().map(({ codes, shifts: [{ area }] }) => [
        codes[0],
        [area.westDeg, area.southDeg, area.eastDeg, area.northDeg],
      ]),
    );

    expect(compared.filter(({ apartM, accuracyM }) => apartM > Math.max(accuracyM, ROUNDING_M))).toEqual([]);
    expect(compared.filter(({ apartM, isSame }) => isSame && apartM > 1)).toEqual([]);
    // Given as WKT, a system may be refused, but is never misread.
    const fromTexts = compared
      .filter(({ code }, index) => code !== compared[index - 1]?.code)
      .flatMap(({ texts, ...answer }) =>
        texts.map((text) => ({ ...answer, found: locate({ ...answer, code: text }), text })),
      )
      .filter(({ found }) => found);
    expect(
      fromTexts
        .filter(({ found, ...answer }) => metresFrom(answer, found) > Math.max(found.accuracyM, ROUNDING_M))
        .map(({ code, text }) => `${code} ${text.slice(0, 60)}`),
    ).toEqual([]);
    expect(fromTexts.length).toBeGreaterThan(1200);
    expect(untried().map(({ name }) => name)).toEqual([]);
    const codes = new Set(compared.map(({ code }) => code));
    expect(national.filter((code) => !codes.has(code))).toEqual([]);
    expect(codes.size).toBeGreaterThanOrEqual(500);
    expect(compared.filter(({ isSame }) => isSame).length).toBeGreaterThan(0.7 * compared.length);
  },
  600_000,
);
