import { InputError, inFile } from '../base/errors.js';
import { MS_PER_DAY } from '../base/units.js';
import {
  DEFAULT_MAX_ELEMENT_AGE_DAYS,
  type ElementAges,
  type Slice,
  type Validity,
} from '../fence/geofence.js';
import type { Direction } from '../geo/frame.js';
import { epochMs, type Orbit } from '../geo/orbit.js';
import { SkyPath, type TimeSpan } from '../geo/passes.js';
import { chooseOrbits } from '../input/orbits/choose.js';
import { readOrbits } from '../input/orbits/read.js';
import type { Resources } from '../input/resources.js';
import { type PassesSpec, resolvePointing } from '../input/scenario/pointing.js';
import type { Airspace, Model } from '../zone/model.js';
import { solveZone } from '../zone/solver.js';
import { modelWithin } from './margin.js';
import type { BuildOptions } from './options.js';
import { choosePeriod, instantOf, slicePass, validityOf } from './slices.js';
import type { SolvedParts } from './solved.js';

const MAX_SLICES = 2000;
/** A track is simplified by the first. The second also covers the path between its samples, a second apart. */
const TRACK_TOLERANCE_DEG = 0.02;
const TRACK_ERROR_DEG = 0.03;
/** Points that show the dish moving are this far apart, or fewer than the second in a slice. */
const SHOWN_EVERY_MS = 10_000;
const MAX_SHOWN = 120;

interface Sighting extends TimeSpan {
  satellite: string;
  path: SkyPath;
  /** The part of the path that the dish may be following during this span. */
  followed: TimeSpan;
}

/** A pass may be early or late, so it is widened in time, and each slice of it along the path. */
function sightingsOf(orbit: Orbit, { airspace }: Model, spec: PassesSpec, period: TimeSpan): Sighting[] {
  const errorMs = 1000 * Math.ceil(spec.timingErrorSeconds);
  const widen = ({ fromMs, toMs }: TimeSpan): TimeSpan => ({
    fromMs: fromMs - errorMs,
    toMs: toMs + errorMs,
  });
  const within = (span: TimeSpan, bounds: TimeSpan): TimeSpan => ({
    fromMs: Math.max(span.fromMs, bounds.fromMs),
    toMs: Math.min(span.toMs, bounds.toMs),
  });
  const path = new SkyPath(orbit, airspace.frame);
  return path.passes(widen(period), spec.minElevationDeg).flatMap((pass) =>
    slicePass(within(widen(pass), period), spec.sliceSeconds)
      .filter(({ fromMs, toMs }) => fromMs < toMs)
      .map((slice) => ({ ...slice, satellite: orbit.name, path, followed: within(widen(slice), pass) })),
  );
}

function shownTrack({ satellite, path, fromMs, toMs }: Sighting): Slice['tracks'][number] {
  const count = Math.min(MAX_SHOWN, Math.ceil((toMs - fromMs) / SHOWN_EVERY_MS));
  const round = (deg: number): number => Math.round(deg * 1000) / 1000 + 0;
  const points = Array.from({ length: count + 1 }, (_, index) => {
    const { timeMs, azimuthDeg, elevationDeg } = path.directionAt(
      Math.round(fromMs + ((toMs - fromMs) * index) / count),
    );
    return { time: instantOf(timeMs), azimuthDeg: round(azimuthDeg), elevationDeg: round(elevationDeg) };
  });
  return { satellite, points };
}

function agesOf(orbits: Orbit[], maxAgeDays: number): ElementAges {
  const epochsMs = orbits.map((orbit) => Math.round(epochMs(orbit)));
  return {
    earliestEpoch: instantOf(Math.min(...epochsMs)),
    latestEpoch: instantOf(Math.max(...epochsMs)),
    maxAgeDays,
  };
}

function ageWarnings(orbits: Orbit[], { fromMs, toMs }: TimeSpan, maxAgeDays: number): string[] {
  return orbits.flatMap((orbit) => {
    const days = Math.max(toMs - epochMs(orbit), epochMs(orbit) - fromMs) / MS_PER_DAY;
    if (days <= maxAgeDays) return [];
    const epoch = instantOf(Math.round(epochMs(orbit))).slice(0, 10);
    return [
      `The elements of ${orbit.name} are from ${epoch}, up to ${Math.round(days)} days from the period. Old elements can put a pass minutes out, and the dish outside its fence: get current ones.`,
    ];
  });
}

/** A zone for each time slice of each pass, which holds the zone for every pointing in that slice.
 * Each is solved in `airspace`, which is the model's own with the margin. */
export async function solveSchedule(
  model: Model,
  given: PassesSpec,
  {
    airspace,
    resources,
    options,
    published,
  }: { airspace: Airspace; resources: Resources; options: BuildOptions; published?: Validity },
): Promise<SolvedParts> {
  const spec = { ...given, sliceSeconds: options.sliceSeconds ?? given.sliceSeconds };
  // A new start takes a new end, not the scenario's.
  const period = choosePeriod(
    { from: options.from ?? spec.from, to: options.to ?? (options.from ? undefined : spec.to) },
    published,
  );
  const bytes = await resources.readFile(spec.tlePath);
  const orbits = chooseOrbits(
    await inFile(spec.tlePath, () => readOrbits(bytes)),
    spec,
    (period.fromMs + period.toMs) / 2,
  );
  const sightings = await inFile(spec.tlePath, () =>
    orbits.flatMap((orbit) => sightingsOf(orbit, model, spec, period)),
  );
  if (sightings.length > MAX_SLICES) {
    throw new InputError({
      reason: `the period has ${sightings.length} time slices, and the limit is ${MAX_SLICES}. Shorten it, or lengthen the slices`,
    });
  }

  // Prisms are matched to their slice by its times, so sightings with the same times share a slice.
  const groups = new Map<string, Sighting[]>();
  for (const sighting of sightings.sort((a, b) => a.fromMs - b.fromMs || a.toMs - b.toMs)) {
    const key = `${sighting.fromMs} ${sighting.toMs}`;
    groups.set(key, [...(groups.get(key) ?? []), sighting]);
  }
  const pointingErrorDeg = model.pointingErrorDeg + TRACK_ERROR_DEG;
  const parts = [...groups.values()].map((group) => {
    const tracks: Direction[][] = group.map(({ path, followed }) =>
      path.track(followed, TRACK_TOLERANCE_DEG),
    );
    const zone = solveZone(
      modelWithin({ ...model, pointing: { type: 'tracks', tracks }, pointingErrorDeg }, airspace),
    );
    return { zone, validity: validityOf(group[0]), tracks: group.map(shownTrack) };
  });
  const pointing =
    spec.standingZone &&
    resolvePointing(spec.standingZone, model.airspace.frame, 'antenna.pointing.standingZone');
  const standing = pointing
    ? [
        {
          zone: solveZone(modelWithin({ ...model, pointing }, airspace)),
          validity: validityOf(period),
          tracks: [],
        },
      ]
    : [];
  const { maxElementAgeDays = DEFAULT_MAX_ELEMENT_AGE_DAYS } = spec;
  return {
    parts: [...standing, ...parts],
    period: validityOf(period),
    pointing,
    elements: agesOf(orbits, maxElementAgeDays),
    warnings: ageWarnings(orbits, period, maxElementAgeDays),
  };
}
