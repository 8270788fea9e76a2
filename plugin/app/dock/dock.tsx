import type { JSX } from 'preact';
import { shown, shownId, tab } from '../state.js';
import { FlightHeight } from './flight-height.js';
import { Section } from './section.js';
import { Timeline } from './timeline.js';

/** It takes its room as soon as a station is chosen, so that the map is not resized while the camera flies. */
export function Dock(): JSX.Element | null {
  if (shownId.value === undefined) return null;
  const detail = shown.value;
  return (
    <section class="dock" aria-label="Heights and times">
      {detail?.geofence.slices && tab.value !== 'fleet' && (
        <Timeline key={detail.entry.id} geofence={detail.geofence} />
      )}
      {detail && <FlightHeight geofence={detail.geofence} />}
      {detail && <Section geofence={detail.geofence} drawing={detail.drawing} />}
    </section>
  );
}
