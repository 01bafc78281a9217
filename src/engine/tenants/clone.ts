export { forNewOrganization as forNewTenant } from '../organizations/clone.js';
