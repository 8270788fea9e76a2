// Values that more than one command takes.
import type { Command } from 'commander';
import { InputError } from '../base/errors.js';
import type { LonLat } from '../geo/ellipsoid.js';
import { readAngleDeg } from '../input/text/angle.js';
import { instantSchema } from '../input/text/instant.js';
import { quote } from '../input/text/typing.js';

/** Longer than a pass in low orbit, so that a pass under way gets the same fence as `build` gives it. */
export const WHOLE_PASS_MS = 30 * 60_000;

/** `--zones` takes every word after it, so an argument that was typed last seems to be missing. */
export function defineZonesFlag(command: Command): Command {
  return command.requiredOption('--zones <file...>', 'scenarios, or GeoJSON from build').configureOutput({
    outputError: (text, write) =>
      write(text.replace(/missing required argument .*/, '$&; give it before --zones')),
  });
}

/** Latitude first, as people write a point. */
export function readLatLon(text: string, place: string): LonLat {
  const parts = text.split(',');
  if (parts.length !== 2) {
    const reason = `expected latitude and longitude, such as 37.94,-75.46, and found ${quote(text)}`;
    throw new InputError({ place, reason });
  }
  const latDeg = readAngleDeg(parts[0], place, { axis: 'latitude' });
  return [readAngleDeg(parts[1], place, { axis: 'longitude' }), latDeg];
}

export function readTimeMs(text: string, place: string): number {
  if (text === 'now') return Date.now();
  const { data, error } = instantSchema.safeParse(text);
  if (error) throw new InputError({ place, reason: error.issues[0].message });
  return Date.parse(data);
}
