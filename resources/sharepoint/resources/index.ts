import type { Resource } from '../../../src/kit.js';
import { withBehaviour } from '../catalog/behaviours/content-module.js';
import { connectionResources } from './connections/index.js';
import { listColumnResource, siteColumnResource } from './content/columns.js';
import { contentTypeResource } from './content/content-type.js';
import { provisionedFileResource } from './content/file.js';
import { listContentTypeResource } from './content/list-content-type.js';
import { listResource } from './content/list.js';
import { eventReceiverResource } from './content/receiver.js';
import { listViewResource } from './content/view.js';
import { webPartResource } from './content/web-part.js';
import { documentIdResources } from './document-ids/index.js';
import { contentDatabaseResource } from './farm/content-database.js';
import { managedPathResource } from './farm/managed-path.js';
import { sitePropertyBagResource } from './farm/site-property-bag.js';
import { siteResource } from './farm/site.js';
import { webApplicationResource } from './farm/web-application.js';
import { webResource } from './farm/web.js';
import { featureDefinitionResource } from './features/definition.js';
import { featureResource } from './features/feature.js';
import { savedListTemplateResource } from './features/saved-list-template.js';
import { hubResources } from './hub/index.js';
import { infoPathResources } from './infopath/index.js';
import { withSetupAccount } from '../model/setup-account.js';
import { templateResources } from './templates/index.js';

export const sharePointResources: readonly Resource[] = [
  webApplicationResource,
  managedPathResource,
  contentDatabaseResource,
  siteResource,
  webResource,
  sitePropertyBagResource,
  featureDefinitionResource,
  featureResource,
  savedListTemplateResource,
  siteColumnResource,
  contentTypeResource,
  listResource,
  listContentTypeResource,
  listColumnResource,
  listViewResource,
  provisionedFileResource,
  webPartResource,
  eventReceiverResource,
  ...hubResources,
  ...documentIdResources,
  ...templateResources,
  ...infoPathResources,
  ...connectionResources,
]
  .map(withBehaviour)
  .map(withSetupAccount);
