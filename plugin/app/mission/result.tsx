import { batch } from '@preact/signals';
import type { JSX } from 'preact';
import { formatCount, formatLength } from '../../../src/base/quantities.js';
import type { MissionCheck, MissionPosition } from '../../../src/mission/result.js';
import { chosenTimeMs, sheetRaised } from '../state.js';
import { formatMetres, formatTime, listOf, sentence } from '../ui/format.js';
import { Prose, Remarks, Verdict } from '../ui/text.js';
import { missionFile, routeHeightText, setSetting, showLegs } from './mission.js';

const MAX_LISTED = 200;

export function RouteVerdict({ check }: { check: MissionCheck }): JSX.Element {
  const { verdict, clearance, entries, unassessed } = check;
  const insideM = entries.reduce((sum, { lengthInsideM }) => sum + lengthInsideM, 0);
  if (verdict === 'enters') {
    return (
      <Verdict look="inside" title="Enters a fence">
        {formatLength(insideM)} of the route is inside the fence of{' '}
        {listOf(entries.map(({ zoneName }) => zoneName))}.
      </Verdict>
    );
  }
  return verdict === 'clear' ? (
    <Verdict look="clear" title="Clear">
      The route enters no fence.
      {clearance && ` It passes ${formatLength(clearance.distanceM)} from that of ${clearance.zoneName}.`}
    </Verdict>
  ) : (
    <Verdict look="unassessed" title="Not assessed">
      <Prose>{sentence(unassessed[0].reason)}</Prose>
    </Verdict>
  );
}

/** Each has itself been checked, and taking one checks the route again. */
export function Suggestions({ check }: { check: MissionCheck }): JSX.Element | null {
  if (check.suggestions.length === 0) return null;
  const actionOf = (suggestion: MissionCheck['suggestions'][number]): [string, () => void] | undefined => {
    if (suggestion.kind === 'start')
      return [`Start on ${formatTime(suggestion.start)}`, () => setSetting('startMs', suggestion.start)];
    const lower = (): void => {
      routeHeightText.value = String(suggestion.maxHeightM);
    };
    return missionFile.value ? undefined : [`Fly at ${formatMetres(suggestion.maxHeightM)}`, lower];
  };
  return (
    <ul class="suggestions stack compact" aria-label="What would clear it">
      {check.suggestions.map((suggestion) => {
        const [label, take] = actionOf(suggestion) ?? [];
        return (
          <li key={suggestion.text} class="note good row">
            <span class="grow">
              <Prose>{suggestion.text}</Prose>
            </span>
            {take && (
              <button type="button" onClick={take}>
                {label}
              </button>
            )}
          </li>
        );
      })}
    </ul>
  );
}

function describeHeight({ heightAglM, heightAboveHomeM, heightAmslM }: MissionPosition): string {
  if (heightAglM !== null) return `${Math.round(heightAglM)} m above the ground`;
  if (heightAboveHomeM !== null) return `${Math.round(heightAboveHomeM)} m above home`;
  return heightAmslM === null ? 'an unknown height' : `${Math.round(heightAmslM)} m above sea level`;
}

function Legs({ check }: { check: MissionCheck }): JSX.Element | null {
  const marked = check.legs
    .map((leg, index) => ({ ...leg, index }))
    .filter(({ verdict }) => verdict !== 'clear');
  if (marked.length === 0) return null;
  const listed = marked
    .sort((a, b) => Number(b.verdict === 'enters') - Number(a.verdict === 'enters'))
    .slice(0, MAX_LISTED);
  const show = (leg: number): void =>
    batch(() => {
      const earliest = check.entries.find((entry) => entry.leg === leg)?.time?.earliest;
      if (earliest) chosenTimeMs.value = Date.parse(earliest);
      sheetRaised.value = false;
      showLegs([check.legs[leg]]);
    });
  return (
    <>
      <ul class="list" aria-label="Legs that are not clear">
        {listed.map(({ index, name, verdict }) => (
          <li key={index}>
            <button type="button" onClick={() => show(index)}>
              <strong>
                <i class={`badge ${verdict}`}>{missionFile.value ? index + 1 : '!'}</i> {sentence(name)}
              </strong>
              {check.entries
                .filter(({ leg }) => leg === index)
                .map(({ zoneName, lengthInsideM, entry }) => (
                  <span class="quiet">
                    Enters {zoneName} at {describeHeight(entry)}, for {formatLength(lengthInsideM)}
                  </span>
                ))}
              {verdict === 'unassessed' && <span class="quiet">Not assessed</span>}
            </button>
          </li>
        ))}
      </ul>
      {marked.length > listed.length && (
        <p class="quiet">And {formatCount(marked.length - listed.length, 'more leg')}.</p>
      )}
    </>
  );
}

export function Findings({ check }: { check: MissionCheck }): JSX.Element {
  const reasons = check.unassessed.map(({ leg, place, reason }) =>
    leg === undefined ? `${sentence(place)}: ${reason}` : reason,
  );
  return (
    <>
      <Legs check={check} />
      <Remarks label="What was not assessed" look="warn" remarks={reasons} />
      <Remarks label="What was assumed" look="plain" folded remarks={check.notes} />
    </>
  );
}
