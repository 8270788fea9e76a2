import type { JSX } from 'preact';
import { formatLength } from '../../../src/base/quantities.js';
import { roundStep } from '../../cesium/measures.js';
import { viewpoint } from '../state.js';
import { headingDeg, metresPerPixel } from './readings.js';

const LONGEST_PX = 90;

/** In perspective a scale holds at one distance only, so it says where. */
export function Scale(): JSX.Element | null {
  if (metresPerPixel.value === undefined) return null;
  const lengthM = roundStep(LONGEST_PX * metresPerPixel.value);
  return (
    <div class="scale">
      <svg
        viewBox="-10 -10 20 20"
        role="img"
        aria-label={`Looking towards ${headingDeg.value % 360}°`}
        style={{ rotate: `${-headingDeg.value}deg` }}
      >
        <path d="M0-9 6 8 0 4-6 8Z" />
      </svg>
      <p>
        {formatLength(lengthM)}
        {viewpoint.value !== 'above' && ' at the centre'}
        <i style={{ width: `${Math.round(lengthM / metresPerPixel.value)}px` }} />
      </p>
    </div>
  );
}
