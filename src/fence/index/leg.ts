import { between, type Span, type Spans } from '../../base/spans.js';
import { RAD_PER_DEG } from '../../base/units.js';
import { type Bounds, boundsOf } from '../../geo/bounds.js';
import {
  edgeBowM,
  type LonLat,
  MAX_M_PER_DEG,
  meridianRadiusM,
  primeVerticalRadiusM,
  SEMI_MAJOR_AXIS_M,
  unwrapLonDeg,
} from '../../geo/ellipsoid.js';
import { geodesicBetween } from '../../geo/geodesic.js';
import { widen } from './boxes.js';
import { FARTHEST_HEIGHT_M, type FlightEnvelope, queryOf } from './position.js';
import type { Position } from './types.js';

/** A piece of a path counts as straight in longitude and latitude once it bows less than this. */
export const STRAIGHT_ENOUGH_M = 0.01;

/** Metres in a degree of longitude and in one of latitude. */
export const metresPerDeg = (latDeg: number): [east: number, north: number] => [
  primeVerticalRadiusM(latDeg) * Math.cos(latDeg * RAD_PER_DEG) * RAD_PER_DEG,
  meridianRadiusM(latDeg) * RAD_PER_DEG,
];

/** Curved limits (the range, the ground, the geoid) are found to this length, and always cautiously. */
export const FINE_ENOUGH_M = 0.05;

/** A piece this short can be measured on a map of one scale. */
export const FLAT_ENOUGH_M = 2000;

/** One way to fly a leg. Longitudes run on past ±180°. */
interface Path {
  leg: RouteLeg;
  curved: boolean;
  at(share: number): LonLat;
}

/** A part of a path. Searches halve it until it is straight and short enough for what they ask. */
export class LegPart {
  /** How far the path may bow from the line, straight in longitude and latitude, between the ends. */
  readonly bowM: number;
  /** At least the length over the ground. */
  readonly lengthM: number;
  readonly bounds: Bounds;
  readonly start: FlightEnvelope;
  readonly end: FlightEnvelope;
  #halves: [LegPart, LegPart] | undefined;

  constructor(
    readonly path: Path,
    readonly span: Span,
    readonly from: LonLat,
    readonly to: LonLat,
  ) {
    const widestDeg = from[1] * to[1] <= 0 ? 0 : Math.min(Math.abs(from[1]), Math.abs(to[1]));
    const eastDeg = (to[0] - from[0]) * Math.cos(widestDeg * RAD_PER_DEG);
    this.lengthM = Math.sqrt(eastDeg ** 2 + (to[1] - from[1]) ** 2) * MAX_M_PER_DEG;
    this.bowM = path.curved ? Math.min(edgeBowM(from, to), this.lengthM) : 0;
    this.bounds = widen(boundsOf([from, to]), this.bowM + path.leg.sidewaysM);
    this.start = path.leg.envelopeAt(span[0]);
    this.end = path.leg.envelopeAt(span[1]);
  }

  get halves(): [LegPart, LegPart] {
    if (!this.#halves) {
      const share = this.legShare(0.5);
      const middle = this.path.at(share);
      this.#halves = [
        new LegPart(this.path, [this.span[0], share], this.from, middle),
        new LegPart(this.path, [share, this.span[1]], middle, this.to),
      ];
    }
    return this.#halves;
  }

  /** Whether its halves would lie over noticeably less ground than it does. */
  get isCoarse(): boolean {
    return this.lengthM > Math.max(FINE_ENOUGH_M, this.path.leg.sidewaysM / 4);
  }

  /** The most by which either bound on the height changes. */
  get climbM(): number {
    return Math.max(Math.abs(this.end.lowM - this.start.lowM), Math.abs(this.end.highM - this.start.highM));
  }

  /** Every height and time that the piece takes. */
  get hull(): FlightEnvelope {
    const { start, end } = this;
    return {
      lowM: Math.min(start.lowM, end.lowM),
      highM: Math.max(start.highM, end.highM),
      earliestMs: Math.min(start.earliestMs, end.earliestMs),
      latestMs: Math.max(start.latestMs, end.latestMs),
    };
  }

  /** The ends, at longitudes near a box's. */
  endsNear({ westDeg, eastDeg }: Bounds): [LonLat, LonLat] {
    const shift = 360 * Math.round((westDeg + eastDeg - this.from[0] - this.to[0]) / 720);
    return [
      [this.from[0] + shift, this.from[1]],
      [this.to[0] + shift, this.to[1]],
    ];
  }

  legShare(share: number): number {
    return between(this.span[0], this.span[1], share);
  }

  legSpans(spans: Spans): Spans {
    return spans.map((share) => this.legShare(share));
  }
}

