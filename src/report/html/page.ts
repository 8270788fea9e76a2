import type { Built } from '../../build/build.js';
import { hasPapersAntenna } from '../inputs.js';
import type { Report } from '../report.js';
import { listSections } from '../sections/index.js';
import type { Block, Chapter, Facts, Table } from '../sections/section.js';
import { VERDICTS } from '../sections/summary.js';
import { edition } from '../wording.js';
import { renderFigure } from './figure.js';
import { drawFigures } from './figures.js';
import { html, type Markup } from './markup.js';
import { STYLE } from './style.js';

/** A table this short is never split between pages. */
const SHORT_ROWS = 16;

/** Keeps a number and its unit on one line. */
const withUnitsBound = (text: string): string => text.replace(/(?<=\d) (?=%|dB|MHz|k?m\b)/g, '\u00a0');

const VERDICT_CLASSES = new Map(Object.entries(VERDICTS).map(([verdict, words]) => [words, verdict]));

const dataCell = (text: string): Markup =>
  VERDICT_CLASSES.has(text)
    ? html`<td class="${VERDICT_CLASSES.get(text)}">${text}</td>`
    : html`<td>${text}</td>`;

const table = ({ head, rows }: Table): Markup =>
  html`<div class="table${rows.length <= SHORT_ROWS && ' short'}"><table><thead><tr>${head.map((cell) => html`<th scope="col">${cell}</th>`)}</tr></thead>
<tbody>${rows.map(([label, ...cells]) => html`<tr><th scope="row">${label}</th>${cells.map(dataCell)}</tr>\n`)}</tbody></table></div>`;

const factTable = (facts: Facts): Markup =>
  html`<table class="facts">${facts.map(([label, value]) => html`<tr><th scope="row">${label}</th><td>${value}</td></tr>\n`)}</table>`;

const headlines = (facts: Facts): Markup =>
  html`<dl class="headlines">${facts.map(([label, value]) => html`<div><dt>${label}</dt><dd>${value}</dd></div>`)}</dl>`;

function renderBlock(block: Block, { id }: Chapter): Markup {
  if (typeof block === 'string') return html`<p>${withUnitsBound(block)}</p>`;
  if ('list' in block)
    return html`<ul>${block.list.map((item) => html`<li>${withUnitsBound(item)}</li>`)}</ul>`;
  if ('head' in block) return table(block);
  return id === 'summary' ? headlines(block.facts) : factTable(block.facts);
}

/** Figures follow the paragraphs that open a section, or else its tables. */
function renderSection(section: Chapter, figures: Markup[]): Markup {
  const blocks = section.blocks.map((block) => renderBlock(block, section));
  const opening = section.blocks.findIndex((block) => typeof block !== 'string');
  const drawn = html`<div class="figures">${figures}</div>`;
  if (figures.length > 0) blocks.splice(opening > 0 ? opening : blocks.length, 0, drawn);
  return html`<section id="${section.id}"><h2>${section.title}</h2>\n${blocks}</section>\n`;
}

export function writePage(report: Report, built: Built): string {
  const figures = drawFigures(report, built);
  const sections = listSections(report);
  const hasPanels = hasPapersAntenna(report.inputs);
  const drawn = ({ id }: Chapter): Markup[] =>
    (figures[id] ?? []).map((figure) => renderFigure(figure, hasPanels));
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${report.name}: no-fly zone report</title>
<style>${STYLE}</style>
</head>
<body>
<header><p>No-fly zone report · ${report.id} · ${edition(report)}</p><h1>${report.name}</h1></header>
<main>
${sections.map((section) => renderSection(section, drawn(section)))}</main>
<footer>Made by Beamfence.${
    report.inputs.pattern &&
    ' The method is that of X. Tu, C. Saha and H. S. Dhillon, “Optimal No-Fly Zone Design for the Coexistence of Drone and Satellite Networks”, arXiv:2502.02840 (2025).'
  }${hasPanels && ' A figure marked Fig. 3 is the counterpart of that panel in the paper.'}</footer>
</body>
</html>
`.text;
}
