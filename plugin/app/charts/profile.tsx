import type { JSX } from 'preact';
import { formatCount, formatLength } from '../../../src/base/quantities.js';
import type { Status } from '../../../src/fence/index/types.js';
import { hasRoute, outcome } from '../mission/mission.js';
import type { ProfilePoint, RouteProfile } from '../mission/profile.js';
import { Chart } from './chart.js';

const MIN_HEIGHT_M = 150;
/** So that an entry straight up or down, which has no length over the ground, still shows. */
const ENTRY_PADDING_PX = 2;
const LABEL_PX = 14;

/** The air with one verdict, as boxes side by side. They are filled as one shape. */
function boxesOf({ lengthM, strips }: RouteProfile, status: Status, highM: number): ProfilePoint[][] {
  const widthM = lengthM / strips.length;
  return strips.flatMap(({ bands }, strip) =>
    bands
      .filter((band) => band.status === status && band.fromM < highM)
      .map(({ fromM, toM }): ProfilePoint[] => {
        const [leftM, rightM, topM] = [strip * widthM, (strip + 1) * widthM, Math.min(toM, highM)];
        // biome-ignore format: a box
        return [[leftM, fromM], [rightM, fromM], [rightM, topM], [leftM, topM]];
      }),
  );
}

/** The route from the side, unrolled, through the ground, the fences and the air that was not assessed. */
export function Profile(): JSX.Element | null {
  const { profile, check } = outcome.value;
  if (profile === undefined) {
    return (
      <p class="empty quiet">
        {hasRoute.value && !check ? '' : 'A route of two points or more shows its heights here.'}
      </p>
    );
  }
  const { lengthM, strips, legs, entries } = profile;
  const ground = strips.map(
    ({ groundM }, strip): ProfilePoint => [((strip + 0.5) * lengthM) / strips.length, groundM],
  );
  const heightsM = [...ground, ...legs.flatMap(({ line }) => line)].map(([, upM]) => upM);
  const [lowM, topM] = [Math.min, Math.max].map((pick) => heightsM.reduce((a, b) => pick(a, b), 0));
  const highM = lowM + Math.max(MIN_HEIGHT_M, 1.8 * (topM - lowM));
  const unassessedTop = strips[0].bands.find(({ status, toM }) => status === 'unassessed' && toM >= highM);
  const linesOf = (wanted: (verdict: string) => boolean): ProfilePoint[][] =>
    legs.filter(({ verdict }) => wanted(verdict)).map(({ line }) => line);
  return (
    <Chart
      name={check ? 'profile' : 'profile stale'}
      caption="Height profile"
      note="above the ground at the start"
      description={`The route is ${formatLength(lengthM)} long, and enters a fence ${formatCount(entries.length, 'time')}.`}
      extent={{ fromM: -0.01 * lengthM, toM: 1.01 * lengthM, lowM, highM }}
    >
      {({ x, y, path, fromM, toM }) => (
        <>
          <path class="unassessed" d={path(boxesOf(profile, 'unassessed', highM), 'Z')} />
          {unassessedTop && y(unassessedTop.fromM) - y(highM) > LABEL_PX && (
            <text x={x(0) + 6} y={y(highM) + LABEL_PX - 2}>
              not assessed
            </text>
          )}
          <path class="fence" d={path(boxesOf(profile, 'inside', highM), 'Z')} />
          <path
            class="ground"
            d={`${path([[[fromM, ground[0][1]], ...ground, [toM, ground[ground.length - 1][1]]]])}V${y(lowM) + 9}H${x(fromM)}Z`}
          />
          <path class="leg clear" d={path(linesOf((verdict) => verdict === 'clear'))} />
          <path class="leg unassessed" d={path(linesOf((verdict) => verdict === 'unassessed'))} />
          <path class="leg entering" d={path(linesOf((verdict) => verdict === 'enters'))} />
          <clipPath id="entries">
            {entries.map(([enterM, leaveM]) => (
              <rect
                x={x(enterM) - ENTRY_PADDING_PX}
                width={Math.abs(x(leaveM) - x(enterM)) + 2 * ENTRY_PADDING_PX}
                height="100%"
              />
            ))}
          </clipPath>
          <path
            class="leg enters"
            clip-path="url(#entries)"
            d={path(linesOf((verdict) => verdict === 'enters'))}
          />
        </>
      )}
    </Chart>
  );
}
