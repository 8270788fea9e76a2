import type { JSX } from 'preact';
import { formatValidity } from '../stations/facts.js';
import { picked } from './readings.js';

/** The floor and ceiling of the prism that was clicked, each rounded outward. */
export function PrismCard(): JSX.Element | null {
  if (picked.value === undefined) return null;
  const { geofence, prism } = picked.value;
  const { groundKnown, groundEllipsoidM } = geofence.station;
  const height = (ellipsoidM: number, amslM: number, round: (value: number) => number): string => {
    const above = `${round(ellipsoidM - groundEllipsoidM).toLocaleString('en')} m above the station's ground`;
    return groundKnown ? `${round(amslM).toLocaleString('en')} m AMSL, ${above}` : above;
  };
  return (
    <section class="card picked" aria-label="Prism" aria-live="polite">
      <div class="row spread">
        <strong>
          {geofence.name}, layer {prism.layer + 1}
        </strong>
        <button
          type="button"
          class="link"
          onClick={() => {
            picked.value = undefined;
          }}
        >
          Close
        </button>
      </div>
      <dl class="facts">
        <div>
          <dt>Ceiling</dt>
          <dd>
            {height(prism.upperEllipsoidM, prism.upperAmslM, Math.ceil)}
            {prism.toCeiling && '. Nothing is assessed above'}
          </dd>
        </div>
        <div>
          <dt>Floor</dt>
          <dd>
            {prism.fromSurface ? 'the surface' : height(prism.lowerEllipsoidM, prism.lowerAmslM, Math.floor)}
          </dd>
        </div>
        {formatValidity(prism) && (
          <div>
            <dt>In force</dt>
            <dd>{formatValidity(prism)}</dd>
          </div>
        )}
      </dl>
    </section>
  );
}
