// The total from a Poisson crowd of drones is compound Poisson. Levels here are shares of a criterion's level.

/** The level is cut into this many steps. */
const STEPS = 400;
/** With this many drones of a step or more, the level is passed for certain, and e^−count would underflow. */
const CERTAIN_COUNT = 700;

/** Σ weights[one] · chances[step − one], from one = 1. Four sums side by side do not wait for one another. */
function convolve(weights: Float64Array, chances: Float64Array, step: number): number {
  let one = Math.min(step, STEPS);
  let a = 0;
  let b = 0;
  let c = 0;
  let d = 0;
  for (; one > 3; one -= 4) {
    a += weights[one] * chances[step - one];
    b += weights[one - 1] * chances[step - one + 1];
    c += weights[one - 2] * chances[step - one + 2];
    d += weights[one - 3] * chances[step - one + 3];
  }
  for (; one > 0; one--) a += weights[one] * chances[step - one];
  return a + b + c + d;
}

/** Mean numbers of drones by what each delivers. */
export class Crowd {
  /** At each whole number of steps. */
  readonly #counts = new Float64Array(STEPS + 2);
  /** Those that pass the level alone. */
  #over = 0;
  /** Σ s and Σ s² of all the others, in steps. */
  #sum = 0;
  #squares = 0;

  /** A drone is weak below this. */
  static readonly WEAK = 1 / STEPS;

  /** Shares them between the two nearest steps, which keeps their mean. Rounding a million up would not. */
  add(count: number, level: number): void {
    if (level > 1) {
      this.#over += count;
      return;
    }
    const steps = level * STEPS;
    const step = Math.floor(steps);
    this.#counts[step] += count * (step + 1 - steps);
    this.#counts[step + 1] += count * (steps - step);
    this.#sum += count * steps;
    this.#squares += count * steps * steps;
  }

  /** Weak drones, by their Σ s and Σ s². */
  addWeak(sum: number, squares: number): void {
    this.#sum += sum * STEPS;
    this.#squares += squares * STEPS * STEPS;
  }

  /**
   * Panjer's recursion. Drones of one step stand for the variance that the higher steps lack, and a constant for the
   * rest of the mean. So the first two moments are right, and the third, which lengthens the tail, is too great.
   */
  total(): Total {
    const weights = new Float64Array(STEPS + 1);
    let [count, sum, squares] = [0, 0, 0];
    for (let step = 2; step <= STEPS; step++) {
      weights[step] = step * this.#counts[step];
      count += this.#counts[step];
      sum += weights[step];
      squares += step * weights[step];
    }
    weights[1] = Math.max(0, this.#squares - squares);
    count += weights[1];
    const constant = this.#sum - sum - weights[1];
    const length = count < CERTAIN_COUNT ? Math.max(0, Math.ceil(STEPS - constant) + 2) : 0;
    const chances = new Float64Array(length);
    if (length > 0) chances[0] = Math.exp(-count - this.#over);
    for (let step = 1; step < length; step++) chances[step] = convolve(weights, chances, step) / step;
    for (let step = 1; step < length; step++) chances[step] += chances[step - 1];
    return new Total(chances, constant, this.#sum / STEPS + this.#over);
  }
}

/** The distribution of the total, up to the level. */
export class Total {
  readonly #cumulative: Float64Array;
  readonly #constant: number;

  /** @param cappedMean The mean, with no drone counted for more than the level. */
  constructor(
    cumulative: Float64Array,
    constant: number,
    readonly cappedMean: number,
  ) {
    this.#cumulative = cumulative;
    this.#constant = constant;
  }

  /** The chance that the total is at most this. Each step's chance is spread evenly over its width. */
  chanceUpTo(level: number): number {
    const at = level * STEPS - this.#constant - 0.5;
    const step = Math.floor(at);
    const [before, after] = [this.#cumulative[step] ?? 0, this.#cumulative[step + 1] ?? 0];
    return before + (after - before) * (at - step);
  }

  /** The chance that it passes the level. Rounding hides any under 1e-13. */
  get exceeded(): number {
    return Math.max(1e-13, 1 - this.chanceUpTo(1));
  }
}