/** Holds the `bounds` of the leg between two valid positions, for less work than making it. */
export function boundsOfLeg(from: Position, to: Position, sidewaysM: number): Bounds {
  const toLonDeg = unwrapLonDeg(to.lonDeg, from.lonDeg);
  const box = {
    westDeg: Math.min(from.lonDeg, toLonDeg),
    southDeg: Math.min(from.latDeg, to.latDeg),
    eastDeg: Math.max(from.lonDeg, toLonDeg),
    northDeg: Math.max(from.latDeg, to.latDeg),
  };
  // `edgeBowM` with each sine and cosine taken as 1, and some to spare.
  const spanRad = (box.eastDeg - box.westDeg + box.northDeg - box.southDeg) * RAD_PER_DEG;
  return widen(box, (SEMI_MAJOR_AXIS_M * spanRad ** 2) / 7 + STRAIGHT_ENOUGH_M + sidewaysM);
}

/** Every height that such a leg takes. */
export const heightsOfLeg = (from: Position, to: Position): [lowM: number, highM: number] => [
  Math.min(from.heightM, to.heightM, FARTHEST_HEIGHT_M),
  Math.max(from.highestM ?? from.heightM, to.highestM ?? to.heightM, -FARTHEST_HEIGHT_M),
];

/** The flight from one valid position to the next. Heights and times run linearly along it. */
export class RouteLeg {
  /** The whole leg straight in longitude and latitude and, where that differs, as a geodesic. */
  readonly ways: LegPart[];
  readonly #start: FlightEnvelope;
  readonly #end: FlightEnvelope;

  /** @param sidewaysM How far, over the ground, the vehicle may be from its path. */
  constructor(
    readonly number: number,
    readonly start: Position,
    readonly end: Position,
    readonly sidewaysM = 0,
  ) {
    this.#start = queryOf(start);
    this.#end = queryOf(end);
    const from: LonLat = [start.lonDeg, start.latDeg];
    const to: LonLat = [unwrapLonDeg(end.lonDeg, start.lonDeg), end.latDeg];
    const straight = (share: number): LonLat => [
      between(from[0], to[0], share),
      between(from[1], to[1], share),
    ];
    const paths = [{ leg: this, curved: false, at: straight }];
    if (edgeBowM(from, to) > STRAIGHT_ENOUGH_M)
      paths.push({ leg: this, curved: true, at: geodesicBetween(from, to) });
    this.ways = paths.map((path) => new LegPart(path, [0, 1], from, to));
  }

  /** The same leg over the ground and in time, between other heights. */
  atHeights([startLowM, startHighM]: Span, [endLowM, endHighM]: Span): RouteLeg {
    const start = { ...this.start, heightM: startLowM, highestM: startHighM };
    return new RouteLeg(
      this.number,
      start,
      { ...this.end, heightM: endLowM, highestM: endHighM },
      this.sidewaysM,
    );
  }

  /** Holds every way. */
  get bounds(): Bounds {
    return this.ways[this.ways.length - 1].bounds;
  }

  envelopeAt(share: number): FlightEnvelope {
    const [start, end] = [this.#start, this.#end];
    const timed = !Number.isNaN(start.earliestMs + end.earliestMs);
    return {
      lowM: between(start.lowM, end.lowM, share),
      highM: between(start.highM, end.highM, share),
      earliestMs: timed ? between(start.earliestMs, end.earliestMs, share) : Number.NaN,
      latestMs: timed ? between(start.latestMs, end.latestMs, share) : Number.NaN,
    };
  }

  positionAt(share: number, way: LegPart): Position {
    const [lonDeg, latDeg] = way.path.at(share);
    const { lowM, highM, earliestMs, latestMs } = this.envelopeAt(share);
    return {
      lonDeg: Math.abs(lonDeg) > 180 ? unwrapLonDeg(lonDeg, 0) : lonDeg,
      latDeg,
      heightM: lowM,
      ...(highM > lowM && { highestM: highM }),
      ...(!Number.isNaN(earliestMs) && { timeMs: earliestMs }),
      ...(latestMs > earliestMs && { latestMs }),
    };
  }
}
