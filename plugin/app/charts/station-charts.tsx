import type { JSX } from 'preact';
import { comparison } from '../history/history.js';
import { shown, stationPage } from '../state.js';
import { FlightHeight } from './flight-height.js';
import { Section } from './section.js';

/** The fence on show from the side or, in a station's history, the two that are compared. */
export function StationCharts(): JSX.Element | null {
  const { earlier, later } = comparison.value;
  if (later) return <Section geofence={later} earlier={earlier} />;
  if (earlier) return <Section geofence={{ ...earlier, prisms: [] }} earlier={earlier} />;
  const detail = shown.value;
  return detail ? (
    <>
      <Section geofence={detail.geofence} drawing={detail.drawing} />
      {stationPage.value !== 'history' && <FlightHeight geofence={detail.geofence} />}
    </>
  ) : null;
}
