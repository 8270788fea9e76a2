/** One line of CSV, without its line end. Pass numbers as numbers: text that starts like a formula gets an apostrophe. */
export const csvLine = (cells: readonly (string | number)[]): string => cells.map(csvCell).join(',');

function csvCell(cell: string | number): string {
  if (typeof cell === 'number') return String(cell);
  // A spreadsheet set to another delimiter starts a new cell after a semicolon, a tab or a line end, quoted or not.
  const inert = cell.replace(/(^|[;\t\r\n])(?=[ "]{0,999}[-+=@－＋＝＠])/g, "$1'");
  return /[",;\t\r\n]|^ | $/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
