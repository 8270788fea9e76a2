import { InputError } from '../../../src/base/errors.js';
import { readNumber } from '../../../src/input/text/number.js';
import type { CheckOptions } from '../../../src/mission/check.js';
import type { FlightSettings } from '../../../src/mission/mission.js';
import { readPosition } from '../ui/position.js';

type Settings = Pick<CheckOptions, 'homeAmslM' | 'startMs' | 'speedMps'> & FlightSettings;

interface Setting {
  label: string;
  /** What messages call it. As a flag of `beamfence check`, it has hyphens. */
  place: string;
  placeholder?: string;
  read(text: string, place: string): unknown;
}

function readHome(text: string): Settings['home'] {
  const { lonDeg, latDeg } = readPosition(text);
  return [lonDeg, latDeg];
}

/** What a mission file often leaves out. */
export const SETTINGS: Record<keyof Settings, Setting> = {
  homeAmslM: {
    label: 'Home elevation (m)',
    place: 'home elevation',
    placeholder: 'above sea level',
    read: readNumber,
  },
  home: { label: 'Home position', place: 'home', placeholder: 'latitude, longitude', read: readHome },
  startMs: { label: 'Start', place: 'start', read: (text) => Date.parse(text) },
  speedMps: { label: 'Cruise speed (m/s)', place: 'speed', read: readNumber },
  returnHeightM: { label: 'Return height (m)', place: 'return height', read: readNumber },
  loiterRadiusM: { label: 'Loiter radius (m)', place: 'loiter radius', read: readNumber },
  turnRadiusM: { label: 'Turn radius (m)', place: 'turn radius', read: readNumber },
  airframe: { label: 'Airframe', place: 'airframe', read: (text) => text },
};

export type SettingTexts = Partial<Record<keyof Settings, string>>;

export function readSettings(texts: SettingTexts): Settings {
  const given = Object.entries(texts).filter(([, text]) => text.trim() !== '');
  return Object.fromEntries(
    given.map(([key, text]) => {
      const { read, place } = SETTINGS[key as keyof Settings];
      try {
        return [key, read(text.trim(), place)];
      } catch (error) {
        throw new InputError({ place, reason: (error as InputError).problems[0].reason });
      }
    }),
  );
}
