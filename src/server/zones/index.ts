import type { Feature } from '../context.js';
import { addDraftRoutes } from '../drafts/routes.js';
import { addEditingRoutes } from './editing-routes.js';
import { addListRoutes } from './list-routes.js';
import { addReadRoutes } from './read-routes.js';
import { keepSchedulesAhead } from './schedule.js';
import { watchZones } from './watch.js';
import { addWriteRoutes } from './write-routes.js';

export const feature: Feature = {
  start(context) {
    addListRoutes(context);
    addReadRoutes(context);
    addWriteRoutes(context);
    addEditingRoutes(context);
    addDraftRoutes(context);
    keepSchedulesAhead(context);
    watchZones(context);
  },
};
