import { InputError } from '../../base/errors.js';
import { heightSpreadM } from '../../mission/flight/deviations.js';
import type { Stop } from '../../mission/flight/track.js';
import type { FlightSettings, Leg, Loop, Mission, Speed } from '../../mission/mission.js';
import { chooseHome, type StatedHome } from './assumptions.js';
import { COMMAND, isFenceOrRally } from './mavlink-commands.js';
import { type Item, isItem, levelOf, lonLatOf, NAVIGATION, navigates, type Step } from './mavlink-item.js';
import { Pilot, type Vehicle } from './mavlink-pilot.js';
import { checkPointCount } from './reader.js';

/** How many steps may be flown again in following jumps, all of them together. */
const MAX_REPLAYED = 20_000;

export interface MavlinkFile extends StatedHome, Pick<Vehicle, 'airframe' | 'firmware' | 'rallyPoints'> {
  steps: Step[];
  defaultSpeedsMps: number[];
}

const isJump = (step: Step): step is Item =>
  isItem(step) && (step.command === COMMAND.jump || step.command === COMMAND.jumpToTag);

/**
 * Every item is flown in the file's order, even one that only an operator's command would reach,
 * and each jump adds the way from where it is met to its target.
 */
export function flyMavlink(file: MavlinkFile, settings: FlightSettings): Omit<Mission, 'format'> {
  const { steps, defaultSpeedsMps } = file;
  checkPointCount(steps.length);
  const fence = steps.find((step) => isItem(step) && isFenceOrRally(step.command));
  if (fence)
    throw new InputError({ place: fence.place, reason: 'holds a fence or rally points, not a mission' });
  const moves = steps.filter(navigates);
  const first = moves.map(lonLatOf).find(Boolean) ?? settings.home ?? file.home;
  if (!first || (moves.length === 0 && steps.every(isItem))) {
    throw new InputError({ reason: 'holds no waypoint to check' });
  }

  const { home, homeAmslM, notes } = chooseHome(settings, file, first);
  const hybrid = moves.some(({ command }) => command === COMMAND.vtolTakeOff || command === COMMAND.vtolLand);
  const airframe = settings.airframe ?? file.airframe ?? (hybrid ? 'vtol' : undefined);
  notes.push(...(airframe === 'multirotor' ? [] : [airframe ? WIDE_TURNS : ANY_AIRFRAME]));
  const aloft = moves.filter(({ command }) => NAVIGATION[command] !== 'landing');
  const spreadM = heightSpreadM(aloft.flatMap((item) => levelOf(item) ?? []));
  const pilot = new Pilot({ ...file, ...settings, home, homeAmslM, airframe, spreadM });
  const loops = new Jumps(steps, pilot).flyAll();

  const named = (command: number): Step | undefined =>
    steps.find((step) => isItem(step) && step.command === command);
  const returns = named(COMMAND.returnToLaunch);
  if (returns && named(COMMAND.landStart)) {
    pilot.cannotFly(
      returns,
      'A setting of the vehicle decides whether this return joins the landing sequence.',
    );
  }
  const { legs } = pilot.flight;
  const gaps = [...pilot.gaps.values()];
  if (legs.length === 0 && gaps.length === 0) throw new InputError({ reason: 'holds no waypoint to check' });
  return { home, homeAmslM, defaultSpeedsMps, legs, loops, gaps, notes: [...notes, ...pilot.notes] };
}

const WIDE_TURNS =
  'A winged aircraft swings wide of its turns by an amount that is not in the file. Keep a clearance of at least twice its turn radius.';
const ANY_AIRFRAME =
  'The file does not say what flies it, so legs were taken as straight in three dimensions. For a winged aircraft, give --airframe.';

class Jumps {
  readonly #steps: Step[];
  readonly #pilot: Pilot;
  /** Positions in the list, by `item N` or `tag N`. */
  readonly #targets = new Map<string, number>();
  #replayed = 0;

