import type { JSX } from 'preact';
import { formatLength } from '../../../src/base/quantities.js';
import { wrap } from '../../../src/base/units.js';
import type { Geofence } from '../../../src/fence/geofence.js';
import type { Drawing, SectionPoint } from '../../../src/formats/drawing/types.js';
import { prismsAtHeight } from '../../cesium/measures.js';
import { boresightsAt, isValidAt, prismsAt } from '../../cesium/time.js';
import { shownHeightM, switches, timeMs } from '../state.js';
import { Chart } from './chart.js';
import { sectionOf } from './section-shapes.js';

const POINTS = 'N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW'.split(' ');
const compassPoint = (azimuthDeg: number): string => POINTS[wrap(Math.round(azimuthDeg / 22.5), 16)];

/** An empty chart must not be taken for open air. */
function whyEmpty(geofence: Geofence, atMs: number): string | undefined {
  if (!isValidAt(geofence.period ?? {}, atMs)) return 'not assessed at this time';
  return geofence.slices && prismsAt(geofence, atMs).length === 0 ? 'no fence at this time' : undefined;
}

/** The vertical plane through the station, along the beam. An `earlier` fence is dashed, for comparison. */
export function Section({
  geofence,
  drawing,
  earlier,
}: {
  geofence: Geofence;
  drawing?: Drawing;
  earlier?: Geofence;
}): JSX.Element {
  const [show, atMs, heightM] = [switches.value, timeMs.value, shownHeightM.value];
  const [direction] = boresightsAt(geofence, atMs);
  const azimuthDeg = direction?.azimuthDeg ?? 90;
  const { prisms, before, zone, dome, boresight, view, extent } = sectionOf(
    { geofence, drawing, earlier },
    atMs,
    direction ?? { azimuthDeg },
  );
  const closed =
    heightM === undefined
      ? []
      : prismsAtHeight(geofence, prismsAt(geofence, atMs), heightM)
          .flatMap((prism) => view.spansM(prism))
          .map((span) => span.map((outM): SectionPoint => [outM, heightM]));
  const { ceilingAglM, terrain, reliefM } = geofence.airspace;
  const caption = `Side section, ${compassPoint(azimuthDeg + 180)} to ${compassPoint(azimuthDeg)}`;
  return (
    <Chart
      name="section"
      caption={caption}
      note={earlier ? 'the earlier fence is dashed' : whyEmpty(geofence, atMs)}
      description={`The fence reaches ${formatLength(geofence.reachM)} out and ${formatLength(geofence.topAboveStationM)} up.`}
      extent={extent}
      toScale
    >
      {({ x, y, path, fromM, toM }) => {
        const level = (upM: number): string =>
          path([
            [
              [fromM, upM],
              [toM, upM],
            ],
          ]);
        const ground = view.ground(fromM, toM);
        return (
          <>
            {show.dome && <path class="dome" d={path(dome)} />}
            {show.prisms && <path class="fence" d={path(prisms, 'Z')} />}
            {show.zone && <path class="zone" d={path(zone, 'Z')} />}
            <path class="earlier" d={path(before, 'Z')} />
            {ground.length > 0 && (
              <path class="ground" d={`${path([ground])}V${y(extent.lowM) + 9}H${x(ground[0][0])}Z`} />
            )}
            {ceilingAglM !== null && !terrain && ceilingAglM < extent.highM && (
              <g>
                <path class="ceiling" d={level(ceilingAglM)} />
                <text x={x(fromM) + 4} y={y(ceilingAglM + reliefM) - 4}>
                  not assessed above {formatLength(ceilingAglM)}
                </text>
              </g>
            )}
            {show.boresight && <path class="boresight" d={path(boresight)} />}
            {heightM !== undefined && <path class="level" d={level(heightM)} />}
            <path class="closed" d={path(closed)} />
            {show.station && <circle cx={x(0)} cy={y(geofence.station.antennaHeightM)} r="3.5" />}
          </>
        );
      }}
    </Chart>
  );
}
