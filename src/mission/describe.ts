import { plainText } from '../base/plain-text.js';
import { formatCount, formatLength } from '../base/quantities.js';
import { groupBy, listSome } from './lists.js';
import type { MissionCheck, MissionClearance, MissionEntry, MissionPosition, TimeWindow } from './result.js';

const WIDTH = 100;

/**
 * The result as text for people: the verdict, its evidence, what would clear it, and what it rests on.
 *
 * @example
 * process.stdout.write(describeCheck(checkMission(mission, geofences)));
 */
export function describeCheck(check: MissionCheck): string {
  const { format, legs, lengthM, zoneCount, start, entries, clearance, suggestions = [], notes } = check;
  const summary = `${format}: ${formatCount(legs.length, 'leg')}, ${formatLength(lengthM)}, checked against ${formatCount(zoneCount, 'zone')}${start ? `, starting ${start}` : ''}.`;
  const sections = [
    [headline(check), summary],
    ...describeEntries(entries),
    describeUnassessed(check),
    bulleted(
      suggestions.length > 1 ? 'Either of these would clear it' : 'This would clear it',
      suggestions.map(({ text }) => text),
    ),
    clearance && clearance.distanceM > 0 ? describeClearance(clearance, check.verdict === 'clear') : [],
    bulleted('Notes', notes),
  ];
  return `${sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.map(plainText).join('\n'))
    .join('\n\n')}\n`;
}

const bulleted = (title: string, items: string[]): string[] =>
  items.length > 0 ? [title, ...items.flatMap((item) => wrap(item, '  - ', '    '))] : [];

function headline({ verdict, entries }: MissionCheck): string {
  if (verdict === 'clear') return 'CLEAR: the mission enters no zone.';
  if (verdict === 'unassessed')
    return 'UNASSESSED: no entry was found, but part of the mission is not known to be clear.';
  const zones = new Set(entries.map(({ zoneId }) => zoneId));
  const legs = new Set(entries.map(({ leg }) => leg));
  const insideM = entries.reduce((sum, entry) => sum + entry.lengthInsideM, 0);
  return `ENTERS: the mission enters ${formatCount(zones.size, 'zone')} on ${formatCount(legs.size, 'leg')}, for ${formatLength(insideM)} in all.`;
}

const zoneTitle = ({ zoneId, zoneName }: MissionEntry | MissionClearance): string =>
  zoneName === zoneId ? zoneId : `${zoneId} (${zoneName})`;

function describeEntries(entries: MissionEntry[]): string[][] {
  return [...groupBy(entries, zoneTitle)].map(([title, group]) => [
    `Enters ${title}`,
    ...group.flatMap(({ legName, lengthInsideM, entry, exit, time }) => [
      `  ${legName}: ${formatLength(lengthInsideM)} inside`,
      `    from ${describePosition(entry)}`,
      `    to   ${describePosition(exit)}`,
      ...(time ? [`    ${describeTime(time)}`] : []),
    ]),
  ]);
}

function describeUnassessed({ unassessed }: MissionCheck): string[] {
  const lines = [...groupBy(unassessed, ({ reason }) => reason)].flatMap(([reason, parts]) => {
    const zones = parts.flatMap(({ zoneId }) => zoneId ?? []);
    return [
      ...wrap(reason, '  - ', '    '),
      ...(zones.length > 0 ? wrap(listSome(zones), '      zone:  ', ' '.repeat(13)) : []),
      ...wrap(listSome(parts.map(({ place }) => place)), '      where: ', ' '.repeat(13)),
    ];
  });
  return lines.length > 0 ? ['Unassessed', ...lines] : [];
}

function describeClearance(clearance: MissionClearance, whole: boolean): string[] {
  const { distanceM, horizontalM, verticalM, legName, at } = clearance;
  const parts = `${formatLength(horizontalM)} sideways, ${formatLength(verticalM)} vertically`;
  return [
    `Least clearance${whole ? '' : ' of the planned path'}: ${formatLength(distanceM)} (${parts})`,
    `  from ${zoneTitle(clearance)}`,
    `  on   ${legName}`,
    `  at   ${describePosition(at)}`,
  ];
}

function describePosition({
  lonDeg,
  latDeg,
  heightAmslM,
  heightAboveHomeM,
  heightAglM,
  heightSpreadM,
}: MissionPosition): string {
  const angle = (valueDeg: number, letters: string): string =>
    `${Math.abs(valueDeg).toFixed(6)}° ${letters[valueDeg < 0 ? 1 : 0]}`;
  const metres = (valueM: number): string => String(Math.round(valueM * 10) / 10);
  const height = (lowM: number | null, datum: string, spreadM: number): string[] =>
    lowM === null
      ? []
      : [`${metres(lowM)}${spreadM >= 0.1 ? ` to ${metres(lowM + spreadM)}` : ''} m ${datum}`];
  const spreadM = heightSpreadM ?? 0;
  const heights = [
    ...(heightAglM === null
      ? height(heightAboveHomeM, 'above home', spreadM)
      : height(heightAglM, 'above ground', 0)),
    ...height(heightAmslM, 'AMSL', spreadM),
  ];
  return `${angle(latDeg, 'NS')} ${angle(lonDeg, 'EW')}, ${heights.join(', ') || 'height unknown'}`;
}

const describeTime = ({ earliest, latest }: TimeWindow): string =>
  latest ? `at some time between ${earliest} and ${latest}` : `at any time from ${earliest}`;

function wrap(text: string, first: string, indent: string): string[] {
  const [firstWord, ...words] = text.split(' ');
  const lines = [first + firstWord];
  for (const word of words) {
    if (lines[lines.length - 1].length + 1 + word.length > WIDTH) lines.push(indent + word);
    else lines[lines.length - 1] += ` ${word}`;
  }
  return lines;
}
