import type { Resource } from '../../../src/kit.js';
import { adComputer } from './computer.js';
import { adGroup } from './group.js';
import { adOrganizationalUnit } from './organizational-unit.js';
import { adDomainDefaultPasswordPolicy } from './password-policy.js';
import { adUser } from './user.js';

export const activeDirectoryResources: readonly Resource[] = [
  adDomainDefaultPasswordPolicy,
  adOrganizationalUnit,
  adUser,
  adComputer,
  adGroup,
];
