export const EXIT = { done: 0, entersZone: 1, badInput: 2, unassessed: 3, failed: 4 } as const;
