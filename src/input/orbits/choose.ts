import { InputError } from '../../base/errors.js';
import { epochMs, type Orbit } from '../../geo/orbit.js';
import type { PassesSpec } from '../scenario/pointing.js';
import { quote } from '../text/typing.js';
import { nearest } from '../validate.js';

/** Catalogues write METOP-B, Metop B and METOP B alike. */
const plain = (name: string): string => name.toUpperCase().replace(/[^\p{L}\p{N}]/gu, '');

function matching(orbits: Orbit[], wanted: string | number): Orbit[] {
  const text = String(wanted);
  const tests = [
    ({ catalogueNumber }: Orbit): boolean => catalogueNumber === Number(text),
    ({ name }: Orbit): boolean => plain(name) === plain(text),
    // As in "NOAA 20 (JPSS-1)".
    ({ name }: Orbit): boolean =>
      name.split(/[()[\]]/).some((part) => plain(part) !== '' && plain(part) === plain(text)),
  ];
  return tests.map((test) => orbits.filter(test)).find((found) => found.length > 0) ?? [];
}

/** The satellites that a scenario names, each once, with the element set whose epoch is nearest to a time. */
export function chooseOrbits(
  orbits: Orbit[],
  { satellites, tlePath }: Pick<PassesSpec, 'satellites' | 'tlePath'>,
  timeMs: number,
): Orbit[] {
  const numbers = satellites.map((wanted, index) => {
    const found = [...new Set(matching(orbits, wanted).map(({ catalogueNumber }) => catalogueNumber))];
    if (found.length === 1) return found[0];
    const place = `antenna.pointing.satellites[${index}]`;
    const shown = quote(String(wanted));
    if (found.length > 1) {
      throw new InputError({
        place,
        reason: `${shown} names ${found.length} satellites in ${tlePath}; give a catalogue number, such as ${found[0]}`,
      });
    }
    const hint =
      typeof wanted === 'string'
        ? `; did you mean ${quote(
            nearest(
              wanted,
              orbits.map(({ name }) => name),
            ),
          )}?`
        : '';
    throw new InputError({
      place,
      reason: `${shown} is not among the ${orbits.length} element sets in ${tlePath}${hint}`,
    });
  });
  const ageMs = (orbit: Orbit): number => Math.abs(epochMs(orbit) - timeMs);
  return [...new Set(numbers)].map((number) =>
    orbits
      .filter(({ catalogueNumber }) => catalogueNumber === number)
      .reduce((best, orbit) => (ageMs(orbit) < ageMs(best) ? orbit : best)),
  );
}
