import { quote } from '../../text/typing.js';
import { FIELDS } from '../fields.js';
import type { Header } from '../header.js';
import type { Mapping } from '../mapping.js';
import { holdsGrid, mappedAngles } from './angles.js';
import { findAlphabet } from './languages.js';
import { checkPacked, checkSigns } from './notation.js';
import { findParts } from './parts.js';
import { findSides } from './sides.js';
import { type Question, Survey } from './survey.js';
import { findUnits } from './units.js';

export type { Question };

/**
 * Completes a mapping with the companions of its columns: those whose cells hold minutes, seconds, hemispheres or
 * units. What cannot be told from the file is returned as questions, and nothing may be built until they are
 * answered. `isGeometry` says that positions come from a GeoJSON geometry, which is whole as it stands.
 */
export function addCompanions(header: Header, mapping: Mapping, isGeometry: boolean): Question[] {
  const survey = new Survey(header, mapping);
  const angles = mappedAngles(survey, !isGeometry);
  findParts(survey, angles);
  checkTwins(survey);
  findSides(survey, angles);
  findAlphabet(survey, angles);
  checkSigns(survey, angles);
  checkPacked(survey, angles);
  findUnits(survey, !isGeometry);
  if (!isGeometry && holdsGrid(survey)) checkGridZones(survey);
  return survey.questions;
}

/** Two columns under one heading may be two places, or the degrees and minutes of one. */
function checkTwins(survey: Survey): void {
  const { fields, chosen } = survey.mapping;
  for (const field of ['lat', 'lon', 'x', 'y'] as const) {
    const taken = fields[field];
    if (!taken || chosen.has(field)) continue;
    const differs = (index: number): boolean =>
      survey.rowsWith(index).some((row) => row[index] !== row[taken.index]);
    const twins = survey
      .spare()
      .filter(
        ({ index, heading }) =>
          heading === taken.heading &&
          differs(index) &&
          survey.share(index, (cell) => /\d/.test(cell)) >= 0.5,
      );
    if (twins.length === 0) continue;
    survey.ask(
      `Which of the columns headed ${quote(taken.heading)} holds the station's ${FIELDS[field].label}?`,
      [taken, ...twins.slice(0, 5)].map(({ index }) => ({
        when: `for column ${index + 1}`,
        columns: { [field]: `#${index + 1}` },
      })),
    );
  }
}

/** One system cannot serve rows in several UTM zones, and a row in the wrong one still lies in its area. */
function checkGridZones(survey: Survey): void {
  if (!survey.isOpen('datum')) return;
  const { x, y } = survey.mapping.fields;
  const zones = survey.spare().find(({ index, heading }) => {
    const isBeside = [x, y].some((column) => column && Math.abs(column.index - index) === 1);
    const isZone = (cell: string): boolean => /^(([1-5]?\d|60) ?[C-X]?|[NS])$/i.test(cell);
    const isLettered = survey.share(index, (cell) => /^\d\d? ?[C-X]$/.test(cell)) >= 0.8;
    const isHeaded = /zon[ea]|fuse|huso|fuso|utm|hemi/i.test(heading);
    const numbers = new Set(
      survey.rowsWith(index).map((row) => Number.parseInt(row[index], 10) || row[index].toUpperCase()),
    );
    const numbered = [...numbers].filter((zone) => typeof zone === 'number');
    const areNeighbours = Math.max(0, ...numbered.slice(0, 60)) - Math.min(...numbered.slice(0, 60)) <= 3;
    return (
      numbers.size > 1 &&
      survey.share(index, isZone) >= 0.8 &&
      (isHeaded || isLettered || (isBeside && areNeighbours))
    );
  });
  if (!zones) return;
  survey.ask(
    `Does the column ${quote(survey.nameOf(zones))} hold each row's zone of the grid? If so, give each row its EPSG code in a column headed EPSG.`,
    [{ when: 'if not', columns: { datum: '' } }],
  );
}
