import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { formatLength, formatNumber } from '../../../src/base/quantities.js';
import { wrap } from '../../../src/base/units.js';
import type { Geofence } from '../../../src/fence/geofence.js';
import type { Drawing, SectionPoint } from '../../../src/formats/drawing/types.js';
import { COLOURS } from '../../cesium/index.js';
import { prismsAtHeight, roundStep } from '../../cesium/measures.js';
import { boresightsAt, prismsAt } from '../../cesium/time.js';
import { flightHeightM, switches, timeMs } from '../state.js';
import { sectionOf } from './section-shapes.js';

const MARGIN = { left: 52, right: 14, top: 8, bottom: 22 };

const POINTS = 'N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW'.split(' ');
const compassPoint = (azimuthDeg: number): string => POINTS[wrap(Math.round(azimuthDeg / 22.5), 16)];

function useSize(): [{ current: HTMLDivElement | null }, { width: number; height: number }] {
  const box = useRef<HTMLDivElement>(null);
  const [size, setSize] = useState({ width: 600, height: 150 });
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) =>
      setSize({ width: contentRect.width, height: contentRect.height }),
    );
    if (box.current) observer.observe(box.current);
    return () => observer.disconnect();
  }, []);
  return [box, size];
}

function ticks(from: number, to: number, leastStep: number): number[] {
  const step = roundStep(2.5 * leastStep);
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, tick) => (first + tick) * step);
}

/** The vertical plane through the station, along the beam. */
export function Section({ geofence, drawing }: { geofence: Geofence; drawing?: Drawing }): JSX.Element {
  const [box, { width, height }] = useSize();
  const show = switches.value;
  const atMs = timeMs.value;
  const [direction] = boresightsAt(geofence, atMs);
  const azimuthDeg = direction?.azimuthDeg ?? 90;
  const { prisms, zone, dome, boresight, view, extent } = sectionOf(
    geofence,
    drawing,
    atMs,
    direction ?? { azimuthDeg },
  );

  const [plotWidth, plotHeight] = [
    Math.max(50, width - MARGIN.left - MARGIN.right),
    Math.max(50, height - MARGIN.top - MARGIN.bottom),
  ];
  const yScale = plotHeight / (extent.highM - extent.lowM);
  const xScale = Math.min(yScale, plotWidth / (extent.toM - extent.fromM));
  const leftM = (extent.fromM + extent.toM - plotWidth / xScale) / 2;
  const x = (outM: number): number => MARGIN.left + (outM - leftM) * xScale;
  const y = (upM: number): number => MARGIN.top + (extent.highM - upM) * yScale;
  const path = (lines: SectionPoint[][], end = ''): string =>
    lines
      .map(
        (line) =>
          `M${line.map(([outM, upM]) => `${x(outM).toFixed(1)} ${y(upM).toFixed(1)}`).join('L')}${end}`,
      )
      .join('');
  const level = (upM: number): SectionPoint[] => [
    [leftM, upM],
    [leftM + plotWidth / xScale, upM],
  ];

  const heightM = flightHeightM.value;
  const closed =
    heightM === undefined
      ? []
      : prismsAtHeight(geofence, prismsAt(geofence, atMs), heightM)
          .flatMap((prism) => view.spansM(prism))
          .map((span) => span.map((outM): SectionPoint => [outM, heightM]));
  const { ceilingAglM, terrain } = geofence.airspace;
  const stretch = yScale / xScale;
  const caption = `Side section, ${compassPoint(azimuthDeg + 180)} to ${compassPoint(azimuthDeg)}`;
  return (
    <figure class="section">
      <figcaption>
        <strong>{caption}</strong>
        <span class="quiet">
          {dome.length > 0 && 'the dome is dashed; '}
          {stretch < 1.05
            ? 'true to scale'
            : `heights stretched ${formatNumber(Number(stretch.toPrecision(2)))} times`}
        </span>
      </figcaption>
      <div ref={box}>
        <svg
          role="img"
          aria-label={`${caption}. The fence reaches ${formatLength(geofence.reachM)} out and ${formatLength(geofence.topAboveStationM)} up.`}
        >
          <clipPath id="plot">
            <rect x={MARGIN.left} y={0} width={plotWidth} height={plotHeight + MARGIN.top + 4} />
          </clipPath>
          {ticks(extent.lowM, extent.highM, 24 / yScale).map((upM) => (
            <g key={upM}>
              <path class="grid" d={path([level(upM)])} />
              <text x={MARGIN.left - 6} y={y(upM) + 4} text-anchor="end">
                {formatLength(upM)}
              </text>
            </g>
          ))}
          {ticks(leftM + 12 / xScale, leftM + (plotWidth - 12) / xScale, 64 / xScale).map((outM) => (
            <text key={outM} x={x(outM)} y={height - 5} text-anchor="middle">
              {outM === 0 ? '0' : formatLength(Math.abs(outM))}
            </text>
          ))}
          <g clip-path="url(#plot)" fill="none" stroke-linejoin="round">
            {dome.length > 0 && (
              <path
                d={path(dome)}
                fill={COLOURS.dome}
                fill-opacity="0.06"
                stroke={COLOURS.dome}
                stroke-dasharray="4 3"
              />
            )}
            {show.prisms && (
              <path
                class="prisms"
                d={path(prisms, 'Z')}
                fill={COLOURS.fence}
                fill-opacity="0.35"
                stroke={COLOURS.fenceEdge}
              />
            )}
            {show.zone && <path class="zone" d={path(zone, 'Z')} fill={COLOURS.zone} fill-opacity="0.7" />}
            <path
              d={path([view.ground(leftM, leftM + plotWidth / xScale)])}
              stroke={COLOURS.dome}
              stroke-width="1.5"
            />
            {ceilingAglM !== null && !terrain && ceilingAglM < extent.highM && (
              <g>
                <path d={path([level(ceilingAglM)])} stroke={COLOURS.ring} stroke-dasharray="1 3" />
                <text x={MARGIN.left + 4} y={y(ceilingAglM + geofence.airspace.reliefM) - 4}>
                  not assessed above {formatLength(ceilingAglM)}
                </text>
              </g>
            )}
            {show.boresight && <path d={path(boresight)} stroke={COLOURS.ink} />}
            {heightM !== undefined && (
              <path d={path([level(heightM)])} stroke={COLOURS.closedEdge} stroke-dasharray="6 3" />
            )}
            <path d={path(closed)} stroke={COLOURS.closedEdge} stroke-width="4" />
            {show.station && (
              <circle
                cx={x(0)}
                cy={y(geofence.station.antennaHeightM)}
                r="3.5"
                fill={COLOURS.ink}
                stroke="#fff"
              />
            )}
          </g>
        </svg>
      </div>
    </figure>
  );
}
