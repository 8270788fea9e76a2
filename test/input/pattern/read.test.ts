import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../../src/base/errors.js';
import { readPatternFile } from '../../../src/input/pattern/read.js';
import { sharedPath, testWith } from '../../support/needs.js';

const read = (content, spec = {}, receiverMhz = 1700) =>
  readPatternFile(
    typeof content === 'string' ? Buffer.from(content) : content,
    { type: 'file', path: 'dish.txt', ...spec },
    receiverMhz,
  );
const angles = (from, to, step) =>
  Array.from({ length: (to - from) / step + 1 }, (_, index) => from + index * step);
const offAxis = (deg) => Math.abs(((deg + 540) % 360) - 180);

/** Horizontally 1 dB is lost every 6°. Vertically it is every 3°, but for a lobe 5 dB down at 60° above the horizon. */
const msi = (gain = 'GAIN 12 dBi') =>
  [
    'NAME Panel',
    'FREQUENCY 1700',
    gain,
    'HORIZONTAL 12',
    ...angles(0, 330, 30).map((deg) => `${deg} ${(offAxis(deg) / 6).toFixed(1)}`),
    'VERTICAL 12',
    ...angles(0, 330, 30).map((deg) => `${deg} ${(deg === 300 ? 5 : offAxis(deg) / 3).toFixed(1)}`),
    '',
  ].join('\n');

/** 1 dB is lost every 4°. */
const cut = (header, row = (deg, db) => `${deg},${db}`, degs = angles(-180, 180, 10)) =>
  [header, ...degs.map((deg) => row(deg, -offAxis(deg) / 4)), ''].join('\n');

describe('an MSI file', () => {
  test('gives each angle the greatest of the four half-cuts', async () => {
    const pattern = await read(msi());
    expect([0, 15, 30, 60, 90, 180].map(pattern.gainDbi)).toEqual([12, 9.5, 7, 7, -3, -18]);
    expect(pattern.warnings).toEqual([]);
  });

  test.each([
    ['GAIN 9.1', 11.25],
    ['GAIN 9.1 dBd', 11.25],
    ['gain\t9,1dBi', 9.1],
    ['GAIN (dBi) 9.1', 9.1],
  ])('reads "%s" as %d dBi', async (gain, dbi) => {
    expect((await read(msi(gain))).peakGainDbi).toBeCloseTo(dbi, 9);
  });

  test("takes the scenario's peak gain, and warns of another frequency", async () => {
    const pattern = await read(msi(''), { peakGainDbi: 20 }, 4000);
    expect(pattern.gainDbi(30)).toBe(15);
    expect(pattern.warnings).toEqual([expect.stringMatching(/for 1700 MHz, and the receiver is at 4000/)]);
  });

  test.each([
    ['no gain', msi(''), /dish.txt: line 4: the header above has no GAIN/],
    ['a gain in bare dB', msi('GAIN 12 dB'), /line 3: .*dBi or dBd/],
    [
      'a missing row',
      msi().replace(/330 \S+\n$/, ''),
      /line 28: VERTICAL on line 17 announces 12 rows and has 11/,
    ],
    ['one cut', msi().split('VERTICAL')[0], /line 16: the file ends without a VERTICAL cut/],
    [
      'negative losses',
      msi().replace('30 5.0', '30 -5.0'),
      /line 6: -5 is negative, so the values could be gains/,
    ],
    [
      'gains for losses',
      msi().replace(/^(\d+) (\S+)$/gm, (_, deg, db) => `${deg} ${60 - db}`),
      /line 11: .*behind the antenna/,
    ],
    ['two patterns', msi() + msi(), /line 32: GAIN was already given on line 3/],
  ])('is refused with %s', async (_, text, message) => {
    await expect(read(text)).rejects.toThrow(message);
  });
});

/** Both cuts lose 1 dB every 2° from a beam at `peakDeg`. */
const turnedMsi = (peakDeg) =>
  [
    'GAIN 24 dBi',
    ...['HORIZONTAL', 'VERTICAL'].flatMap((name) => [
      `${name} 36`,
      ...angles(0, 350, 10).map((deg) => `${deg} ${offAxis(deg - peakDeg) / 2}`),
    ]),
  ].join('\n');

