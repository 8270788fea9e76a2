import type { JSX } from 'preact';

const circle = (x: number, y: number, r: number): string =>
  `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;

/** Strokes on a grid of 24. */
const PATHS = {
  fly: `M12 21c-4.5-4.5-7-8-7-11a7 7 0 0 1 14 0c0 3-2.5 6.5-7 11z${circle(12, 10, 2.5)}`,
  mission: `${circle(5, 18, 2)}${circle(19, 6, 2)}M6 16l3-7 6 6 3-7`,
  stations: 'M5 7a8.5 8.5 0 0 0 12 12zM11 13l4-4M15 3a6 6 0 0 1 6 6M7 18l-2 3h6',
  fleet: `${circle(6, 6, 3)}${circle(18, 6, 3)}${circle(6, 18, 3)}${circle(18, 18, 3)}M8 8l8 8M16 8l-8 8`,
  help: `${circle(12, 12, 9)}M9.5 9.5a2.5 2.5 0 1 1 3.5 2.3c-.7.4-1 .9-1 1.7M12 16.8v.1`,
  locate: `${circle(12, 12, 6.5)}${circle(12, 12, 1.5)}M12 2.5v3M12 18.5v3M2.5 12h3M18.5 12h3`,
  layers: 'M12 4l9 5-9 5-9-5zM3 14.5l9 5 9-5',
  clear: 'M5 12.5l4.5 4.5 9.5-10',
  inside: `${circle(12, 12, 8)}M6.5 6.5l11 11`,
  unassessed: 'M8.5 8.5a3.5 3.5 0 1 1 5 3.2c-1 .5-1.5 1.3-1.5 2.5M12 18.5v.1',
  warning: 'M12 4l9 16H3zM12 10v4M12 17v.1',
  close: 'M6 6l12 12M18 6L6 18',
  plus: 'M12 5v14M5 12h14',
  minus: 'M5 12h14',
  back: 'M15 5l-7 7 7 7',
  next: 'M9 5l7 7-7 7',
  play: 'M8 5l11 7-11 7z',
  pause: 'M9 5v14M15 5v14',
  undo: 'M8 5L4 9l4 4M4 9h10a5 5 0 0 1 0 10h-3',
  download: 'M12 4v11M7.5 10.5L12 15l4.5-4.5M5 19h14',
  open: 'M12 16V5M7.5 9.5L12 5l4.5 4.5M5 19h14',
  remove: 'M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13',
};

export type IconName = keyof typeof PATHS;

export const Icon = ({ name }: { name: IconName }): JSX.Element => (
  <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
    <path d={PATHS[name]} />
  </svg>
);

interface IconButtonProps {
  icon: IconName;
  label: string;
  disabled?: boolean;
  onPress(): void;
}

export const IconButton = ({ icon, label, disabled, onPress }: IconButtonProps): JSX.Element => (
  <button type="button" class="square" aria-label={label} title={label} disabled={disabled} onClick={onPress}>
    <Icon name={icon} />
  </button>
);
