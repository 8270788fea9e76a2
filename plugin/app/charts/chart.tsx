import type { ComponentChildren, JSX } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { formatLength, formatNumber } from '../../../src/base/quantities.js';
import { roundStep } from '../../cesium/measures.js';

const MARGIN = { left: 50, right: 10, top: 10, bottom: 22 };

/** Distances from left to right, and heights. */
export interface Extent {
  fromM: number;
  toM: number;
  lowM: number;
  highM: number;
}

/** From metres to pixels. `fromM` and `toM` are the distances at the chart's edges. */
export interface Plot {
  x(alongM: number): number;
  y(upM: number): number;
  path(lines: [number, number][][], end?: string): string;
  fromM: number;
  toM: number;
}

interface ChartProps {
  name: string;
  caption: string;
  note?: string;
  description: string;
  extent: Extent;
  /** Distances are never stretched more than heights, and the caption says how far heights are. */
  toScale?: boolean;
  children(plot: Plot): ComponentChildren;
}

function useSize(): [{ current: HTMLDivElement | null }, { width: number; height: number }] {
  const box = useRef<HTMLDivElement>(null);
  const [size, setSize] = useState({ width: 340, height: 150 });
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

/** Heights against distance, with axes, at whatever size the page gives it. */
export function Chart({
  name,
  caption,
  note,
  description,
  extent,
  toScale,
  children,
}: ChartProps): JSX.Element {
  const [box, { width, height }] = useSize();
  const clipId = useId();
  const plotWidth = Math.max(50, width - MARGIN.left - MARGIN.right);
  const plotHeight = Math.max(50, height - MARGIN.top - MARGIN.bottom);
  const yScale = plotHeight / (extent.highM - extent.lowM);
  const xScale = Math.min(toScale ? yScale : Infinity, plotWidth / (extent.toM - extent.fromM));
  const fromM = (extent.fromM + extent.toM - plotWidth / xScale) / 2;
  const toM = fromM + plotWidth / xScale;
  const x = (alongM: number): number => MARGIN.left + (alongM - fromM) * xScale;
  const y = (upM: number): number => MARGIN.top + (extent.highM - upM) * yScale;
  const path: Plot['path'] = (lines, end = '') =>
    lines
      .filter((line) => line.length > 0)
      .map(
        (line) =>
          `M${line.map(([alongM, upM]) => `${x(alongM).toFixed(1)} ${y(upM).toFixed(1)}`).join('L')}${end}`,
      )
      .join('');
  const stretch = yScale / xScale;
  const scaleNote =
    stretch < 1.05 ? 'true to scale' : `heights × ${formatNumber(Number(stretch.toPrecision(2)))}`;
  return (
    <figure class={`chart ${name}`}>
      <figcaption>
        <strong>{caption}</strong>
        <span class="quiet">{note ?? (toScale && scaleNote)}</span>
      </figcaption>
      <div ref={box}>
        <svg role="img" aria-label={`${caption}. ${description}`}>
          <clipPath id={clipId}>
            <rect x={MARGIN.left} y={0} width={plotWidth} height={plotHeight + MARGIN.top + 5} />
          </clipPath>
          {ticks(extent.lowM, extent.highM, 22 / yScale).map((upM) => (
            <g key={upM}>
              <path class="grid" d={`M${MARGIN.left} ${y(upM)}h${plotWidth}`} />
              <text x={MARGIN.left - 6} y={y(upM) + 4} text-anchor="end">
                {formatLength(upM + 0)}
              </text>
            </g>
          ))}
          {ticks(fromM, toM - 12 / xScale, 56 / xScale).map((alongM) => (
            <text key={alongM} x={x(alongM)} y={height - 3} text-anchor="middle">
              {alongM === 0 ? '0' : formatLength(Math.abs(alongM))}
            </text>
          ))}
          <g clip-path={`url(#${clipId})`}>{children({ x, y, path, fromM, toM })}</g>
        </svg>
      </div>
    </figure>
  );
}
