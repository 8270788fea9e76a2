import type { JSX } from 'preact';
import { formatLength, formatNumber, formatVolume } from '../../../src/base/quantities.js';
import type { Geofence } from '../../../src/fence/geofence.js';
import type { Drawing } from '../../../src/formats/drawing/types.js';

/** What the fence closes on average over the time that was assessed. Slices that overlap count twice. */
function meanVolumeM3({ slices, period, fenceVolumeM3 }: Geofence): number {
  if (!slices || !period?.validFrom || !period.validTo) return fenceVolumeM3;
  const lengthMs = (from: string, to: string): number => Date.parse(to) - Date.parse(from);
  const closed = slices.reduce(
    (sum, slice) => sum + slice.fenceVolumeM3 * lengthMs(slice.validFrom, slice.validTo),
    0,
  );
  return closed / lengthMs(period.validFrom, period.validTo);
}

/** Rounded down, so that a saving is never overstated and never reads as 100 %. */
function formatSaving(share: number): string {
  const digits = share > 0.999 ? 2 : share > 0.9 ? 1 : 0;
  return `${(Math.floor(Math.min(share, 0.9999) * 10 ** (digits + 2)) / 10 ** digits).toFixed(digits)}%`;
}

/** The published fence against the better of the two simple shapes. */
export function Saving({
  geofence,
  drawing,
  undrawn,
  brief,
}: {
  geofence: Geofence;
  drawing?: Drawing;
  undrawn?: boolean;
  brief?: boolean;
}): JSX.Element | null {
  if (geofence.prisms.length === 0) {
    const why = geofence.slices ? 'No pass in this period needs one.' : 'The limits are met without one.';
    return (
      <p class="note good">
        <strong>No zone is needed.</strong> {why}
      </p>
    );
  }
  if (undrawn)
    return (
      <p class="card quiet">The smooth zone and the saving could not be worked out. The fence stands.</p>
    );
  if (drawing?.baselines === undefined) {
    const why = drawing
      ? 'This zone was solved elsewhere, so it has no baseline.'
      : 'Comparing with a dome and a cylinder…';
    return <p class={drawing ? 'card quiet' : 'card quiet waiting'}>{why}</p>;
  }
  const { dome, cylinder } = drawing.baselines;
  const [betterName, better] =
    cylinder.volumeM3 < dome.volumeM3 ? (['cylinder', cylinder] as const) : (['dome', dome] as const);
  const fenceM3 = meanVolumeM3(geofence);
  const share = 1 - fenceM3 / better.volumeM3;
  const baseline = `the best ${geofence.slices ? 'permanent ' : ''}${betterName}`;
  const bars = [
    { name: geofence.slices ? 'Fence, mean over time' : 'Fence', volumeM3: fenceM3, kind: 'fence' },
    { name: `Cylinder, ${formatLength(cylinder.radiusM)}`, volumeM3: cylinder.volumeM3, kind: 'baseline' },
    { name: `Dome, ${formatLength(dome.radiusM)}`, volumeM3: dome.volumeM3, kind: 'baseline' },
  ];
  const mostM3 = Math.max(...bars.map(({ volumeM3 }) => volumeM3));
  return (
    <section class="card saving" aria-label="Airspace saved">
      <p>
        <strong>{share >= 0.01 ? formatSaving(share) : 'No saving'}</strong>{' '}
        {share >= 0.01
          ? `less airspace closed than by ${baseline}`
          : `The fence is ${formatNumber(1 - share)} times the size of ${baseline}`}
      </p>
      {!brief && (
        <dl>
          {bars.map(({ name, volumeM3, kind }) => (
            <div key={name} class={kind} style={{ '--share': `${(100 * volumeM3) / mostM3}%` }}>
              <dt>{name}</dt>
              <dd>{formatVolume(volumeM3)}</dd>
            </div>
          ))}
        </dl>
      )}
    </section>
  );
}
