import { wordsIn, type ConcernRules } from '../../src/kit-internal.js';

export const serverConcerns: ConcernRules = {
  privileges: wordsIn(`Group.Members* Service.Credential Service.BuiltInAccount SqlRole Sql*Permission SqlDatabaseRole
    SmbShare.*Access ScheduledTask.RunLevel ScheduledTask.ExecuteAs*`),
  authentication: [
    ...wordsIn('User SqlLogin SqlSecureConnection RemoteDesktopAdmin UserAccountControl Firewall*'),
    ...['Lsa', 'SCHANNEL', 'Winlogon', 'WDigest'].map((key) => `Registry/*\\${key}*`),
  ],
  data: wordsIn('SmbShare SqlDatabase SqlAudit Disk MountImage'),
};
