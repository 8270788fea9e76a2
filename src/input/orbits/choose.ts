import { InputError } from '../../base/errors.js';
import { epochMs, type Orbit } from '../../geo/orbit.js';
import { quote } from '../text/typing.js';
import { nearest } from '../validate.js';
import { type ElementSet, isOrbit, parseCatalogueNumber } from './elements.js';

/** Catalogues write METOP-B, Metop B and METOP B alike. */
const plain = (name: string): string => name.toUpperCase().replace(/[^\p{L}\p{N}]/gu, '');

function matching(sets: ElementSet[], wanted: string): ElementSet[] {
  const tests = [
    ({ catalogueNumber }: ElementSet): boolean => catalogueNumber === parseCatalogueNumber(wanted),
    ({ name }: ElementSet): boolean => plain(name) === plain(wanted),
    // As in "NOAA 20 (JPSS-1)".
    ({ name }: ElementSet): boolean =>
      name.split(/[()[\]]/).some((part) => plain(part) !== '' && plain(part) === plain(wanted)),
  ];
  return tests.map((test) => sets.filter(test)).find((found) => found.length > 0) ?? [];
}

function findNumber(sets: ElementSet[], wanted: string | number, tlePath: string, place: string): number {
  const found = matching(sets, String(wanted));
  const numbers = [...new Set(found.map(({ catalogueNumber }) => catalogueNumber))].filter(Number.isFinite);
  const shown = quote(String(wanted));
  if (numbers.length > 1) {
    throw new InputError({
      place,
      reason: `${shown} names ${numbers.length} satellites in ${tlePath}; give a catalogue number, such as ${numbers[0]}`,
    });
  }
  const orbits = sets.filter(isOrbit);
  if (orbits.some(({ catalogueNumber }) => catalogueNumber === numbers[0])) return numbers[0];
  if (found[0] && !isOrbit(found[0])) throw new InputError(found[0].fault.problems, tlePath);

  const names = orbits.map(({ name }) => name);
  const hint = typeof wanted === 'string' ? `; did you mean ${quote(nearest(wanted, names))}?` : '';
  const damaged = sets.flatMap((set) => (isOrbit(set) ? [] : set.fault.problems));
  const skipped =
    damaged.length > 0 ? ` (${damaged.length} more could not be read, as at ${damaged[0].place})` : '';
  throw new InputError({
    place,
    reason: `${shown} is not among the ${orbits.length} element sets in ${tlePath}${skipped}${hint}`,
  });
}

/** The satellites that a scenario names, each once, with the sound element set whose epoch is nearest to a time. */
export function chooseOrbits(
  sets: ElementSet[],
  { satellites, tlePath }: { satellites: (string | number)[]; tlePath: string },
  timeMs: number,
): Orbit[] {
  const numbers = satellites.map((wanted, index) =>
    findNumber(sets, wanted, tlePath, `antenna.pointing.satellites[${index}]`),
  );
  const orbits = sets.filter(isOrbit);
  const ageMs = (orbit: Orbit): number => Math.abs(epochMs(orbit) - timeMs);
  return [...new Set(numbers)].map((number) =>
    orbits
      .filter(({ catalogueNumber }) => catalogueNumber === number)
      .reduce((best, orbit) => (ageMs(orbit) < ageMs(best) ? orbit : best)),
  );
}
