import type { JSX } from 'preact';
import { valueAt } from '../../../src/input/register/template.js';
import { MASKS } from '../../../src/radio/emission.js';
import type { NAMED_LIMITS } from '../../../src/radio/limits.js';
import { DISH_PATTERNS } from '../../../src/radio/patterns/table.js';
import { Select } from '../ui/field.js';
import { Choice, Group, Quantity, useProblem } from './controls.js';
import { draft, draftValue, edit, overheadLonDeg } from './draft.js';

type Options = [value: string, label: string][];

/** Choosing a kind again brings back what the scenario had for it, if anything. */
function Kind({
  path,
  label,
  kinds,
}: {
  path: string;
  label: string;
  kinds: Record<string, [label: string, start: object]>;
}): JSX.Element {
  const original = valueAt(draft.value?.original, path);
  const originalType = String(valueAt(original, 'type'));
  const options: Options = Object.entries(kinds).map(([type, [text]]) => [type, text]);
  if (original && !Object.hasOwn(kinds, originalType))
    options.unshift([originalType, `As in the scenario (${originalType})`]);
  const choose = (type: string): void =>
    edit({ [path]: type === originalType && draft.value?.etag ? original : { type, ...kinds[type]?.[1] } });
  return <Choice path={`${path}.type`} label={label} options={options} onChoose={choose} />;
}

export function DishFields(): JSX.Element {
  const isDish = Object.hasOwn(DISH_PATTERNS, String(draftValue('antenna.pattern.type')));
  const pointing = draftValue('antenna.pointing.type');
  return (
    <Group title="Dish">
      {isDish && (
        <Quantity
          path="antenna.pattern.diameterM"
          label="Diameter (m)"
          slider={{ min: 0.6, max: 35, step: 0.1 }}
        />
      )}
      <Kind
        path="antenna.pointing"
        label="Points"
        kinds={{
          geostationary: ['At a geostationary satellite', { longitudeDeg: overheadLonDeg() }],
          fixed: ['In one direction', { azimuthDeg: 180, elevationDeg: 30 }],
          tracking: ['Anywhere in the sky', { minElevationDeg: 5 }],
        }}
      />
      {pointing === 'geostationary' && (
        <Quantity
          path="antenna.pointing.longitudeDeg"
          label="Satellite longitude (° east)"
          slider={{ min: -180, max: 180, step: 1 }}
        />
      )}
      {pointing === 'fixed' && (
        <Quantity
          path="antenna.pointing.azimuthDeg"
          label="Azimuth (°)"
          slider={{ min: 0, max: 360, step: 1 }}
        />
      )}
      {pointing === 'fixed' && (
        <Quantity
          path="antenna.pointing.elevationDeg"
          label="Elevation (°)"
          slider={{ min: 0, max: 90, step: 1 }}
        />
      )}
      {(pointing === 'tracking' || pointing === 'passes') && (
        <Quantity
          path="antenna.pointing.minElevationDeg"
          label="Lowest elevation (°)"
          slider={{ min: 0, max: 90, step: 1 }}
        />
      )}
      <Choice
        path="antenna.pattern.type"
        label="Pattern"
        options={Object.entries(DISH_PATTERNS).map(([type, { title }]) => [type, title])}
        onChoose={(type) =>
          edit(isDish ? { 'antenna.pattern.type': type } : { 'antenna.pattern': { type, diameterM: 4.5 } })
        }
      />
      <Quantity path="antenna.pointingErrorDeg" label="Pointing error (°)" placeholder="0" />
      {isDish && (
        <Quantity path="antenna.pattern.peakGainDbi" label="Peak gain (dBi)" placeholder="from diameter" />
      )}
      <Quantity path="receiver.frequencyMhz" label="Frequency (MHz)" />
      <Quantity path="receiver.bandwidthMhz" label="Bandwidth (MHz)" />
    </Group>
  );
}

