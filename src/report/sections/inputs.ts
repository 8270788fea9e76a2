import { formatCount, formatLength, formatNumber } from '../../base/quantities.js';
import { resolveBandPlan } from '../../input/scenario/emission.js';
import type { Scenario } from '../../input/scenario/schema.js';
import { MASK_SOURCE } from '../../radio/emission.js';
import type { Inputs } from '../inputs.js';
import type { Report } from '../report.js';
import { decibels, instant, percent, powerLevel } from '../wording.js';
import { type Block, type Chapter, type Facts, present, type Table } from './section.js';

type Pointing = NonNullable<Scenario['antenna']>['pointing'];
type Density = NonNullable<Scenario['drones']>['density'];
type Emission = NonNullable<Scenario['drones']>['emission'];
type Fact = Facts[number];

const metres = (heightM: number): string => `${heightM.toFixed(1)} m`;
const between = ([from, to]: [number, number], unit: string): string => `${from} to ${to}${unit}`;

function describePointing(pointing: Pointing): string {
  switch (pointing.type) {
    case 'fixed':
      return `Azimuth ${pointing.azimuthDeg}°, elevation ${pointing.elevationDeg}°`;
    case 'geostationary':
      return `At the geostationary satellite at longitude ${pointing.longitudeDeg}°`;
    case 'tracking':
      return `Anywhere at or above ${pointing.minElevationDeg}°`;
    case 'passes':
      return `Follows ${pointing.satellites.join(', ')} above ${pointing.minElevationDeg}°, by the elements in ${pointing.tlePath}, to within ${pointing.timingErrorSeconds} s`;
  }
}

function densityTable(density: Density): Table | undefined {
  if (density.type === 'uniform') return undefined;
  const parts =
    density.type === 'sectors'
      ? density.sectors.map((part) => [
          `Azimuth ${between(part.azimuthDeg, '°')}, elevation ${between(part.elevationDeg, '°')}`,
          part.perKm3,
        ])
      : density.type === 'layers'
        ? density.layers.map((part) => [`${between(part.heightAglM, ' m')} above the ground`, part.perKm3])
        : density.areas.map((part, index) => [
            `${part.path ?? `Area ${index + 1} of the scenario`}${part.heightAglM ? `, ${between(part.heightAglM, ' m')} above the ground` : ''}`,
            part.perKm3,
          ]);
  return {
    head: ['Density (the first match counts)', 'Drones per km³'],
    rows: [...parts, ['Elsewhere', density.otherwisePerKm3]].map((row) => row.map(String)),
  };
}

/** The steps that were used, whether the scenario named its mask or gave it. */
function maskTable(emission: Emission | undefined): Table | undefined {
  if (emission?.type !== 'mask') return undefined;
  return {
    head: ["Mask, by offset from the block's edge", 'dBm/MHz'],
    rows: resolveBandPlan(emission).mask.map(({ fromMhz, dbmPerMhz }, index, steps) => [
      index + 1 < steps.length ? between([fromMhz, steps[index + 1].fromMhz], ' MHz') : `From ${fromMhz} MHz`,
      decibels(dbmPerMhz),
    ]),
  };
}

function publicationFacts({ scenario: { publication } }: Inputs): Facts {
  const { authority, validFrom, validTo } = publication ?? {};
  return present<Fact>([
    authority !== undefined && ['Authority', authority],
    validFrom !== undefined && ['Valid from', `${instant(validFrom)} UTC`],
    validTo !== undefined && ['Valid to', `${instant(validTo)} UTC`],
  ]);
}

function siteFacts({
  scenario: { airspace, zone },
  station,
  rangeM,
  reliefM,
  terrain,
  budget,
}: Inputs): Facts {
  const { ceilingAglM, terrainPath } = airspace;
  return present<Fact>([
    ['Station', `Latitude ${station.latDeg.toFixed(6)}°, longitude ${station.lonDeg.toFixed(6)}° (WGS 84)`],
    [
      'Ground',
      station.groundKnown
        ? `${metres(station.groundAmslM)} AMSL (EGM96), ${metres(station.groundEllipsoidM)} above the ellipsoid`
        : 'Height unknown',
    ],
    ['Antenna height', `${station.antennaHeightM} m above the ground`],
    [
      'Airspace',
      `Range ${rangeM} m${airspace.rangeM === 'auto' ? ' (chosen automatically)' : ''}, ${ceilingAglM === undefined ? 'no ceiling' : `ceiling ${ceilingAglM} m above the ground`}, relief ${reliefM} m`,
    ],
    terrain && [
      'Terrain',
      `${terrainPath}, from ${metres(terrain.lowEllipsoidM)} to ${metres(terrain.highEllipsoidM)} above the ellipsoid`,
    ],
    zone && ['Zone', `The grid in ${zone.path}`],
    [
      'Fence budget',
      `At most ${formatCount(budget.layers, 'layer')} and ${formatCount(budget.maxVertices, 'vertex', 'vertices')}, method ${budget.method}, margin ${budget.marginM} m`,
    ],
  ]);
}

