// SharePointDsc: certificates, and whom the farm trusts.
import type { Properties } from '../../../../src/kit.js';
import {
  NEVER_ABSENT,
  allFilled,
  anyFilled,
  cannotChange,
  cannotClear,
  cannotRemove,
  changesByRemoving,
  defaults,
  destroys,
  isFilled,
  memberList,
  names,
  numberOf,
  onlyAdds,
  refuses,
  refusesBeside,
  refusesEmpty,
  removalNeeds,
  restates,
  rowsOf,
  sees,
  textOf,
  type Facts,
} from './rules.js';
import { AUTHENTICATION_ZONES } from './web-applications.js';

const CERTIFICATE = 'SigningCertificateThumbprint SigningCertificateFilePath';
const OPENID_ENDPOINTS = 'RegisteredIssuerName AuthorizationEndPointUri SignOutUrl';
const PROTOCOL = `Realm SignInUrl DefaultClientIdentifier MetadataEndPoint ${OPENID_ENDPOINTS} ${CERTIFICATE}`;
const ISSUER_NAME = 'RegisteredIssuerNameIdentifier RegisteredIssuerNameRealm';
const ROOT_CERTIFICATE = 'CertificateThumbprint CertificateFilePath';

const usesOpenIdMetadata = (state: Readonly<Properties>): boolean =>
  allFilled(state, 'DefaultClientIdentifier MetadataEndPoint');

function namesProtocol(state: Readonly<Properties>): boolean {
  const endpoints = isFilled(state.DefaultClientIdentifier) ? OPENID_ENDPOINTS : 'Realm SignInUrl';
  return usesOpenIdMetadata(state) || (allFilled(state, endpoints) && anyFilled(state, CERTIFICATE));
}

const recreatedProxy = (address: string): Facts[] => [
  changesByRemoving(address, 'Set removes the proxy and creates it again'),
  destroys('the proxy, and its place in proxy groups'),
];

// Test checks the certificate and the protocol of these trusts before it looks at Ensure, so a removal needs them too.
export const TRUSTS: Record<string, Facts[]> = {
  SPAuthenticationRealm: [],
  SPAzureAccessControlServiceAppProxy: recreatedProxy('MetadataServiceEndpointUri'),
  SPCertificate: [
    sees('Store'),
    defaults('Store', 'EndEntity'),
    restates('CertificatePassword Exportable'),
    removalNeeds('Store CertificatePassword'),
    refuses(
      '',
      'Set takes only a .cer or .pfx file',
      ({ state }) => !/\.(cer|pfx)$/i.test(textOf(state.CertificateFilePath) ?? '.cer'),
    ),
    destroys("the farm's copy of the certificate and its private key"),
  ],
  SPCertificateSettings: [
    refuses(
      'Country',
      'the resource takes only two letters',
      ({ state }) => (textOf(state.Country)?.length ?? 2) !== 2,
    ),
    refuses(
      'CertificateExpirationAttentionThreshold CertificateExpirationWarningThreshold',
      'Set refuses an attention threshold below the warning threshold',
      ({ state }) =>
        numberOf(state.CertificateExpirationAttentionThreshold) < numberOf(state.CertificateExpirationWarningThreshold),
    ),
  ],
  SPOAppPrincipalMgmtServiceAppProxy: recreatedProxy('OnlineTenantUri'),
  SPRemoteFarmTrust: [sees(''), destroys('the trust, its root certificate and the permission that it was given')],
  SPSecurityTokenServiceConfig: [
    sees(`NameIdentifier UseSessionCookies AllowOAuthOverHttp AllowMetadataOverHttp FormsTokenLifetime
      WindowsTokenLifetime LogonTokenCacheExpirationWindow`),
    NEVER_ABSENT,
    refuses(
      'LogonTokenCacheExpirationWindow',
      'the resource refuses it unless both lifetimes are longer',
      ({ state }) =>
        [state.WindowsTokenLifetime, state.FormsTokenLifetime].some(
          (lifetime) => numberOf(state.LogonTokenCacheExpirationWindow) >= numberOf(lifetime),
        ),
    ),
  ],
  SPTrustedIdentityTokenIssuer: [
    sees(''),
    removalNeeds(PROTOCOL),
    refusesEmpty(PROTOCOL),
    refusesBeside('Realm', 'DefaultClientIdentifier'),
    refuses(OPENID_ENDPOINTS, 'the resource refuses it beside MetadataEndPoint', ({ state }) =>
      usesOpenIdMetadata(state),
    ),
    refusesBeside('SigningCertificateFilePath', 'SigningCertificateThumbprint'),
    refuses(
      '',
      'the resource throws unless it has a signing certificate and the endpoints of SAML or OpenID Connect, or OpenID metadata',
      ({ state }) => !namesProtocol(state),
    ),
    destroys('the trust, and takes it out of every web application, so that its users cannot sign in'),
    {
      holds: [
        {
          address: 'Name',
          held: {
            SPTrustedIdentityTokenIssuerProviderRealms: 'IssuerName',
            SPWebAppAuthentication: (state) =>
              names(AUTHENTICATION_ZONES)
                .flatMap((zone) => rowsOf(state[zone]))
                .flatMap((method) => textOf(method.AuthenticationProvider) ?? []),
          },
        },
      ],
    },
  ],
  SPTrustedIdentityTokenIssuerProviderRealms: [
    memberList('ProviderRealms'),
    onlyAdds('ProviderRealms', 'RealmUrl'),
    cannotRemove('for Absent, Set keeps the realms that are named and removes all others'),
  ],
  SPTrustedRootAuthority: [
    sees('CertificateThumbprint'),
    restates(ROOT_CERTIFICATE),
    removalNeeds(ROOT_CERTIFICATE),
    refusesEmpty(ROOT_CERTIFICATE),
    refuses(
      '',
      'the resource throws unless it has CertificateThumbprint or CertificateFilePath',
      ({ state }) => !anyFilled(state, ROOT_CERTIFICATE),
    ),
    destroys("the farm's copy of the certificate, and the trust in whatever it signed"),
  ],
  SPTrustedSecurityTokenIssuer: [
    sees(`Description MetadataEndPoint SigningCertificateThumbprint IsTrustBroker ${ISSUER_NAME}`),
    { restates: 'all' },
    defaults('IsTrustBroker', true),
    removalNeeds(`MetadataEndPoint ${CERTIFICATE}`),
    refusesEmpty(`MetadataEndPoint ${CERTIFICATE} ${ISSUER_NAME}`),
    refusesBeside(`${CERTIFICATE} ${ISSUER_NAME}`, 'MetadataEndPoint'),
    refuses(
      '',
      'the resource throws unless it has MetadataEndPoint or a signing certificate',
      ({ state }) => !anyFilled(state, `MetadataEndPoint ${CERTIFICATE}`),
    ),
    cannotChange('IsTrustBroker', 'Set can only turn it on', { IsTrustBroker: false }),
    cannotClear('Description', 'Set passes over an empty description'),
    destroys('the trust, without which its apps and servers cannot sign in'),
  ],
};