  constructor(steps: Step[], pilot: Pilot) {
    this.#steps = steps;
    this.#pilot = pilot;
    for (const [index, step] of [...steps.entries()].reverse()) {
      if (!isItem(step)) continue;
      this.#targets.set(`item ${step.id}`, index);
      if (step.command === COMMAND.jumpTag) this.#targets.set(`tag ${step.params[0]}`, index);
    }
  }

  flyAll(): Loop[] {
    const { flight } = this.#pilot;
    const loops: Loop[] = [];
    const firstLegOf: number[] = [];
    for (const [index, step] of this.#steps.entries()) {
      firstLegOf.push(flight.legs.length);
      if (!isJump(step)) {
        this.#pilot.fly(step);
        continue;
      }
      const target = this.#targetOf(step);
      if (target === undefined) continue;
      const { stop, speeds, optional } = flight;
      flight.optional = true;
      this.#follow(step, target);
      Object.assign(flight, { stop, speeds, optional: optional || target > index });
      for (const leg of flight.legs.slice(firstLegOf[index])) {
        Object.assign(leg, { kind: 'jump', name: `${leg.name} (jump ${step.id})` });
      }
      if (target > index || flight.legs.length === 0) continue;
      // A wait at the loop's start belongs to the leg before it.
      const firstLeg = Math.max(0, firstLegOf[target] - (navigates(this.#steps[target]) ? 0 : 1));
      const lastLeg = flight.legs.length - 1;
      const passes = step.params[1] > 0 ? step.params[1] + 1 : Infinity;
      loops.push({ firstLeg: Math.min(firstLeg, lastLeg), lastLeg, passes });
    }
    if (this.#replayed > 0) shareSpeeds(flight.legs);
    return loops;
  }

  /** Undefined for a jump that is never taken, or cannot be followed. */
  #targetOf(jump: Item): number | undefined {
    if (jump.params[1] === 0) return undefined;
    const name = `${jump.command === COMMAND.jump ? 'item' : 'tag'} ${jump.params[0]}`;
    const target = this.#targets.get(name);
    if (target === undefined)
      this.#pilot.cannotFly(jump, `The jump is to ${name}, which is not among the mission's commands.`);
    return target;
  }

  /** Flies on from a target until the aircraft is back on a path already flown, taking further jumps both ways. */
  #follow(jump: Item, target: number): void {
    const { flight } = this.#pilot;
    const branches: { index: number; stop: Stop | undefined }[] = [{ index: target, stop: flight.stop }];
    const taken = new Set<Step>([jump]);
    for (const branch of branches) {
      flight.stop = branch.stop;
      for (let { index } = branch; index < this.#steps.length; index++) {
        const step = this.#steps[index];
        if (++this.#replayed > MAX_REPLAYED) {
          this.#pilot.cannotFly(jump, 'There are too many jumps to follow.');
          return;
        }
        if (!isJump(step)) this.#pilot.fly(step);
        else if (!taken.has(step)) {
          taken.add(step);
          const next = this.#targetOf(step);
          if (next !== undefined) branches.push({ index: next, stop: flight.stop });
        }
        if (fixesPosition(step)) break;
      }
    }
  }
}

/** Whether the aircraft ends up in the same place after a step, wherever it came from. */
function fixesPosition(step: Step): boolean {
  if (!isItem(step) || step.command === COMMAND.returnToLaunch) return true;
  if (!navigates(step) || NAVIGATION[step.command] === 'take-off' || !lonLatOf(step)) return false;
  return NAVIGATION[step.command] === 'landing' || Boolean(levelOf(step)?.heightM);
}

/** After a jump, any leg may be flown at a speed that was set anywhere. */
function shareSpeeds(legs: Leg[]): void {
  const all = new Set(legs.flatMap(({ speeds }) => speeds));
  const commanded = [...all].filter((speed) => speed !== 'default').sort((a, b) => a - b);
  const speeds: Speed[] = [
    ...commanded.slice(0, 1),
    ...commanded.slice(-1),
    ...(all.has('default') ? ['default' as const] : []),
  ];
  for (const leg of legs) leg.speeds = speeds;
}
