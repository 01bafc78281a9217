// What every IIS has. Most of its settings have allowed values in their schemas, and need no entry here.
import type { Naming } from '../../src/kit-internal.js';

const listOf = (words: string): RegExp => new RegExp(`^((${words})(, ?|$))+$`, 'i');

export default {
  names: `Default Web Site, DefaultAppPool, Classic .NET AppPool, .NET v2.0, .NET v2.0 Classic, .NET v4.5
    .NET v4.5 Classic, ApplicationPoolIdentity, webengine4.dll, iisstart.htm, index.htm, index.html, Default.htm
    Default.asp, aspnet_client, WEBROOT, APPHOST`,
  values: {
    '*.EnabledProtocols DSC_WebBindingInformation.Protocol': [
      listOf(String.raw`https?|net\.(tcp|pipe|msmq)|msmq\.formatname`),
    ],
    '*.logEventOnRecycle': [listOf('Time|Requests|Schedule|Memory|IsapiUnhealthy|OnDemand|ConfigChange|PrivateMemory')],
    '*.logEventOnProcessModel': ['IdleTimeout'],
    '*.CertificateStoreName': ['My, WebHosting'],
  },
  replicaNeeds: { Folders: '*.PhysicalPath' },
} satisfies Naming;
