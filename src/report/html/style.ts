import { Markup } from './markup.js';

export const STYLE = new Markup(`
:root { color-scheme: light; --ink: #1b2430; --soft: #556070; --rule: #d5dae1; }
* { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
body { max-width: 768px; margin: 0 auto; padding: 44px 24px; background: #fff; color: var(--ink);
  font: 14.5px/1.5 system-ui, "Segoe UI", Helvetica, Arial, sans-serif; overflow-wrap: break-word; }
header p { margin: 0; color: var(--soft); }
h1 { margin: 2px 0 14px; font-size: 27px; line-height: 1.2; letter-spacing: -.01em; }
h2 { margin: 34px 0 10px; padding-top: 10px; border-top: 1.5px solid var(--ink); font-size: 18px; }
h3 { margin: 0; font-size: 14px; }
h3 small { margin-left: 4px; color: var(--soft); font-size: 11.5px; font-weight: 400; }
h2, h3 { break-after: avoid; }
p, ul { margin: 8px 0; }
ul { padding-left: 20px; }
li { margin: 3px 0; }
.headlines { display: grid; grid-template-columns: repeat(auto-fit, minmax(150px, 1fr)); gap: 10px; margin: 16px 0; }
.headlines div { padding: 10px 12px; border-radius: 4px; background: #f1f4f8; }
.headlines dt { color: var(--soft); font-size: 12px; }
.headlines dd { margin: 0; font-size: 1.3em; font-weight: 650; }
#warnings { margin: 16px 0; padding: 8px 14px; border-left: 4px solid #c77700; background: #fff6e5; break-inside: avoid; }
#warnings h2 { margin: 0; padding: 0; border: 0; font-size: 14px; }
#warnings ul { margin: 2px 0; }
.table { margin: 16px 0; overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }
th, td { padding: 4px 0 4px 14px; border-bottom: 1px solid var(--rule); text-align: right; vertical-align: top; }
tr > :first-child { padding-left: 0; text-align: left; }
thead th { color: var(--soft); font-size: 12px; font-weight: 600; vertical-align: bottom; }
tbody th { font-weight: 400; }
.met, .borderline, .exceeded { font-weight: 650; }
.met { color: #007a59; }
.borderline { color: #8a5a00; }
.exceeded { color: #b3202c; }
.facts th { width: 25%; color: var(--soft); }
.facts td { text-align: left; overflow-wrap: anywhere; }
tr, figure, footer, .short { break-inside: avoid; }
.figures { margin-top: 6px; orphans: 1; widows: 1; }
h2 + p, p:has(+ .figures) { break-after: avoid; break-inside: avoid; }
figure { display: inline-block; width: 100%; margin: 12px 0 4px; vertical-align: top; }
figure.half { width: 48.6%; }
figure.half + .half { margin-left: 2.8%; }
figcaption { margin-top: 3px; color: var(--soft); font-size: 12px; line-height: 1.4; }
.plot { display: block; width: 100%; height: auto; overflow: visible; font-family: inherit; font-size: 11px; }
.plot text, .plot tspan { white-space: pre; }
.keys { display: flex; flex-wrap: wrap; gap: 0 14px; margin-top: 4px; font-size: 12px; }
.keys i { display: inline-block; width: 18px; margin-right: 5px; border-top: 2px solid; vertical-align: middle; }
.keys .area { width: 11px; border-top-width: 11px; vertical-align: -1px; outline: 1px solid #0002; }
.keys .dashed { border-top-style: dashed; }
.keys .dotted { border-top-style: dotted; }
footer { margin-top: 28px; padding-top: 8px; border-top: 1px solid var(--rule); color: var(--soft); font-size: 12px; }
@media screen and (max-width: 600px) {
  body { padding: 24px 16px; }
  figure.half, figure.half + .half { width: 100%; margin-left: 0; }
  .wide .plot { font-size: 16px; }
  table { font-size: 11.5px; }
  thead th { font-size: 11px; }
  th, td { padding-left: 8px; }
  .table td { white-space: nowrap; }
}
@page { margin: 16mm 18mm; @bottom-right { content: counter(page) " / " counter(pages); color: #556070; font: 8pt sans-serif; } }
@media print {
  body { max-width: none; padding: 0; font-size: 9.5pt; }
  h2 { margin-top: 22px; }
  table { font-size: 8.6pt; }
  th, td { padding-block: 2.5px; }
  .table { overflow: visible; }
}
`);