function describeEmission({ emissionDbmPerMhz, inputs }: Report): string {
  const level = `${powerLevel(emissionDbmPerMhz)} from each drone, in the receiver's band`;
  const emission = inputs.scenario.drones?.emission;
  if (emission?.type !== 'mask') return level;
  const mask =
    typeof emission.mask === 'string' ? `Mask ${emission.mask} (${MASK_SOURCE})` : "The scenario's own mask";
  const { blockMhz } = resolveBandPlan(emission);
  return `${level}. ${mask}, ${formatCount(emission.blocks, 'block')}${blockMhz ? ` of ${blockMhz} MHz` : ''}, guard band ${emission.guardBandMhz} MHz`;
}

function describePropagation(propagation: NonNullable<Scenario['propagation']>): string {
  if (propagation.type === 'free-space') return 'Free space';
  if (propagation.type === 'power-law')
    return `Power law with exponent ${propagation.exponent}, and a loss of ${propagation.referenceLossDb} dB at 1 m`;
  const { deltaN, n0, seaFraction, maxShieldingDb } = propagation;
  const cap =
    maxShieldingDb === undefined ? 'no cap on shielding' : `shielding of at most ${maxShieldingDb} dB`;
  return `ITU-R P.452-18, with ΔN ${deltaN}, N0 ${n0}, ${percent(seaFraction)} of each path over water and ${cap}`;
}

function radioFacts(report: Report): Facts {
  const { scenario, pattern, boresight, limits } = report.inputs;
  const { antenna, receiver, drones, propagation } = scenario;
  if (!pattern || !antenna || !receiver || !drones || !propagation) return [];
  const { pointing } = antenna;
  return present<Fact>([
    ['Receiver', `${receiver.frequencyMhz} MHz, ${receiver.bandwidthMhz} MHz wide`],
    ['Pattern', pattern.description],
    [
      'Main lobe',
      `${pattern.peakGainDbi.toFixed(2)} dBi, ${formatNumber(pattern.beamwidthDeg)}° wide at half power${pattern.farFieldM ? `; far field from ${formatLength(pattern.farFieldM)}` : ''}`,
    ],
    ['Pointing', describePointing(pointing)],
    pointing.type === 'geostationary' &&
      boresight && [
        'Boresight',
        `Azimuth ${boresight.azimuthDeg.toFixed(2)}°, elevation ${boresight.elevationDeg.toFixed(2)}°`,
      ],
    pointing.type === 'passes' &&
      pointing.standingZone && ['Standing zone', describePointing(pointing.standingZone)],
    ['Pointing error', `${antenna.pointingErrorDeg}°`],
    ['Emission', describeEmission(report)],
    drones.density.type === 'uniform' && ['Density', `${drones.density.perKm3} drones per km³ everywhere`],
    ['Propagation', describePropagation(propagation)],
    ...limits.criteria.map(
      ({ dbmPerMhz, mayExceedFraction = 1, source }): Fact => [
        'Criterion',
        `${powerLevel(dbmPerMhz)} for at most ${percent(mayExceedFraction)} of the time: ${source}`,
      ],
    ),
    limits.mean && ['Limit on the mean', `${powerLevel(limits.mean.dbmPerMhz)}: ${limits.mean.source}`],
    limits.single && [
      'Limit on one drone',
      `${powerLevel(limits.single.dbmPerMhz)}: ${limits.single.source}`,
    ],
  ]);
}

export function inputsSection(report: Report): Chapter {
  const { inputs, fenceSha256 } = report;
  const drones = inputs.pattern ? inputs.scenario.drones : undefined;
  const blocks = present<Block>([
    {
      facts: [
        ...siteFacts(inputs),
        ...radioFacts(report),
        ...publicationFacts(inputs),
        ['GeoJSON SHA-256', fenceSha256],
      ],
    },
    drones && densityTable(drones.density),
    maskTable(drones?.emission),
  ]);
  return { id: 'inputs', title: 'Inputs', blocks };
}
