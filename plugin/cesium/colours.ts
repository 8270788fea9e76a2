/** From the palette of Okabe and Ito, whose hues stay apart under the common kinds of colour blindness. */
export const COLOURS = {
  fence: '#e69f00',
  /** Lighter, since shading darkens it. */
  fenceSkin: '#ffa514',
  fenceEdge: '#a85f00',
  zone: '#0072b2',
  /** Lighter, since shading darkens it. */
  zoneSkin: '#1a8fdc',
  dome: '#5b6470',
  closed: '#cc79a7',
  closedEdge: '#8c2f66',
  clear: '#007a59',
  conflict: '#c43c00',
  ink: '#17212b',
  ring: '#8b96a3',
} as const;