test.each([30, 90, 270])(
  'a beam at %d° is refused until the scenario says what its pointing means',
  async (peakDeg) => {
    await expect(read(turnedMsi(peakDeg))).rejects.toThrow(`boresightDeg: ${peakDeg}`);
    expect([0, 20].map((await read(turnedMsi(peakDeg), { boresightDeg: peakDeg })).gainDbi)).toEqual([
      24, 14,
    ]);
    expect((await read(turnedMsi(peakDeg), { boresightDeg: 0 })).gainDbi(0)).toBe(24 - offAxis(peakDeg) / 2);
  },
);

describe('an NSMA file', () => {
  const nsma = (header, ...cuts) =>
    [
      header,
      ...cuts.flatMap(([name, rows]) => [`PATCUT:,${name}`, `NUPOIN:,${rows.length}`, ...rows]),
      'ENDFIL:,EOF',
    ].join('\r\n');
  const ENVELOPE = ['AZ ! sparse, as makers draw them', ['-180,-60', '-20,-40', '0,0,', '10,-20', '180,-60']];

  test.each([
    ['GUNITS:,DBI/DBR\nLWGAIN:,39\nMDGAIN:,40\nHGGAIN:,41', {}, 41],
    ['GUNITS:,DBD/DBR\nMDGAIN:,40', {}, 42.15],
    ['GUNITS:,DBI/DBR', { peakGainDbi: 30 }, 30],
  ])('with %j has its gain, and straight lines between its rows', async (header, spec, dbi) => {
    const { gainDbi } = await read(nsma(header, ENVELOPE), spec);
    expect([0, 5, 180].map(gainDbi)).toEqual(
      [dbi, dbi - 10, dbi - 60].map((value) => expect.closeTo(value, 9)),
    );
  });

  test('counts a part of a cut only where it runs, and a cross-polar one at its own level', async () => {
    const front = ['EL', ['-5,-2', '0,0', '5,-2']];
    const crossed = ['AZ', ['-180,-50', '0,-30', '180,-50']];
    const { gainDbi } = await read(nsma('GUNITS:,DBI/DBR\nMDGAIN:,40', crossed, ENVELOPE, front));
    expect([5, 10, 180].map(gainDbi)).toEqual([38, 20, -10].map((value) => expect.closeTo(value, 9)));
  });

  test('takes field ratios, and levels that are gains', async () => {
    const linear = await read(nsma('GUNITS:,DBI/LIN\nMDGAIN:,40', ['H', ['0,1', '90,0.1', '180,0.01']]));
    expect([90, 180].map(linear.gainDbi)).toEqual([20, 0]);
    expect((await read(nsma('GUNITS:,DBI/DBI', ['H', ['0,33', '90,3', '180,-7']]))).gainDbi(90)).toBe(3);
  });

  test.each([
    [nsma('GUNITS:,DBI/DBR', ENVELOPE), /no MDGAIN/],
    [nsma('MDGAIN:,40', ENVELOPE), /expected GUNITS/],
    [nsma('GUNITS:,DBI/DBR\nMDGAIN:,40', ENVELOPE).replace('ENDFIL:,EOF', ''), /without ENDFIL/],
    [nsma('GUNITS:,DBI/DBR\nMDGAIN:,40', ENVELOPE).replace('10,-20', ''), /announces 5 rows and has 4/],
    [nsma('GUNITS:,DBI/DBR\nMDGAIN:,40', ['EL', ['-5,-2', '5,-2']]), /no cut runs from the front/],
  ])('is refused where it leaves the gain open (%#)', async (text, message) => {
    await expect(read(text)).rejects.toThrow(message);
  });
});

test.each([
  ['<?xml version="1.0"?>\n<AntennaModel/>', 'an XML file'],
  ['##File Type: Far field\n##File Format: 7', 'FEKO'],
  ['-1.5\n'.repeat(720), 'Radio Mobile'],
])('a format that is not read is named (%#)', async (text, name) => {
  await expect(read(text)).rejects.toThrow(new RegExp(`${name}.*, which is not read`));
});

