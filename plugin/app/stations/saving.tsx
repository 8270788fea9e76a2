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

/** The published fence against the better of the two simple shapes. `share` is what it leaves open of that. */
export function savingOf(
  geofence: Geofence,
  drawing: Drawing | undefined,
): { baseline: string; share: number; brief: string } | undefined {
  if (drawing?.baselines === undefined || geofence.prisms.length === 0) return undefined;
  const { dome, cylinder } = drawing.baselines;
  const share = 1 - meanVolumeM3(geofence) / Math.min(dome.volumeM3, cylinder.volumeM3);
  const brief = share >= 0.01 ? `−${formatSaving(share)}` : `× ${formatNumber(1 - share)}`;
  return { baseline: cylinder.volumeM3 < dome.volumeM3 ? 'cylinder' : 'dome', share, brief };
}

export function Saving({
  geofence,
  drawing,
  undrawn,
}: {
  geofence: Geofence;
  drawing?: Drawing;
  undrawn?: boolean;
}): JSX.Element | null {
  const saving = savingOf(geofence, drawing);
  if (geofence.prisms.length === 0) {
    const why = geofence.slices ? 'No pass in this period needs one.' : 'The limits are met without one.';
    return (
      <p class="note good">
        <strong>No fence is needed.</strong> {why}
      </p>
    );
  }
  if (undrawn)
    return (
      <p class="card quiet">The smooth zone and the saving could not be worked out. The fence stands.</p>
    );
  if (drawing?.baselines === undefined || saving === undefined) {
    const why = drawing
      ? 'This zone was solved elsewhere, so it has no baseline.'
      : 'Comparing with a dome and a cylinder…';
    return <p class={drawing ? 'card quiet' : 'card quiet waiting'}>{why}</p>;
  }
  const { dome, cylinder } = drawing.baselines;
  const { share } = saving;
  const fenceM3 = meanVolumeM3(geofence);
  const baseline = `the best ${geofence.slices ? 'permanent ' : ''}${saving.baseline}`;
  const bars = [
    { name: geofence.slices ? 'Fence, mean over time' : 'Fence', volumeM3: fenceM3, kind: 'fence' },
    {
      name: `Cylinder, radius ${formatLength(cylinder.radiusM)}`,
      volumeM3: cylinder.volumeM3,
      kind: 'baseline',
    },
    { name: `Dome, radius ${formatLength(dome.radiusM)}`, volumeM3: dome.volumeM3, kind: 'baseline' },
  ];
  const largestM3 = Math.max(...bars.map(({ volumeM3 }) => volumeM3));
  return (
    <section class="card saving" aria-label="Airspace saved">
      <p>
        <strong>{share >= 0.01 ? formatSaving(share) : 'No saving'}</strong>{' '}
        {share >= 0.01
          ? `less airspace closed than by ${baseline}`
          : `The fence is ${formatNumber(1 - share)} times the size of ${baseline}`}
      </p>
      <dl>
        {bars.map(({ name, volumeM3, kind }) => (
          <div key={name} class={kind} style={{ '--share': `${(100 * volumeM3) / largestM3}%` }}>
            <dt>{name}</dt>
            <dd>{formatVolume(volumeM3)}</dd>
          </div>
        ))}
      </dl>
    </section>
  );
}
