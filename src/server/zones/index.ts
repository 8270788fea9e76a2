import type { Feature } from '../context.js';
import { addListRoutes } from './list-routes.js';
import { addReadRoutes } from './read-routes.js';
import { keepSchedulesAhead } from './schedule.js';
import { addWriteRoutes } from './write-routes.js';

export const feature: Feature = {
  start(context) {
    addListRoutes(context);
    addReadRoutes(context);
    addWriteRoutes(context);
    keepSchedulesAhead(context);
  },
};
