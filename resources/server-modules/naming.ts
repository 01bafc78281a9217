// What SQL Server and Windows' network settings define.
import type { Naming } from '../../src/kit-internal.js';

export default {
  names: `MSSQLSERVER, SQLEXPRESS, tempdb, msdb, sysadmin, securityadmin, dbcreator, db_owner, db_datareader
    db_datawriter`,
  values: {
    '*.Collation *.SQLCollation': [
      /^(SQL_)?[A-Za-z]+\d?(_General)?(_\d+|_CP\d+)?(_(C[IS]|A[IS]|KS|WS|SC|BIN2?|UTF8))+$/,
    ],
    '*.InterfaceAlias': [/^Ethernet ?\d*$/],
    'Firewall.Protocol': ['TCP, UDP, ICMPv4, ICMPv6'],
    'Firewall.Profile': ['Domain, Private, Public'],
  },
  replicaNeeds: { 'SQL Server': 'SqlDatabase.ServerName SqlLogin.ServerName', Files: 'SqlSetup.SourcePath' },
} satisfies Naming;
