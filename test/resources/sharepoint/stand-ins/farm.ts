import { resolve } from 'node:path';
import { quote } from '../../../../src/formats/script/quote.js';

/** PowerShell that loads the stand-in object model and its cmdlets, and builds the farm that a dump describes. */
export const standIn = (dumpPath: string) => `
  Import-Module ${quote(resolve('test/resources/sharepoint/stand-ins/farm/StandIn.psm1'))} -Global -DisableNameChecking
  Import-StandInFarm -Path ${quote(resolve(dumpPath))}
`;
