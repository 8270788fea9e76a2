import type { LonLat } from '../../geo/ellipsoid.js';
import type { Gap } from '../flown.js';
import type { Level } from '../height.js';
import { COMMAND, REFERENCE_OF_FRAME } from './mavlink-commands.js';

export interface Item {
  /** The number that the planner shows, and by which jumps name it. */
  id: number;
  /** Where it is in the file. */
  place: string;
  command: number;
  frame: number;
  /** Seven; NaN means unset. */
  params: number[];
  autoContinue: boolean;
}

/** Something in a list of items whose flight is not in the file. */
export type Opaque = Omit<Gap, 'within'>;

export type Step = Item | Opaque;

/** What each command that flies to a position is called. */
export const NAVIGATION: Record<number, string | undefined> = {
  [COMMAND.waypoint]: 'waypoint',
  [COMMAND.spline]: 'waypoint',
  [COMMAND.loiterForever]: 'loiter',
  [COMMAND.loiterTurns]: 'loiter',
  [COMMAND.loiterTime]: 'loiter',
  [COMMAND.loiterToAltitude]: 'loiter',
  [COMMAND.takeOff]: 'take-off',
  [COMMAND.vtolTakeOff]: 'take-off',
  [COMMAND.land]: 'landing',
  [COMMAND.vtolLand]: 'landing',
  [COMMAND.placePayload]: 'payload drop',
};

export const isItem = (step: Step): step is Item => 'command' in step;
export const navigates = (step: Step): step is Item => isItem(step) && NAVIGATION[step.command] !== undefined;

/** Undefined where the item means wherever the aircraft is: autopilots read zeros so. */
export function lonLatOf({ params: [, , , , latDeg, lonDeg], frame }: Item): LonLat | undefined {
  if (!REFERENCE_OF_FRAME[frame] || (!latDeg && !lonDeg)) return undefined;
  return [lonDeg, latDeg];
}

export function levelOf({ params, frame }: Item): Level | undefined {
  const reference = REFERENCE_OF_FRAME[frame];
  if (!reference || Number.isNaN(params[6])) return undefined;
  return { reference, heightM: params[6] };
}

export const isJump = (step: Step): step is Item =>
  isItem(step) && (step.command === COMMAND.jump || step.command === COMMAND.jumpToTag);

export const labelOf = ({ command, id }: Item): string => `${NAVIGATION[command]} ${id}`;
