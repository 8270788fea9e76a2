export const sentence = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export const formatPosition = ({ latDeg, lonDeg }: { latDeg: number; lonDeg: number }, digits = 4): string =>
  `${Math.abs(latDeg).toFixed(digits)}° ${latDeg < 0 ? 'S' : 'N'}, ${Math.abs(lonDeg).toFixed(digits)}° ${lonDeg < 0 ? 'W' : 'E'}`;

/** A height to the metre, since three digits could round it into a fence. */
export const formatMetres = (heightM: number): string => `${heightM.toLocaleString('en')} m`;

const CLOCK = { hour: '2-digit', minute: '2-digit' } as const;
const DAY = { day: 'numeric', month: 'short', year: 'numeric' } as const;

/** In the device's time zone, which it names. */
export function formatTime(time: number | string): string {
  const date = new Date(time);
  const second = date.getSeconds() === 0 ? undefined : '2-digit';
  return date.toLocaleString('en-GB', { ...DAY, ...CLOCK, second, timeZoneName: 'short' });
}

export const formatClock = (time: number | string): string =>
  new Date(time).toLocaleTimeString('en-GB', { ...CLOCK, second: '2-digit' });

/** What an input for a local date and time holds. */
export function toLocalInput(timeMs: number | undefined): string {
  if (timeMs === undefined || Number.isNaN(timeMs)) return '';
  const shifted = new Date(timeMs - new Date(timeMs).getTimezoneOffset() * 60_000);
  return shifted.toISOString().slice(0, 19).replace(/:00$/, '');
}

export const listOf = (names: string[]): string => new Intl.ListFormat('en-GB').format(new Set(names));
