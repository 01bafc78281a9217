import { WebFiles } from '../templates/web-files.js';

export const connectionFiles = new WebFiles('dataConnections');
