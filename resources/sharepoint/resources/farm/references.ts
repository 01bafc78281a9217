import { refersTo, url, type z, type Reference } from '../../../../src/kit.js';

export const WEB_APPLICATION: Reference = { type: 'SPWebApplication', by: 'WebAppUrl' };

export const webApplicationUrl = (): z.ZodString =>
  refersTo(url(), WEB_APPLICATION).describe('The URL of the web application.');