export function TrafficFields(): JSX.Element {
  const masked = draftValue('drones.emission.type') === 'mask';
  const uniform = draftValue('drones.density.type') === 'uniform';
  return (
    <Group title="Drones">
      <Kind
        path="drones.emission"
        label="Emission"
        kinds={{
          mask: ['Leaks from the next band', { mask: 'lte-10mhz', guardBandMhz: 10 }],
          flat: ["A known level in the station's band", { dbmPerMhz: -30 }],
        }}
      />
      {masked && (
        <Quantity
          path="drones.emission.guardBandMhz"
          label="Guard band (MHz)"
          slider={{ min: 0, max: 30, step: 0.5 }}
        />
      )}
      {masked && (
        <Choice
          path="drones.emission.mask"
          label="Mask"
          half
          options={Object.keys(MASKS).map((name) => [name, name])}
        />
      )}
      {!masked && (
        <Quantity
          path="drones.emission.dbmPerMhz"
          label="Level (dBm/MHz)"
          slider={{ min: -70, max: 0, step: 1 }}
        />
      )}
      {!uniform && (
        <Kind
          path="drones.density"
          label="Traffic"
          kinds={{ uniform: ['The same everywhere', { perKm3: 0.05 }] }}
        />
      )}
      {uniform && <Quantity path="drones.density.perKm3" label="Traffic (drones per km³)" />}
    </Group>
  );
}

const LIMIT_LABELS: Record<keyof typeof NAMED_LIMITS, string> = {
  'metsat-long-term': 'Weather satellites, long term (SA.1027)',
  'metsat-short-term': 'Weather satellites, short term (SA.1027)',
  'c-band': 'C-band (47 CFR 96.17)',
  ra769: 'Radio astronomy (RA.769)',
};

function Limit({ name, label }: { name: 'mean' | 'single'; label: string }): JSX.Element {
  const [named, level, fraction] = [name, `${name}DbmPerMhz`, 'eliminatedFraction'].map(
    (key) => `protection.${key}`,
  );
  const ways: Record<string, [label: string, changes: object]> = {
    ...Object.fromEntries(
      Object.entries(LIMIT_LABELS).map(([limit, text]) => [limit, [text, { [named]: limit }]]),
    ),
    level: ['A level in dBm/MHz', { [level]: -125 }],
    noise: ['A ratio to the noise (I/N)', { [named]: { iOverNDb: -10, noiseTemperatureK: 120 } }],
    ...(name === 'mean' && { fraction: ['A share of the interference to remove', { [fraction]: 0.9 }] }),
    none: ['No limit', {}],
  };
  const keys = name === 'mean' ? [named, level, fraction] : [named, level];
  const given = keys.find((key) => draftValue(key) !== undefined);
  const byName = typeof draftValue(named) === 'string' ? String(draftValue(named)) : 'noise';
  const way =
    given === undefined ? 'none' : { [named]: byName, [level]: 'level', [fraction]: 'fraction' }[given];
  // An emptied field stays, as text that the validator refuses, instead of dropping the limit unnoticed.
  const keep = (path: string) => (value: unknown) => edit({ [path]: value ?? '' });
  return (
    <>
      <Select
        label={label}
        value={way}
        options={Object.entries(ways).map(([value, [text]]) => [value, text])}
        error={useProblem(named, 'protection')}
        onChoose={(chosen) =>
          edit({ ...Object.fromEntries(keys.map((key) => [key, undefined])), ...ways[chosen][1] })
        }
      />
      {way === 'level' && (
        <Quantity
          path={level}
          label={`${label} (dBm/MHz)`}
          slider={{ min: -160, max: -90, step: 1 }}
          onSet={keep(level)}
        />
      )}
      {way === 'fraction' && (
        <Quantity
          path={fraction}
          label="Share to remove"
          slider={{ min: 0.01, max: 0.99, step: 0.01 }}
          onSet={keep(fraction)}
        />
      )}
      {way === 'noise' && <Quantity path={`${named}.iOverNDb`} label="I/N (dB)" />}
      {way === 'noise' && <Quantity path={`${named}.noiseTemperatureK`} label="Noise temperature (K)" />}
    </>
  );
}

export function LimitFields(): JSX.Element {
  return (
    <Group title="Interference allowed">
      <Limit name="mean" label="From all drones" />
      <Limit name="single" label="From any one drone" />
    </Group>
  );
}
