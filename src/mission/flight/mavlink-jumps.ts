import type { Leg, Loop, Speed } from '../flown.js';
import { COMMAND } from './mavlink-commands.js';
import {
  type Item,
  isItem,
  isJump,
  levelOf,
  lonLatOf,
  NAVIGATION,
  navigates,
  type Step,
} from './mavlink-item.js';
import type { Pilot } from './mavlink-pilot.js';
import type { Stop } from './track.js';

/** How many steps may be flown again in following jumps, all of them together. */
const MAX_REPLAYED = 20_000;

/** Takes a pilot through a list of steps, and along every way that its jumps open. */
export class Jumps {
  readonly #steps: Step[];
  readonly #mayRenumber: boolean;
  readonly #pilot: Pilot;
  /** Positions in the list, by `item N` or `tag N`. */
  readonly #positions = new Map<string, number>();
  #replayed = 0;

  constructor({ steps, mayRenumber = false }: { steps: Step[]; mayRenumber?: boolean }, pilot: Pilot) {
    this.#steps = steps;
    this.#mayRenumber = mayRenumber;
    this.#pilot = pilot;
    for (const [index, step] of [...steps.entries()].reverse()) {
      if (!isItem(step)) continue;
      this.#positions.set(`item ${step.id}`, index);
      if (step.command === COMMAND.jumpTag) this.#positions.set(`tag ${step.params[0]}`, index);
    }
  }

  flyAll(): Loop[] {
    const { flight } = this.#pilot;
    const targets = new Set(this.#steps.filter(isJump).flatMap((jump) => this.#targetsOf(jump)));
    const loops: Loop[] = [];
    const firstLegOf: number[] = [];
    /** A jump's path has begun at an earlier step, and has yet to join this one. */
    let joining = false;
    let endless = false;
    for (const [index, step] of this.#steps.entries()) {
      firstLegOf.push(flight.legs.length);
      joining ||= targets.has(index);
      if (isJump(step)) {
        for (const target of this.#targetsOf(step)) {
          this.#take(step, target, target > index);
          if (target > index || flight.legs.length === 0) continue;
          // A wait at the loop's start belongs to the leg before it.
          const firstLeg = Math.max(0, firstLegOf[target] - (navigates(this.#steps[target]) ? 0 : 1));
          const lastLeg = flight.legs.length - 1;
          const passes = step.params[1] > 0 ? step.params[1] + 1 : Infinity;
          loops.push({ firstLeg: Math.min(firstLeg, lastLeg), lastLeg, passes });
          endless ||= step.params[1] === -1;
        }
        continue;
      }
      this.#pilot.fly(step);
      if (navigates(step)) endless = step.command === COMMAND.loiterForever;
      if (!joining || !fixesPosition(step)) continue;
      flight.forgetCourse();
      joining = false;
    }
    if (!endless) this.#pilot.finish();
    if (this.#replayed > 0) shareSpeeds(flight.legs);
    return loops;
  }

  /** None for a jump that is never taken, or cannot be followed. */
  #targetsOf(jump: Item): number[] {
    const [target, repeats] = jump.params;
    if (repeats === 0) return [];
    const names = jump.command === COMMAND.jump ? [`item ${target}`] : [`tag ${target}`];
    if (!this.#positions.has(names[0]))
      this.#pilot.cannotFly(jump, `The jump is to ${names[0]}, which is not among the mission's commands.`);
    if (this.#mayRenumber && jump.command === COMMAND.jump) names.push(`item ${target + 1}`);
    return names.flatMap((name) => this.#positions.get(name) ?? []);
  }

  /** Adds the legs of a jump, and puts the aircraft back where it met it. */
  #take(jump: Item, target: number, skips: boolean): void {
    const { flight } = this.#pilot;
    const { stop, speeds, optional } = flight;
    const firstLeg = flight.legs.length;
    flight.optional = true;
    this.#follow(jump, target);
    Object.assign(flight, { stop, speeds, optional: optional || skips });
    for (const leg of flight.legs.slice(firstLeg)) {
      Object.assign(leg, { kind: 'jump', name: `${leg.name} (jump ${jump.id})` });
    }
  }

  /** Flies on from a target until the aircraft is back on a path already flown, taking further jumps both ways. */
  #follow(jump: Item, target: number): void {
    const { flight } = this.#pilot;
    const branches: { index: number; stop: Stop | undefined }[] = [{ index: target, stop: flight.stop }];
    const taken = new Set<Step>([jump]);
    for (const branch of branches) {
      flight.stop = branch.stop;
      let { index } = branch;
      for (; index < this.#steps.length; index++) {
        const step = this.#steps[index];
        if (++this.#replayed > MAX_REPLAYED) {
          this.#pilot.cannotFly(jump, 'There are too many jumps to follow.');
          return;
        }
        if (!isJump(step)) this.#pilot.fly(step);
        else if (!taken.has(step)) {
          taken.add(step);
          for (const next of this.#targetsOf(step)) branches.push({ index: next, stop: flight.stop });
        }
        if (fixesPosition(step)) break;
      }
      if (index === this.#steps.length) this.#pilot.finish();
    }
  }
}

/** Whether the aircraft ends up at the same position after a step, wherever it came from. */
function fixesPosition(step: Step): boolean {
  if (!isItem(step) || step.command === COMMAND.returnToLaunch) return true;
  if (!navigates(step) || !lonLatOf(step)) return false;
  const kind = NAVIGATION[step.command];
  return (
    kind === 'landing' || ((kind === 'waypoint' || kind === 'loiter') && Boolean(levelOf(step)?.heightM))
  );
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
