import { M3_PER_KM3 } from '../../base/units.js';
import * as Plot from '../../vendor/plot.js';
import { html, Markup } from './markup.js';

/** Told apart by lightness or dashes as well as by hue, for print and for colour-blind readers. */
export const COLOURS = {
  zone: '#0072b2',
  fence: '#e69f00',
  fenceEdge: '#a86400',
  curve: '#1b2430',
  dome: '#3d4652',
  domeArea: '#dde1e7',
  cylinder: '#12866f',
  limit: '#b3202c',
  ground: '#ddd5c6',
  ink: '#1b2430',
};

export const WIDE = 720;
export const HALF = 350;

export interface Key {
  label: string;
  colour: string;
  kind: 'area' | 'line' | 'dashed' | 'dotted';
}

export interface Figure {
  title: string;
  caption: string;
  /** Its counterpart in the paper's Fig. 3. */
  panel?: string;
  keys?: Key[];
  options: Plot.PlotOptions & { width: number };
}

export const DASHES = { dashed: '6 3', dotted: '1.5 3' };

/** Shades from light to dark, for things that have an order. */
export const shade = (share: number): string =>
  `hsl(212 ${Math.round(55 + 20 * share)}% ${Math.round(80 - 58 * share)}%)`;

/** Metres or kilometres, whichever suits the greatest length in a figure. */
export const lengthUnit = (greatestM: number): { name: string; metres: number } =>
  greatestM < 2000 ? { name: 'm', metres: 1 } : { name: 'km', metres: 1000 };

export const volumeUnit = (greatestM3: number): { name: string; m3: number } =>
  greatestM3 < 1e5 ? { name: 'm³', m3: 1 } : { name: 'km³', m3: M3_PER_KM3 };

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

function powerOfTen(value: number): string {
  const exponent = Math.round(Math.log10(value));
  if (Math.abs(exponent) <= 3) return String(Number(`1e${exponent}`));
  return `10${String(exponent)
    .replace('-', '⁻')
    .replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)])}`;
}

/** A logarithmic scale with ticks at powers of ten. */
export function logAxis(from: number, to: number): Plot.ScaleOptions {
  const [first, last] = [Math.ceil(Math.log10(from) - 1e-9), Math.floor(Math.log10(to) + 1e-9)];
  const stride = Math.max(1, Math.ceil((last - first) / 7));
  const ticks = Array.from(
    { length: Math.floor((last - first) / stride) + 1 },
    (_, step) => 10 ** (last - step * stride),
  );
  return { type: 'log', domain: [from, to], ticks, tickFormat: powerOfTen };
}

/** A logarithmic scale that holds some volumes with room to spare, and its unit. */
export function volumeAxis(volumesM3: number[]): { axis: Plot.ScaleOptions; m3: number } {
  const { name, m3 } = volumeUnit(Math.max(...volumesM3));
  return {
    axis: {
      label: `Volume (${name})`,
      ...logAxis(Math.min(...volumesM3) / m3 / 3.2, (3.2 * Math.max(...volumesM3)) / m3),
    },
    m3,
  };
}

export const SHAPE_KEYS = {
  zone: { label: 'Zone', colour: COLOURS.zone, kind: 'line' },
  dome: { label: 'Dome', colour: COLOURS.dome, kind: 'dashed' },
  cylinder: { label: 'Cylinder', colour: COLOURS.cylinder, kind: 'dotted' },
} satisfies Record<string, Key>;

/** Draws a line as its key shows it. */
export const strokeOf = ({ colour, kind }: Key): Plot.MarkOptions => ({
  stroke: colour,
  strokeWidth: 1.7,
  ...((kind === 'dashed' || kind === 'dotted') && { strokeDasharray: DASHES[kind] }),
});

/** Unless a figure says otherwise. */
export const MARGINS = { marginTop: 26, marginRight: 16, marginBottom: 38, marginLeft: 46 };

export function renderFigure(
  { title, caption, panel, keys = [], options }: Figure,
  withPanel: boolean,
): Markup {
  const svg = Plot.plot({
    document: Plot.parseHTML('<html></html>').document,
    className: 'plot',
    ariaLabel: title,
    height: 250,
    ...MARGINS,
    grid: true,
    ...options,
    ...(!options.projection && {
      x: { labelAnchor: 'center', labelArrow: 'none', ...options.x },
      y: { labelArrow: 'none', ...options.y },
    }),
  });
  svg.setAttribute('role', 'img');
  // The page's own style sheet takes the place of the one in each plot.
  svg.querySelector('style')?.remove();
  for (const mark of svg.querySelectorAll('[aria-label]')) mark.removeAttribute('aria-label');
  const legend = keys.map(
    ({ label, colour, kind }) => html`<span><i class="${kind}" style="color:${colour}"></i>${label}</span>`,
  );
  return html`<figure class="${options.width === WIDE ? 'wide' : 'half'}">
<h3>${title}${withPanel && panel && html` <small>Fig. 3(${panel})</small>`}</h3>
${new Markup(svg.outerHTML)}${legend.length > 0 && html`<div class="keys">${legend}</div>`}
<figcaption>${caption}</figcaption></figure>`;
}