describe('measured cuts', () => {
  // biome-ignore format: a table
  test.each([
    ['gains in dBi', cut('Angle (deg),Gain (dBi)', (deg, db) => `${deg},${db + 30}`), {}],
    ['gains in dBd', cut('angle;dBd', (deg, db) => `${deg}°;${(db + 27.85).toFixed(2).replace('.', ',')}`), {}],
    ['uncalibrated levels', cut('', (deg, db) => `${deg}\t${db - 36}`), { peakGainDbi: 30 }],
    ['losses', cut('angle,loss', (deg, db) => `${deg},${-db}`), { peakGainDbi: 30 }],
    ['field ratios', cut('', (deg, db) => `${deg} ${10 ** (db / 20)}`), { peakGainDbi: 30, levels: 'field' }],
    ['power ratios', cut('', (deg, db) => `${deg} ${10 ** (db / 10)}`), { peakGainDbi: 30, levels: 'power' }],
    ['radians', cut('Theta [rad]  Level [dB]', (deg, db) => `${(deg * Math.PI) / 180}  ${db}`), { peakGainDbi: 30 }],
    ['one side only', cut('angle,dB', undefined, angles(0, 180, 10)), { peakGainDbi: 30 }],
    ['angles from 0 to 350, descending', cut('angle,dB', undefined, angles(0, 350, 10).reverse()), { peakGainDbi: 30 }],
    ['a turntable whose zero is off', cut('angle,dB', (deg, db) => `${deg + 7},${db}`), { peakGainDbi: 30 }],
    ['a stated boresight', cut('angle,dB', (deg, db) => `${deg + 90},${db}`), { peakGainDbi: 30, boresightDeg: 90 }],
    ['cuts side by side, with phase', cut('angle,E (dB),phase (deg),H (dB)', (deg, db) => `${deg},${2 * db},${deg},${db}`), { peakGainDbi: 30 }],
    ['levels before their angles', cut('E (dB),H (dB),angle', (deg, db) => `${2 * db},${db},${deg}`), { peakGainDbi: 30 }],
    ['a column of notes', cut('angle,dB,remark', (deg, db) => `${deg},${db},checked`), { peakGainDbi: 30 }],
    ['cuts one below another', cut('E plane', (deg, db) => `${deg},${2 * db}`) + cut('H plane'), { peakGainDbi: 30 }],
  ])('give the same pattern as %s', async (_, text, spec) => {
    const { gainDbi } = await read(text, spec);
    expect([0, 25, 100, 180].map(gainDbi)).toEqual([30, 23.75, 5, -15].map((dbi) => expect.closeTo(dbi, 4)));
  });

  // biome-ignore format: a table
  test.each([
    ['no peak gain', cut('angle,dB'), {}, /dish.txt: line 20: the peak gain is unknown/],
    ['relative levels headed dBi', cut('angle,dBi'), {}, /line 20: the peak gain is unknown/],
    ['the end missing', cut('angle,dB', undefined, angles(-180, 120, 10)), { peakGainDbi: 30 }, /line 32: .*60° from 120° round to -180°.*cut short/],
    ['only the front', cut('angle,dB', undefined, angles(0, 90, 10)), { peakGainDbi: 30 }, /line 11: .*270°/],
    ['fewer rows than announced', cut('Number of angles: 38'), { peakGainDbi: 30 }, /line 38: line 1 announces 38 rows and there are 37/],
    ['bare positive levels', cut('', (deg, db) => `${deg},${10 ** (db / 20)}`), { peakGainDbi: 30 }, /line 2: .*gains, losses or ratios/],
    ['losses headed dB', cut('angle,dB', (deg, db) => `${deg},${-db}`), { peakGainDbi: 30 }, /line 2: .*could be losses/],
    ['unmarked radians', cut('', (deg, db) => `${deg / 57.3},${db}`), { peakGainDbi: 30 }, /may be radians/],
    ['an unnamed third column', cut('', (deg, db) => `${deg},${db},1`), { peakGainDbi: 30 }, /line 2: has 3 columns and no header/],
    ['a table over the sphere', cut('theta,phi,gain', (deg, db) => `${deg},0,${db}`), { peakGainDbi: 30 }, /line 2: has two angles/],
    ['a word for the first level', cut('angle,dB').replace('-45', 'NaN'), { peakGainDbi: 30 }, /line 2: expected a number, and found "NaN"/],
    ['an error for the first angle', cut('angle,dB').replace('-180', '#N/A'), { peakGainDbi: 30 }, /line 2: expected a number, and found "#N\/A"/],
    ['a unit only in a comment', cut('# angle, not dBi\nE plane', (deg, db) => `${deg},${db - 3}`), {}, /the peak gain is unknown/],
    ['an empty cut', cut('angle,E (dB),H (dB)', (deg, db) => `${deg},${db},`), { peakGainDbi: 30 }, /line 2: has 1 of the 2 levels/],
    ['a word for a level', cut('angle,dB').replace('40,-10', '40,n/a'), { peakGainDbi: 30 }, /line 16: expected a number, and found "n\/a"/],
  ])('are refused with %s', async (_, text, spec, message) => {
    await expect(read(text, spec)).rejects.toThrow(message);
  });
});

