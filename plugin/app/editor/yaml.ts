import { stringify } from 'yaml';

/** A module of its own, so that the page loads the library only for a download. */
export const toYaml = (scenario: object): string => stringify(scenario, { aliasDuplicateObjects: false });
