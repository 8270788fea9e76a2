import { InputError } from '../../base/errors.js';
import type { Built } from '../../build/build.js';
import { type SolvedScenario, solveZones } from '../../build/solve.js';
import type { Geofence } from '../../fence/geofence.js';
import type { Resources } from '../../input/resources.js';

/** What the solver's numerics alone may change from one release to the next. */
const SAME_VOLUME_SHARE = 0.005;
const SAME_GROUND_M = 0.1;

/** Whether the published prisms can be set against these zones at all. */
const isComparable = ({ parts, site }: SolvedScenario, { slices, station }: Geofence): boolean =>
  parts.length === (slices?.length ?? 1) &&
  Math.abs(site.station.groundEllipsoidM - station.groundEllipsoidM) < SAME_GROUND_M;

function changeWarnings({ parts }: SolvedScenario, published: Geofence): string[] {
  const changes = (published.slices ?? [published]).map(({ volumeM3 }, index) => ({
    nowM3: parts[index].zone.volumeM3,
    wasM3: volumeM3,
  }));
  const larger = changes.some(({ nowM3, wasM3 }) => nowM3 > (1 + SAME_VOLUME_SHARE) * wasM3);
  const smaller = changes.some(({ nowM3, wasM3 }) => nowM3 < (1 - SAME_VOLUME_SHARE) * wasM3);
  if (!larger && !smaller) return [];
  const advice = larger
    ? 'The published fence may be too small: store the zone again.'
    : 'Store the zone again.';
  return [
    `The scenario now gives a ${larger ? 'larger' : 'smaller'} zone than when it was published, because Beamfence or the terrain has changed since. ${advice}`,
  ];
}

/**
 * The published fence, with the zones that its scenario gives today. A report then judges that fence by today's
 * model, which is how an operator learns that a later release would draw it larger.
 */
export async function rebuild(
  scenarioJson: string,
  published: Geofence,
  resources: Resources,
): Promise<{ built: Built; warnings: string[] }> {
  const { validFrom: from, validTo: to } = (published.slices && published.period) ?? {};
  const solved = await solveZones(JSON.parse(scenarioJson), resources, { from, to });
  if (!isComparable(solved, published)) {
    throw new InputError({
      place: published.id,
      reason:
        'its scenario no longer gives the zone that was published, as when its terrain has changed; store it again',
    });
  }
  const { scenario, parts, site, budget } = solved;
  const zones = parts.map((part) => part.zone);
  return {
    built: { scenario, geofence: published, zones, model: site.model, budget },
    warnings: changeWarnings(solved, published),
  };
}