describe('real files', () => {
  const readShared = (name, spec, mhz) =>
    read(readFileSync(sharedPath(`data/radio/patterns/${name}`)), spec, mhz);

  testWith('shared')("keep their peak gain, and their cuts' shape", async () => {
    const huawei = await readShared('AMB4520R8v06_1845_M45_04T_y1.msi', {}, 1845);
    expect([4, 32].map(huawei.gainDbi)).toEqual([expect.closeTo(19.02, 2), expect.closeTo(19.02, 2)]);
    expect((await readShared('anonymous.msi', {}, 2450)).peakGainDbi).toBeCloseTo(9.84, 9);
    const galtronics = await readShared('LTE-L_1960MHz_P1.txt', {}, 1960);
    expect(galtronics.peakGainDbi).toBeCloseTo(3.43, 9);
    expect(galtronics.warnings).toEqual([expect.stringMatching(/raised by 1.56 dB/)]);
    const dish = await readShared('pattern_sband_gs_phi0.txt', { peakGainDbi: 25.7 }, 2022.5);
    expect(dish.gainDbi(0)).toBeCloseTo(25.7, 9);
    expect(dish.warnings).toEqual([expect.stringMatching(/peaks at -2.18°/)]);
    // Its half-power width is about 7.9°, and the envelope takes the wider side twice.
    expect(dish.beamwidthDeg).toBeGreaterThan(7.8);
    expect(dish.beamwidthDeg).toBeLessThan(9);
  });

  testWith('shared')('are refused without cuts or without a peak gain', async () => {
    await expect(readShared('header-only.msi', {}, 5500)).rejects.toThrow(
      /line 2: the file ends without a cut/,
    );
    await expect(readShared('pattern_sband_gs_phi0.txt', {}, 2022.5)).rejects.toThrow(
      /line \d+: the peak gain is unknown/,
    );
  });
});

test('any bytes give a pattern without NaN or an input error', async () => {
  const pieces = fc.oneof(
    fc.string({ maxLength: 4 }),
    fc.constantFrom('\n', '-', '1e308', '-1e308', ',', ' ', '0', 'VERTICAL 0\n'),
  );
  const damaged = fc
    .tuple(
      fc.constantFrom(
        msi(),
        cut('angle,gain dBi', (deg, db) => `${deg},${db + 30}`),
      ),
      fc.array(fc.tuple(fc.nat(400), fc.nat(6), pieces), { maxLength: 3 }),
    )
    .map(([text, edits]) =>
      edits.reduce((all, [at, length, piece]) => all.slice(0, at) + piece + all.slice(at + length), text),
    );
  const specs = fc.record(
    { peakGainDbi: fc.constant(30), levels: fc.constantFrom('dbi', 'loss-db', 'field') },
    { requiredKeys: [] },
  );
  const survives = (content, spec) =>
    read(content, spec).then(
      (pattern) => angles(0, 180, 5).every((deg) => pattern.gainDbi(deg) <= pattern.peakGainDbi + 1e-9),
      (error) => error instanceof InputError,
    );
  await fc.assert(fc.asyncProperty(fc.oneof(fc.uint8Array(), damaged, damaged), specs, survives), {
    seed: 3,
    numRuns: 1500,
  });
});
