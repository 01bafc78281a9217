/** The servers that others need, in the order to build them. */
export const firstServers = [
  { role: 'DomainController', foundedBy: 'ADDomain', title: 'domain controller', firstOnly: false },
  { role: 'SharePoint', foundedBy: 'SPFarm', title: "the farm's first server", firstOnly: true },
] as const;
